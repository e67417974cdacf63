import {
  isDate,
  isMap,
  isObject,
  isSet,
  type AnyFunction,
  type Test,
} from '../../report/values.js';

const HIDDEN_PROPERTIES = new Set(['__proto__', 'constructor', 'prototype']);

/** The methods that a script may call. They are taken from the built-in, never from the value. */
const METHODS: readonly (readonly [Test, object, readonly string[]])[] = [
  [
    (value) => typeof value === 'string',
    String.prototype,
    ['startsWith', 'endsWith', 'includes', 'trim', 'toLowerCase', 'toUpperCase'],
  ],
  [Array.isArray, Array.prototype, ['includes']],
  [isSet, Set.prototype, ['has']],
  [isMap, Map.prototype, ['has']],
  [isDate, Date.prototype, ['getTime']],
];

export const METHOD_NAMES = new Set(METHODS.flatMap(([, , names]) => names));

export function readProperty(holder: unknown, key: unknown): unknown {
  if (typeof key !== 'string' && typeof key !== 'number') {
    throw new TypeError('a property name must be text or a number');
  }
  if (holder === null || holder === undefined) {
    throw new TypeError(`cannot read a property of ${String(holder)}`);
  }
  if (HIDDEN_PROPERTIES.has(String(key))) throw new TypeError(`${key} cannot be read`);
  return onlyData((holder as Record<string, unknown>)[key]);
}

/** Keeps functions, and so classes, and the global object out of an expression's reach. */
export function onlyData(value: unknown): unknown {
  if (typeof value === 'function' || value === globalThis) {
    throw new TypeError('only data can be read');
  }
  return value;
}

export function callMethod(receiver: unknown, name: string, args: readonly unknown[]): unknown {
  const owner = METHODS.find(([accepts, , names]) => names.includes(name) && accepts(receiver));
  if (owner === undefined) throw new TypeError(`this value has no method ${name}`);
  const method = Reflect.get(owner[1], name) as AnyFunction;
  return method.apply(receiver, typeof receiver === 'string' ? args.map(primitiveOf) : [...args]);
}

/** What an operator sees. A Date is its time; no other object is asked to convert itself. */
export function primitiveOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  return isDate(value) ? value.getTime() : NaN;
}
