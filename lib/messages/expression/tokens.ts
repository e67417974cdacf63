import jsTokens, { type Token } from 'js-tokens';

/** A token of JavaScript that is neither space nor a comment. */
export interface SourceToken {
  /** `Invalid` too for a text or a comment that is never closed. */
  readonly type: Token['type'];
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** Whether a line ends between it and the token before. */
  readonly startsLine: boolean;
}

export function* tokensOf(source: string): Generator<SourceToken, undefined> {
  let end = 0;
  let startsLine = false;
  for (const token of jsTokens(source)) {
    const { value: text } = token;
    const type = 'closed' in token && !token.closed ? 'Invalid' : token.type;
    end += text.length;
    if (/Comment|Space|Terminator/.test(type)) startsLine ||= /[\n\r\u2028\u2029]/.test(text);
    else {
      yield { type, text, start: end - text.length, end, startsLine };
      startsLine = false;
    }
  }
}

const ESCAPE =
  /\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|u\{(\p{AHex}+)\}|([0-3]?[0-7]{1,2})|(\r\n|.))/gsu;

function unescaped(text: string): string {
  return text.replace(ESCAPE, (escape, ...groups: (string | undefined)[]) => {
    const [byte, unit, point, octal, character = ''] = groups;
    const digits = byte ?? unit ?? point ?? octal;
    if (digits !== undefined) return String.fromCodePoint(parseInt(digits, octal ? 8 : 16));
    if (character === 'x' || character === 'u') throw new SyntaxError(`${escape} needs hex digits`);
    return (
      '\b\f\n\r\t\v'['bfnrtv'.indexOf(character)] ?? character.replace(/[\n\r\u2028\u2029]/g, '')
    );
  });
}

/** What a name, a text or a number stands for; `undefined` for any other token. */
export function valueOf({ type, text }: SourceToken): string | number | bigint | undefined {
  if (type === 'IdentifierName') return unescaped(text);
  if (type === 'StringLiteral') return unescaped(text.slice(1, -1));
  if (type !== 'NumericLiteral') return undefined;
  const digits = text.replaceAll('_', '');
  if (digits.endsWith('n')) return BigInt(digits.slice(0, -1));
  return /^0[0-7]+$/.test(digits) ? parseInt(digits, 8) : Number(digits);
}
