export type Method<Self = object> = (this: Self, ...args: unknown[]) => unknown;

const patched = new WeakMap<object, Set<string>>();

export function unsupportedNest(missing: string): Error {
  return new Error(`validate-on-call needs ${missing}, which this version of Nest does not have.`);
}

/** Puts a wrapper around one of Nest's methods, once. Every change to Nest goes through here. */
export function patch<Self extends object>(
  holder: Self,
  name: string,
  wrap: (original: Method<Self>) => Method<Self>,
): void {
  const names = patched.get(holder) ?? new Set<string>();
  if (names.has(name)) return;
  const original: unknown = Reflect.get(holder, name);
  if (typeof original !== 'function') throw unsupportedNest(`${holder.constructor.name}.${name}`);
  const value = wrap(original as Method<Self>);
  Object.defineProperty(holder, name, { value, writable: true, configurable: true });
  patched.set(holder, names.add(name));
}

/** Nest keeps what it knows of a handler on the function, and metadata is inherited. */
export function standIn(replacement: Method, original: Method): Method {
  Object.setPrototypeOf(replacement, original);
  Object.defineProperty(replacement, 'name', { value: original.name });
  return Object.defineProperty(replacement, 'length', { value: original.length });
}
