import { isIterable, isPlainObject } from '../../report/values.js';
import { refuseNegative, UNBOUNDED } from '../attributes.js';

/** Text, a collection that knows its `length` or `size`, or a plain object that serves as a map. */
export type Sized =
  | string
  | ArrayLike<unknown>
  | ReadonlySet<unknown>
  | ReadonlyMap<unknown, unknown>
  | (Iterable<unknown> & ({ readonly size: number } | { readonly length: number }))
  | Readonly<Record<string, unknown>>;

export const SIZED_KINDS = ['string', 'array', 'object'] as const;

export interface SizeBounds {
  min?: number;
  max?: number;
}

export const SIZE_BOUNDS = {
  min: { type: 'integer', default: 0 },
  max: { type: 'integer', default: UNBOUNDED },
} as const;

export function isTypedArray(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return ArrayBuffer.isView(value) && 'length' in value;
}

/** NaN, which is within no bounds, for a value that has no size. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'string' || Array.isArray(value) || isTypedArray(value)) return value.length;
  if (isPlainObject(value) && !(Symbol.iterator in value)) return Object.keys(value).length;
  return isIterable(value) && !isPlainObject(value) ? collectionSize(value) : NaN;
}

/** A Set, a Map, or a collection class such as an ORM's. */
function collectionSize(collection: object): number {
  if (Object.prototype.toString.call(collection) === '[object String]') return NaN;
  try {
    const { size, length } = collection as Record<string, unknown>;
    return typeof size === 'number' ? size : typeof length === 'number' ? length : NaN;
  } catch {
    // It only inherits from a collection, and is none.
    return NaN;
  }
}

export function sizeCheck(
  { min, max }: Required<SizeBounds>,
  measure: (value: unknown) => number,
): (value: unknown) => boolean {
  refuseNegative({ min, max });
  if (max < min) throw new Error(`max (${max}) must not be less than min (${min}).`);
  return (value) => {
    const size = measure(value);
    return size >= min && size <= max;
  };
}

export function sizeVariant({ min, max }: Required<SizeBounds>): string | undefined {
  if (min === max) return 'exact';
  if (max === UNBOUNDED) return 'min';
  return min === 0 ? 'max' : undefined;
}

const KEYWORD_ENDINGS = { string: 'Length', array: 'Items', object: 'Properties' };

/** The JSON Schema keywords for one kind of value, or for all if the kind is unknown. */
export function sizeKeywords(
  { min, max }: Required<SizeBounds>,
  kind: string | undefined,
): Record<string, number> {
  const keywords: Record<string, number> = {};
  for (const [sizedKind, ending] of Object.entries(KEYWORD_ENDINGS)) {
    if (kind !== undefined && kind !== sizedKind) continue;
    if (min > 0) keywords[`min${ending}`] = min;
    if (max !== UNBOUNDED) keywords[`max${ending}`] = max;
  }
  return keywords;
}
