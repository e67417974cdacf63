import type { Place } from './request-parts.js';

/** An argument, and the keys of its class if that has rules. */
export interface KeyReader {
  readonly place: Place | undefined;
  readonly keys: readonly string[] | undefined;
  /** Whether it has rules for its content, be it a class, a record or a union. */
  readonly isTyped: boolean;
}

/**
 * For an argument that takes a whole part: the test for the keys that another argument answers for.
 * Of several that take the whole part the first does, so that an unknown key is reported once.
 */
export function sharedKeyTest(
  reader: KeyReader,
  all: readonly KeyReader[],
): ((key: string) => boolean) | undefined {
  if (reader.place === undefined || reader.place.key !== undefined) return undefined;
  const others = all.filter((each) => each !== reader && each.place?.in === reader.place?.in);
  if (others.length === 0) return undefined;
  const wholes = others.filter(({ place, isTyped }) => place?.key === undefined && isTyped);
  // A record takes any key, and a union has none that is sure to be unknown.
  if (wholes.some((each) => each.keys === undefined)) return () => true;
  if (wholes.some((each) => all.indexOf(each) < all.indexOf(reader))) return () => true;
  const known = new Set(others.flatMap(({ place, keys }) => place?.key ?? keys ?? []));
  return (key) => known.has(key);
}
