import { builtIn } from '../../declare/define-constraint.js';
import { isObject, isSet } from '../../report/values.js';
import type { NoAttributes } from '../attributes.js';
import { hasEqualObjects } from './equality.js';
import { isTypedArray } from './sized.js';

/** No two elements of an array or Set may be equal by value. */
export const UniqueElements = builtIn<
  readonly unknown[] | ReadonlySet<unknown> | ArrayBufferView,
  NoAttributes
>(() => ({
  name: 'UniqueElements',
  attributes: {},
  kinds: ['array'],
  pure: true,
  createCheck: () => (value) =>
    Array.isArray(value)
      ? isShortAndDistinct(value) || areUnique(value)
      : (isSet(value) || isTypedArray(value)) && areUnique(value),
  jsonSchema: () => ({ uniqueItems: true }),
}));

const SHORT_LIST = 16;

/** Settles a few strings or integers without building a Set. */
function isShortAndDistinct(list: readonly unknown[]): boolean {
  if (list.length > SHORT_LIST) return false;
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    if (typeof item !== 'string' && !Number.isInteger(item)) return false;
    for (let earlier = 0; earlier < index; earlier++) if (list[earlier] === item) return false;
  }
  return true;
}

function areUnique(items: Iterable<unknown>): boolean {
  const seen = new Set<unknown>();
  const objects: object[] = [];
  for (const item of items) {
    if (seen.has(item ?? null)) return false;
    seen.add(item ?? null);
    if (isObject(item)) objects.push(item);
  }
  return objects.length < 2 || !hasEqualObjects(objects);
}
