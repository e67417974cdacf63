import { messageOf } from '../../report/errors.js';

/** A further pattern that the whole text must match. */
export interface ExtraPattern {
  regexp?: RegExp | string | undefined;
  flags?: string | undefined;
}

export const EXTRA_PATTERN = { regexp: { type: 'pattern' }, flags: { type: 'text' } } as const;

/** A pattern that matches only whole texts, and keeps no state between them. */
export function wholeMatch(regexp: RegExp | string, addedFlags = ''): RegExp {
  const { source, flags } = typeof regexp === 'string' ? { source: regexp, flags: '' } : regexp;
  const kept = [...new Set(flags + addedFlags)].join('').replace(/[dgy]/g, '');
  try {
    // Alone first, since a source such as `a)(b` would be mended by the group around it.
    new RegExp(source, kept);
  } catch (cause) {
    throw new Error(`regexp or flags cannot be read: ${messageOf(cause)}.`, { cause });
  }
  // With the m flag, ^ and $ would also match at a line break; the look-arounds alone would
  // match inside a surrogate pair.
  const [start, end] = kept.includes('m') ? ['^(?<![\\s\\S])', '$(?![\\s\\S])'] : ['^', '$'];
  return new RegExp(`${start}(?:${source})${end}`, kept);
}

export function withExtraPattern(
  { regexp, flags }: ExtraPattern,
  test: (text: string) => boolean,
): (text: string) => boolean {
  if (regexp === undefined) return test;
  const pattern = wholeMatch(regexp, flags);
  return (text) => test(text) && pattern.test(text);
}

/** A class or a character, and a repetition after which it cannot matter how an emoji is counted. */
const ATOM = /(\[(?:\\.|[^\\\]])*\]|\\?.)(\*|\+(?=\)\$$|\$|(?:[\w@:/-]|\\\W)(?![*?{])))?/g;

/** Whether a pattern without the `u` flag may match the halves of an emoji one by one. */
function countsHalves(source: string): boolean {
  return (
    /[\ud800-\uffff]|\\u[d-f]/i.test(source) ||
    [...source.matchAll(ATOM)].some(([, atom = '', run]) => !run && /^\.|^\[\^|\\[DSW]/.test(atom))
  );
}

/** JSON Schema has no flags and reads patterns as Unicode, so not every pattern has a keyword. */
export function patternKeyword({ regexp, flags }: ExtraPattern): { pattern?: string } {
  if (regexp === undefined) return {};
  const whole = wholeMatch(regexp, flags);
  if (whole.flags !== '' && whole.flags !== 'u') return {};
  // Without the flag, `\p{L}` and `\u{41}` are plain letters, and only half an emoji is repeated.
  if (!whole.unicode && /\\[pPu]\{|[\udc00-\udfff][*?{]/.test(whole.source)) return {};
  const orEmoji = !whole.unicode && countsHalves(whole.source) ? '|[^\\u0000-\\uFFFF]' : '';
  try {
    return { pattern: new RegExp(whole.source + orEmoji, 'u').source };
  } catch {
    return {};
  }
}
