import type { Placed } from '../../declare/mapping-data.js';
import { ValidationError } from '../../report/errors.js';

const LONGEST_COMPARED = 200;

export function placed({ place }: Placed, text: string): string {
  return `${place === undefined ? '' : `${place}: `}${text}${/[.?]$/.test(text) ? '' : '.'}`;
}

export function mappingError(where: Placed, text: string): ValidationError {
  return new ValidationError('INVALID_MAPPING', placed(where, text));
}

/** Refuses what is described a second time. */
export class Once<Key> {
  readonly #seen = new Map<Key, Placed>();

  add(key: Key, where: Placed, label: string): void {
    const first = this.#seen.get(key);
    this.#seen.set(key, where);
    if (first === undefined) return;
    const earlier = first.place === undefined ? '' : `, first at ${first.place}`;
    throw mappingError(where, `${label} is described twice${earlier}. Say it all in one place`);
  }
}

/** The name that was probably meant, if one is near enough. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(name.length / 3)) + 1;
  for (const candidate of known) {
    const edits = editsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** A sentence that offers the nearest name, or else `cure`. */
export function suggestion(name: string, known: Iterable<string>, cure: string): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? cure : `Did you mean ${nearest}?`;
}

/** How many characters must be added, dropped, changed or swapped. */
function editsBetween(one: string, other: string): number {
  const rows = [Array.from({ length: other.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 1; row <= one.length; row++) {
    const cells = [row];
    rows.push(cells);
    for (let column = 1; column <= other.length; column++) {
      const isSwap = one[row - 1] === other[column - 2] && one[row - 2] === other[column - 1];
      cells.push(
        Math.min(
          at(row - 1, column) + 1,
          at(row, column - 1) + 1,
          at(row - 1, column - 1) + (one[row - 1] === other[column - 1] ? 0 : 1),
          isSwap ? at(row - 2, column - 2) + 1 : Infinity,
        ),
      );
    }
  }
  return at(one.length, other.length);
}
