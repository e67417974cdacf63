import { fail, type FilePosition } from '../nodes.js';

const ESCAPES = new Map(Object.entries({ t: '\t', n: '\n', r: '\r', f: '\f' }));

// A no-break space that was pasted beside a key would otherwise hide the entry.
const NOT_SPACE = /[^ \t\f\u00a0]|$/;
const SEPARATOR = /^(?:[ \t\f\u00a0]*[=:]|\u00a0*)[ \t\f]*/;
// In a value it is text, as in Java.
const NOT_INDENT = /[^ \t\f]|$/;

export interface Property extends FilePosition {
  readonly text: string;
}

/** Reads a Java `.properties` file. As in Java, the last of two entries for a key wins. */
export function parseProperties(file: string, text: string): Map<string, Property> {
  const entries = new Map<string, Property>();
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    let line = from(NOT_SPACE, lines[index]);
    if (/^(?:[#!]|$)/.test(line)) continue;
    const where = { place: `${file}:${index + 1}` };
    let entry = '';
    for (; continues(line); line = from(NOT_INDENT, lines[++index])) entry += line.slice(0, -1);
    entry += line;
    const end = endOfKey(entry);
    const value = entry.slice(end).replace(SEPARATOR, '');
    entries.set(unescaped(entry.slice(0, end), where), { ...where, text: unescaped(value, where) });
  }
  return entries;
}

/** A pattern that matches millions of spaces can overflow the stack; a search cannot. */
function from(start: RegExp, line = ''): string {
  return line.slice(line.search(start));
}

/** Whether the line ends in an odd number of backslashes. */
function continues(line: string): boolean {
  let count = 0;
  while (line[line.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function endOfKey(entry: string): number {
  let end = 0;
  while (end < entry.length && !'=: \t\f\u00a0'.includes(entry[end] as string)) {
    end += entry[end] === '\\' ? 2 : 1;
  }
  return end;
}

function unescaped(text: string, where: FilePosition): string {
  return text.replace(/\\(u[\da-fA-F]{4}|[^])/g, (_, escape: string) => {
    if (escape === 'u') fail(where, '\\u needs four hex digits. For a backslash write \\\\');
    if (escape.length > 1) return String.fromCharCode(parseInt(escape.slice(1), 16));
    return ESCAPES.get(escape) ?? escape;
  });
}
