export interface Token {
  readonly type: string;
  readonly text: string;
  readonly end: number;
}

const DIGITS = /\d(?:_?\d)*/.source;
const INTEGER = /(?:0|[1-9](?:_?\d)*)/.source;

// An expression has neither templates nor patterns, so no token depends on those before it.
const FORMS = {
  Space: /\s+|\/\/.*|\/\*[^]*?\*\//.source,
  IdentifierName: /(?!\d)(?:[\p{IDC}$\u200c\u200d]|\\u\{\w+\}|\\u)+/u.source,
  StringLiteral: /'(?:[^'\\\n\r]|\\\r\n|\\[^])*'|"(?:[^"\\\n\r]|\\\r\n|\\[^])*"/.source,
  NumericLiteral:
    /0(?:[xX](?!_)(?:_?\p{AHex})+|[oO](?!_)(?:_?[0-7])+|[bB](?!_)(?:_?[01])+)n?|0[0-7]+(?!\d)|/u
      .source +
    `${INTEGER}n|(?:(?:0\\d+|${INTEGER})(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:[eE][+-]?${DIGITS})?`,
  Punctuator: /\?\.(?!\d)|[=!]==?|[<>+]=|\?\?|&&|\|\||\+\+|--|[^]/.source,
};

const TOKEN = new RegExp(`(${Object.values(FORMS).join(')|(')})`, 'gu');

export function tokensOf(expression: string): Token[] {
  return Array.from(expression.matchAll(TOKEN), ({ 0: text, index, ...groups }) => ({
    type: Object.keys(FORMS).find((_, group) => groups[group + 1]) as string,
    text,
    end: index + text.length,
  })).filter(({ type }) => type !== 'Space');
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
export function valueOf({ type, text }: Omit<Token, 'end'>): string | number | bigint | undefined {
  if (type === 'IdentifierName') return unescaped(text);
  if (type === 'StringLiteral') return unescaped(text.slice(1, -1));
  if (type !== 'NumericLiteral') return undefined;
  const digits = text.replaceAll('_', '');
  if (digits.endsWith('n')) return BigInt(digits.slice(0, -1));
  return /^0[0-7]+$/.test(digits) ? parseInt(digits, 8) : Number(digits);
}
