import { sharedState } from './shared-state.js';

/** Any class, abstract ones included. */
export type Class<Instance = unknown> = abstract new (...args: never[]) => Instance;

export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

export type Test = (value: unknown) => boolean;

/** The attributes of a constraint, by name. */
export type Attributes = Readonly<Record<string, unknown>>;

/** Node's console and `util.inspect` call this method; the symbol needs no `node:` import. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

export function isPresent(value: unknown): boolean {
  return value !== null && value !== undefined;
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

/** A function that can have instances, unlike an arrow function or a method. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && 'prototype' in value;
}

/** An object literal, parsed JSON or a null-prototype dictionary, of any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  // Some query parsers put an empty dictionary, or two, in the prototype chain.
  for (let above = prototypeOf(value); above !== null; above = prototypeOf(above)) {
    if (Object.hasOwn(above, 'constructor')) return prototypeOf(above) === null;
    // Before Node 22, iterators have no constructor.
    if (Object.hasOwn(above, Symbol.iterator)) return false;
  }
  return true;
}

export function prototypeOf(value: object): object | null {
  return Object.getPrototypeOf(value) as object | null;
}

const classes = sharedState('classes', () => new WeakMap<object, Class>());

/** Notes a class, so that it is still found once a mixin has overwritten `constructor`. */
export function rememberClass(type: Class): void {
  if (isObject(type.prototype)) classes.set(type.prototype, type);
}

export function classOfPrototype(prototype: object): Class {
  const named = (prototype.constructor ?? Object) as Class;
  if (named.prototype === prototype) return named;
  if (!isClass(named) || !Object.hasOwn(prototype, 'constructor')) return named;
  if (!classes.has(prototype)) {
    // The class itself is out of reach, and its rules are found through the prototype anyway.
    const standIn = Object.assign(function () {}, { prototype });
    classes.set(prototype, Object.defineProperty(standIn, 'name', { value: named.name }) as never);
  }
  return classes.get(prototype) as Class;
}

/** The class of an instance, whatever its own `constructor` key holds. */
export function classOf(value: object): Class {
  const prototype = prototypeOf(value);
  return prototype === null ? Object : classOfPrototype(prototype);
}

/** Set on our own wrappers, to lead back to the function whose source has the parameters. */
export const WRAPPED = Symbol.for('validate-on-call.wrapped');

export function asWritten<Fn extends object>(fn: Fn): Fn {
  return Object.hasOwn(fn, WRAPPED) ? asWritten(Reflect.get(fn, WRAPPED) as Fn) : fn;
}

// A getter or method of a built-in throws for anything but the real thing, from any realm.
function brandCheck<T>(type: Class, probe: string): (value: unknown) => value is T {
  const member = Object.getOwnPropertyDescriptor(type.prototype, probe) as Record<string, unknown>;
  const read = (member.get ?? member.value) as AnyFunction;
  const tag = `[object ${type.name}]`;
  return (value): value is T => {
    if (!isObject(value)) return false;
    if (!(value instanceof type) && Object.prototype.toString.call(value) !== tag) return false;
    try {
      read.call(value);
      return true;
    } catch {
      return false;
    }
  };
}

export const isDate = brandCheck<Date>(Date, 'getTime');
export const isMap = brandCheck<Map<unknown, unknown>>(Map, 'size');
export const isSet = brandCheck<Set<unknown>>(Set, 'size');
export const isRegExp = brandCheck<RegExp>(RegExp, 'source');

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && typeof value[Symbol.iterator] === 'function';
}

/** A real promise, from any realm. To wait for another thenable, such as a query, may start work. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isObject(value) && Object.prototype.toString.call(value) === '[object Promise]';
}

export function hasToJson(value: object): value is { toJSON(key?: string): unknown } {
  return typeof (value as { toJSON?: unknown }).toJSON === 'function';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value.then === 'function';
}

/** `String(value)` that cannot throw. */
export function textOf(value: unknown): string {
  try {
    return String(value);
  } catch {
    return '[object]';
  }
}

/** Sets an own property even if it is named `__proto__`. */
export function setOwn(target: object, key: PropertyKey, value: unknown): void {
  const open = { value, writable: true, enumerable: true, configurable: true };
  Object.defineProperty(target, key, open);
}

export function argumentError(message: string): TypeError {
  return Object.assign(new TypeError(message), { code: 'INVALID_ARGUMENT' });
}

export function isWebFile(value: unknown): value is { size: number; type: string; name?: string } {
  return /^\[object (?:File|Blob)]$/.test(Object.prototype.toString.call(value));
}

/** The prototypes from the topmost down to this one, without `Object.prototype`. */
export function prototypeChain(prototype: object): object[] {
  const chain: object[] = [];
  for (let level = prototype, above = prototypeOf(level); above !== null;) {
    chain.unshift(level);
    level = above;
    above = prototypeOf(level);
  }
  return chain;
}

export function isObservable(value: unknown): boolean {
  return (
    isObject(value) && typeof value.subscribe === 'function' && typeof value.pipe === 'function'
  );
}

/** One of Node's own modules, without an import that a bundler would follow. */
export function nodeModule<Module>(name: string): Module | undefined {
  const host = Reflect.get(globalThis, 'process') as
    { getBuiltinModule?(name: string): Module } | undefined;
  return host?.getBuiltinModule?.(name);
}
