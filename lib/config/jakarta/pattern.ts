import { choiceIn, fail, type FilePosition, type Node } from '../nodes.js';

/** JavaScript's `i` always folds Unicode letters, so UNICODE_CASE asks for nothing more. */
const FLAGS = { CASE_INSENSITIVE: 'i', MULTILINE: 'm', DOTALL: 's', UNICODE_CASE: '' };
const FOREIGN_FLAGS = ['UNIX_LINES', 'COMMENTS', 'CANON_EQ'];

const POSIX = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    XDigit: '0-9a-fA-F',
    ASCII: '\\x00-\\x7f',
    Punct: '!-/:-@\\[-`\\{-~',
    Graph: '!-~',
    Print: ' -~',
    Blank: ' \\t',
    Space: ' \\t-\\r',
    Cntrl: '\\x00-\\x1f\\x7f',
  }),
);

const ANCHORS = new Map([
  ['\\A', '(?<![\\s\\S])'],
  ['\\z', '(?![\\s\\S])'],
]);

const TOKEN = /\\Q[^]*?(?:\\E|$)|\\[pPx]\{[^}\\]*\}|\\[pP][A-Z]|\\[^]|&&|\{\d+(?:,\d*)?\}|[^]/g;
const SHARED_ESCAPE = /^\\[dDsSwWbBtnrfcuxk1-9]$/;
const SYNTAX = /[$()*+./?[\\\]^{|}]/;

/**
 * Rewrites a Java pattern and its flags for JavaScript, which would take much of Java's syntax
 * for plain letters. What has no counterpart is refused.
 */
export function fromJavaPattern(
  where: FilePosition,
  written: string,
  flagNames: readonly Node[],
): { regexp: string; flags: string } {
  const flags = flagNames.map((node) => {
    if (node.kind === 'scalar' && FOREIGN_FLAGS.includes(node.text)) {
      fail(node, `JavaScript has no flag like ${node.text}. Write the pattern without it`);
    }
    return FLAGS[choiceIn(node, 'flags', Object.keys(FLAGS) as (keyof typeof FLAGS)[])];
  });
  const [prefix = '', inline = ''] = /^\(\?([imsu]+)\)/.exec(written) ?? [];
  const tokens = written.slice(prefix.length).match(TOKEN) ?? [];
  const isUnicode = tokens.some(
    (token) => /^\\(?:[pP].|x\{)/.test(token) && !POSIX.has(token.slice(3, -1)),
  );
  let classStart = -1;
  const pieces = tokens.map((token, index) => {
    const inClass = classStart >= 0;
    const refuse = (): never =>
      fail(
        where,
        `JavaScript has nothing like Java's ${token} at this place in a pattern. Rewrite it`,
      );
    if (token === '[' || token === '&&') {
      if (inClass) refuse();
      if (token === '[') classStart = index + (tokens[index + 1] === '^' ? 2 : 1);
    } else if (token === ']' && inClass) {
      // First in a class, Java takes it as a character.
      if (index === classStart) return '\\]';
      classStart = -1;
    } else if (token.startsWith('\\')) {
      return escapeOf(token, inClass, isUnicode) ?? refuse();
    } else if (
      isUnicode &&
      token === '-' &&
      inClass &&
      /^\\[dDsSwWpP]/.test(tokens[index - 1] ?? '')
    ) {
      return '\\-';
    } else if (isUnicode && (token === ']' || token === '}')) return `\\${token}`;
    return token;
  });
  const all = [...flags, ...inline.replaceAll('u', ''), isUnicode ? 'u' : ''];
  return { regexp: pieces.join(''), flags: [...new Set(all)].join('') };
}

function escapeOf(token: string, inClass: boolean, isUnicode: boolean): string | undefined {
  const literal = (character: string): string =>
    SYNTAX.test(character) || (inClass && character === '-') ? `\\${character}` : character;
  const letter = token[1] ?? '';
  if (letter === 'Q') return [...token.slice(2).replace(/\\E$/, '')].map(literal).join('');
  if (token.startsWith('\\x{')) return `\\u${token.slice(2)}`;
  if (/^\\[pP]./.test(token))
    return propertyOf(letter, token.slice(2).replace(/[{}]/g, ''), inClass);
  if (SHARED_ESCAPE.test(token)) return token;
  if (/[a-z\d]/i.test(letter)) return inClass ? undefined : ANCHORS.get(token);
  // With the u flag, only syntax characters may be escaped.
  return isUnicode ? literal(letter) : token;
}

function propertyOf(letter: string, name: string, inClass: boolean): string | undefined {
  const ranges = POSIX.get(name);
  if (ranges !== undefined) {
    if (inClass) return letter === 'p' ? ranges : undefined;
    return `[${letter === 'p' ? '' : '^'}${ranges}]`;
  }
  // After `Is`, Java takes a category, a property or a script.
  const bare = name.replace(/^Is/, '');
  return [bare, `Script=${bare}`].map((each) => `\\${letter}{${each}}`).find(isProperty);
}

function isProperty(escape: string): boolean {
  try {
    new RegExp(escape, 'u');
    return true;
  } catch {
    return false;
  }
}
