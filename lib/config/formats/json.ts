import { fail, locator, type Node, type Scalar } from '../nodes.js';

const DEEPEST = 1000;

const NOT_SPACE = /\S/g;
const LINE_END = /[\n\r\u2028\u2029]/g;
const WORD_END = /[\s{}[\],:/]/g;
const SPECIAL_IN_TEXT = /["\\\n]/g;

interface Token {
  readonly text: string;
  readonly start: number;
}

/**
 * Gives the texts, marks and words, which `JSON.parse` judges. It searches for the end of each, since a
 * pattern that matches millions of characters can overflow the stack.
 */
function* tokensOf(text: string): Generator<Token, undefined> {
  const find = (pattern: RegExp, from: number): number => {
    pattern.lastIndex = from;
    return pattern.exec(text)?.index ?? text.length;
  };
  const commentEnd = (start: number): number | undefined => {
    if (text.startsWith('//', start)) return find(LINE_END, start);
    const closing = text.startsWith('/*', start) ? text.indexOf('*/', start + 2) : -1;
    return closing < 0 ? undefined : closing + 2;
  };
  const tokenEnd = (start: number): number => {
    if ('{}[],:'.includes(text.charAt(start))) return start + 1;
    if (text[start] !== '"') return find(WORD_END, start + 1);
    let end = find(SPECIAL_IN_TEXT, start + 1);
    while (text[end] === '\\') end = find(SPECIAL_IN_TEXT, end + 2);
    return text[end] === '"' ? end + 1 : end;
  };

  for (let start = find(NOT_SPACE, 0); start < text.length;) {
    const skipped = commentEnd(start);
    const end = skipped ?? tokenEnd(start);
    if (skipped === undefined) yield { text: text.slice(start, end), start };
    start = find(NOT_SPACE, end);
  }
}

/** Reads JSON, with the comments and trailing commas that editors allow in settings files. */
export function parseJson(file: string, text: string): Node {
  const placeOf = locator(file, text);
  const tokens = tokensOf(text);
  let token = tokens.next().value;
  let end = 0;

  const unexpected = (): never =>
    fail(
      placeOf(token?.start ?? text.length),
      `This is not JSON. ${token ? `Unexpected ${excerpt(token.text)}` : 'It ends too early'}`,
    );
  const advance = (): Token => {
    const taken = token ?? unexpected();
    [end, token] = [taken.start + taken.text.length, tokens.next().value];
    return taken;
  };
  const take = (symbol: string): boolean => token?.text === symbol && !!advance();

  const scalar = (): Scalar => {
    if (/^[,:\]}]$/.test(token?.text ?? '')) unexpected();
    const { start, text: written } = advance();
    let value;
    try {
      value = JSON.parse(written) as Scalar['value'];
    } catch {
      return fail(
        placeOf(start),
        `${excerpt(written)} is not JSON. ` +
          'Keys and text need double quotes, and a backslash is written twice',
      );
    }
    const content = typeof value === 'string' ? value : written;
    return { kind: 'scalar', ...placeOf(start), text: content, value };
  };

  const itemsUntil = <Item>(closing: string, read: () => Item): Item[] => {
    const items: Item[] = [];
    while (!take(closing)) {
      items.push(read());
      if (token?.text !== closing && !take(',')) unexpected();
    }
    return items;
  };

  const node = (depth: number): Node => {
    const place = placeOf(token?.start ?? end);
    if (depth > DEEPEST)
      fail(place, `This is not JSON that can be read. It nests over ${DEEPEST} deep`);
    if (take('[')) return { kind: 'list', ...place, items: itemsUntil(']', () => node(depth + 1)) };
    if (!take('{')) return scalar();
    const entries = itemsUntil('}', () => {
      const key = scalar();
      if (!take(':')) unexpected();
      return { place: key.place, key: key.text, value: node(depth + 1) };
    });
    return { kind: 'table', ...place, entries };
  };

  const root = node(0);
  return token ? fail(placeOf(end), 'There is more after the JSON has ended') : root;
}

function excerpt(text: string): string {
  return text.slice(0, 40).split('\n')[0] as string;
}
