import type { Class } from '../../../lib/index.js';
import { isObject } from '../../http/origin.js';

/** A sparse array may be endlessly long, and a client can send one as an object with `length`. */
export function withoutGaps(list: unknown[]): unknown[] {
  const items = Object.keys(list).filter((key) => /^\d+$/.test(key) && Number(key) < list.length);
  if (items.length === list.length) return list;
  items.forEach((key, index) => (list[index] = list[Number(key)]));
  list.length = items.length;
  return list;
}

/** The items in a collection of the property's emitted type, if that is a Set or can be pushed to. */
export function asDeclared(items: unknown[], type: unknown): unknown {
  const prototype: unknown = type === Array ? undefined : (type as Class | undefined)?.prototype;
  if (!isObject(prototype) || !(type === Set || prototype instanceof Set || 'push' in prototype))
    return items;
  const list = new (type as new () => unknown[] | Set<unknown>)();
  for (const item of items) {
    if (list instanceof Set) list.add(item);
    else list.push(item);
  }
  return list;
}
