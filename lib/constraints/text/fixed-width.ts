import type { Code, CodeTag } from '../../declare/constraint-types.js';

type Range = readonly [first: number, last: number];

/** Past this width, a compiled RegExp is as quick as reading the characters one by one. */
const WIDEST = 12;

/** One character or class, and how often it stands. */
function atomPattern(): RegExp {
  const escaped = String.raw`\\[dw^$\\.*+?()[\]{}|/-]`;
  const inClass = String.raw`\[(?:${escaped}|[^\\[\]^-]|-)+\]`;
  return new RegExp(String.raw`(${escaped}|[^^$\\.*+?()[\]{}|]|${inClass})(?:\{(\d\d?)\})?`, 'y');
}

const ATOM = /* @__PURE__ */ atomPattern();
const CLASS_ITEM = /([^\\-])-([^\\-])|\\.|[^]/g;

const rangeOf = (first: string, last = first): Range => [first.charCodeAt(0), last.charCodeAt(0)];

function rangesOf(atom: string): Range[] | undefined {
  if (atom === '\\d') return [rangeOf('0', '9')];
  if (atom === '\\w')
    return [rangeOf('a', 'z'), rangeOf('A', 'Z'), rangeOf('0', '9'), rangeOf('_')];
  if (!atom.startsWith('[')) return [rangeOf(atom.slice(-1))];
  const members = atom.slice(1, -1);
  const ranges: Range[] = [];
  for (const { 0: item, 1: first, 2: last, index } of members.matchAll(CLASS_ITEM)) {
    // A hyphen in the middle joins things that are not plain characters.
    if (item === '-' && index > 0 && index < members.length - 1) return undefined;
    if (item === '-' && index === 0 && members[1] === '-') return undefined;
    ranges.push(...(first === undefined ? (rangesOf(item) ?? []) : [rangeOf(first, last)]));
  }
  return ranges;
}

/** What each character may be, if the pattern is only a row of characters and classes. */
function positionsOf(source: string): Range[][] | undefined {
  const positions: Range[][] = [];
  let index = source.startsWith('^') ? 1 : 0;
  while (index < source.length && source.slice(index) !== '$') {
    ATOM.lastIndex = index;
    const [matched, atom, count = '1'] = ATOM.exec(source) ?? [];
    const ranges = atom === undefined ? undefined : rangesOf(atom);
    if (matched === undefined || ranges === undefined) return undefined;
    positions.push(...Array.from({ length: Number(count) }, () => ranges));
    index += matched.length;
  }
  return positions.length <= WIDEST ? positions : undefined;
}

/** A short pattern of fixed width, such as `[A-Z]{3}-\d{4}`, as comparisons of character codes. */
export function fixedWidthTest(
  js: CodeTag,
  text: Code,
  source: string,
  flags: string,
): Code | undefined {
  // Other flags, and characters beyond ASCII, change what a class or a character means.
  const positions =
    /^[msu]*$/.test(flags) && /^[ -~]*$/.test(source) ? positionsOf(source) : undefined;
  return positions?.reduce(
    (earlier, ranges, index) => {
      const tests = ranges.map(([first, last]) =>
        first === last
          ? js`${text}.charCodeAt(${index}) === ${first}`
          : js`${text}.charCodeAt(${index}) - ${first} >>> 0 <= ${last - first}`,
      );
      return js`${earlier} && (${tests.reduce((one, other) => js`${one} || ${other}`)})`;
    },
    js`typeof ${text} === 'string' && ${text}.length === ${positions.length}`,
  );
}
