// Java ignores case in ASCII only unless told otherwise, and can switch within a pattern. JavaScript's
// flag can do neither, so each letter is written out in all its cases.

export type CaseMode = 'exact' | 'ascii' | 'unicode';

const LAST_CASED = 0x1e943;

/** It has no capital of its own, and yet is the small form of one. */
const SHARP_S = 0xdf;

function onlyPoint(text: string): number | undefined {
  const [only, second] = text;
  return second === undefined ? only?.codePointAt(0) : undefined;
}

/** Java maps one code point to one, where JavaScript may give several. */
function upper(point: number): number {
  const mapped = onlyPoint(String.fromCodePoint(point).toUpperCase());
  if (mapped !== undefined) return mapped;
  if (point >= 0x1f80 && point <= 0x1faf) return point | 8;
  return [0x1fb3, 0x1fc3, 0x1ff3].includes(point) ? point + 9 : point;
}

function lower(point: number): number {
  return String.fromCodePoint(point).toLowerCase().codePointAt(0) as number;
}

let cased: number[] | undefined;

function casedPoints(mode: CaseMode): number[] {
  const upTo = (last: number): number[] =>
    Array.from({ length: last + 1 }, (_, point) => point).filter(
      (point) => upper(point) !== point || lower(point) !== point || point === SHARP_S,
    );
  if (mode === 'unicode') return (cased ??= upTo(LAST_CASED));
  return mode === 'ascii' ? upTo(0x7f) : [];
}

/** The other characters that one character matches. */
export function variantsOf(point: number, mode: CaseMode): number[] {
  if (mode === 'exact' || (mode === 'ascii' && point > 0x7f)) return [];
  const folded = lower(upper(point));
  if (folded === upper(point)) return [];
  return casedPoints(mode).filter((other) => other !== point && lower(upper(other)) === folded);
}

/** The characters outside a range that it matches too. */
export function variantsOfRange(first: number, last: number, mode: CaseMode): number[] {
  const isWithin = (point: number): boolean => point >= first && point <= last;
  return casedPoints(mode).filter(
    (point) => !isWithin(point) && (isWithin(upper(point)) || isWithin(lower(upper(point)))),
  );
}
