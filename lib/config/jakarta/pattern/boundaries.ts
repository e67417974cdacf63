// The parts of a Java pattern that match at a place, and the dot, which shares their idea of a line.
import type { PatternReader } from './reader.js';

const LINE_END = '\\n\\r\\x85\\u2028\\u2029';
const NOT_IN_CRLF = '(?!(?<=\\r)\\n)';

// For a word boundary, Java 17 counts all letters and digits, and the marks that stand on them.
const WORD = '[\\p{L}\\p{Nd}_]';
const MARKED = '(?=[\\0-\\uffff])[\\p{L}\\p{Nd}]\\p{Mn}*';
const AFTER_WORD = `(?<=${WORD}|${MARKED})`;
const BEFORE_WORD = `(?:(?=${WORD})|(?=\\p{Mn})(?<=${MARKED}))`;
const BOUNDARY = `${AFTER_WORD}(?!${BEFORE_WORD})|(?!${AFTER_WORD})${BEFORE_WORD}`;

export function dotOf({ flags }: PatternReader): string {
  if (flags.includes('s')) return '[\\s\\S]';
  return `[^${flags.includes('d') ? '\\n' : LINE_END}]`;
}

/** The result is for a pattern without the `m` flag, where `^` and `$` are the ends of the text. */
export function readBoundary(reader: PatternReader, isOutermost: boolean): string | undefined {
  // The whole text must match, so a last `$` can be nowhere but at its end.
  if (isOutermost && reader.take(/^\$(?=\||$)/)) return '$';
  const [mark] = reader.take(/^(?:[$^]|\\[AzZbB])/) ?? [];
  const isMultiline = reader.flags.includes('m');
  const isUnix = reader.flags.includes('d');
  const [lineEnd, whole] = isUnix ? ['\\n', ''] : [`[${LINE_END}]`, NOT_IN_CRLF];
  const beforeLastLineEnd = `${whole}(?=${isUnix ? '\\n' : `(?:\\r\\n|${lineEnd})`}?$)`;
  switch (mark) {
    case '^':
      return isMultiline ? `(?<=^|${lineEnd})${whole}(?!$)` : '^';
    case '$':
      return isMultiline ? `${whole}(?=${lineEnd}|$)` : beforeLastLineEnd;
    case '\\A':
      return '^';
    case '\\z':
      return '$';
    case '\\Z':
      return beforeLastLineEnd;
    case '\\b':
      if (reader.sees(/^\{g\}/)) reader.unsupported('\\b{g}');
      return `(?=${BOUNDARY})`;
    case '\\B':
      return `(?!${BOUNDARY})`;
    default:
      return undefined;
  }
}
