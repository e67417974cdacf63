// Reads the outline of a function or class from its source, which is known to be valid JavaScript.
import jsTokens, { type Token } from 'js-tokens';
import { valueOf } from '../messages/expression/tokens.js';

/** A token; or an opening bracket or template, with what it encloses. */
export interface Piece {
  readonly type: Token['type'];
  readonly text: string;
  /** Whether a line ends between it and the piece before. */
  readonly startsLine: boolean;
  readonly inside: readonly Piece[] | undefined;
}

/** Reads up to the end of the bracket that is open. It is lazy, so a body need not be read at all. */
function* piecesOf(tokens: Iterator<Token, unknown>): Generator<Piece, undefined> {
  let startsLine = false;
  for (let step = tokens.next(); !step.done; step = tokens.next()) {
    const { type, value: text } = step.value;
    if (type === 'TemplateTail' || /^[)\]}]$/.test(text)) return;
    if (/Comment|Space|Terminator/.test(type)) startsLine ||= /[\n\r\u2028\u2029]/.test(text);
    else {
      const opens = type === 'TemplateHead' || /^[([{]$/.test(text);
      yield { type, text, startsLine, inside: opens ? [...piecesOf(tokens)] : undefined };
      startsLine = false;
    }
  }
}

/** `undefined` for a native or bound function, which has no source. */
export function outlineOf(written: object): Generator<Piece, undefined> | undefined {
  const text = Function.prototype.toString.call(written);
  return /\{\s*\[native code\]\s*\}\s*$/.test(text)
    ? undefined
    : piecesOf(jsTokens(text)[Symbol.iterator]());
}

export interface ClassMember {
  /** `undefined` if it is private or computed from more than a literal. */
  readonly name: string | undefined;
  readonly isStatic: boolean;
  readonly isComputed: boolean;
  /** What stands in a method's parentheses; `undefined` for a field. */
  readonly parameters: readonly Piece[] | undefined;
}

const MODIFIER = /^(?:static|async|get|set|\*)$/;
const OPERATOR_WORD = /^(?:class|delete|extends|function|in|instanceof|new|typeof|void)$/;

/** `body` is what stands in the braces of a class. */
export function membersOf(body: readonly Piece[]): ClassMember[] {
  const members: ClassMember[] = [];
  for (let index = 0; index < body.length; index++) {
    const first = index;
    while (isModifier(body, index, first)) index++;
    const key = body[index] as Piece;
    if (key.text === ';' || key.text === '{') continue;
    const isMethod = body[index + 1]?.text === '(';
    members.push({
      name: nameOf(key),
      isStatic: index > first && body[first]?.text === 'static',
      isComputed: key.text === '[',
      parameters: isMethod ? body[index + 1]?.inside : undefined,
    });
    if (isMethod) index += 2;
    else if (body[index + 1]?.text === '=') while (!endsField(body, ++index));
  }
  return members;
}

/** Such a word may also be the name of a member. */
function isModifier(body: readonly Piece[], index: number, first: number): boolean {
  const [{ text }, next] = [body[index] as Piece, body[index + 1]];
  if (!MODIFIER.test(text) || next === undefined || /^[(=;]$/.test(next.text)) return false;
  if (text === 'static') return index === first;
  return text === 'async' ? !next.startsLine : text === '*' || next.text !== '*';
}

function nameOf(key: Piece): string | undefined {
  const [inner, more] = key.inside ?? [];
  if (inner === undefined) return valueOf(key)?.toString();
  return more === undefined && inner.type !== 'IdentifierName'
    ? valueOf(inner)?.toString()
    : undefined;
}

/** Without a semicolon, a field ends at a line that cannot continue its value. */
function endsField(body: readonly Piece[], index: number): boolean {
  const [last, next] = [body[index] as Piece, body[index + 1]];
  if (next === undefined || last.text === ';') return true;
  const isComplete =
    last.type === 'Punctuator'
      ? /^(?:[([{]|\+\+|--)$/.test(last.text)
      : !OPERATOR_WORD.test(last.text) || /^\??\.$/.test(body[index - 1]?.text ?? '');
  const isKey =
    /Identifier|String|Numeric/.test(next.type) && !/^(?:in|instanceof|extends)$/.test(next.text);
  // Nothing continues the body of an arrow function.
  const endsArrow = last.text === '{' && body[index - 1]?.text === '=>' && /^[[*]$/.test(next.text);
  return next.startsLine && isComplete && (isKey || endsArrow);
}
