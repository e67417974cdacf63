import type { Class, Validator } from '../../lib/index.js';

type Entries = Record<string, unknown>;

const JSON_TEXT = /^\s*["[{]/;

/** Stands for what the client sent, where that is no longer there to compare with. */
const ANYTHING = {};

export function isObject(value: unknown): value is Entries {
  return typeof value === 'object' && value !== null;
}

export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && isObject(value.prototype);
}

/** An object that no parser makes: neither a list nor plain data, from whichever realm. */
export function isInstance(value: unknown): value is Entries {
  if (!isObject(value) || Array.isArray(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  // Some query parsers put empty dictionaries, which have no constructor, in the prototype chain.
  return prototype?.constructor !== undefined && Object.getPrototypeOf(prototype) !== null;
}

/** A list or a plain object. */
export function isData(value: unknown): value is Entries {
  return isObject(value) && !isInstance(value);
}

/** Input may have a key of that name, so it is read from the prototype. */
export function constructorOf(instance: object): unknown {
  return (Object.getPrototypeOf(instance) as object | null)?.constructor;
}

export function isJsonText(sent: unknown): boolean {
  return [sent].flat().some((text) => typeof text === 'string' && JSON_TEXT.test(text));
}

/** Whether the client can have chosen the keys of an object that was made from this. */
export function offersKeys(sent: unknown): boolean {
  return [sent].flat().some(isObject) || isJsonText(sent);
}

const inputKeys = new WeakMap<Validator, WeakMap<object, readonly string[] | undefined>>();

/** The keys that binding reads for a class; `undefined` if it has none of our rules. */
export function inputKeysOf(type: unknown, validator: Validator): readonly string[] | undefined {
  if (!isClass(type)) return undefined;
  const known = inputKeys.get(validator) ?? new WeakMap<object, readonly string[] | undefined>();
  if (!known.has(type)) {
    const description = validator.describe(type);
    const keys = description.inputKeys();
    known.set(type, keys.length > 0 || description.isBeanConstrained ? keys : undefined);
    inputKeys.set(validator, known);
  }
  return known.get(type);
}

/** The properties that have the rules of the validator's rule source; `undefined` if none has. */
export function sourceKeysOf(
  type: unknown,
  { ruleSource }: Validator,
): readonly string[] | undefined {
  const keys = isClass(type) ? ruleSource?.propertiesOf(type) : undefined;
  return keys?.length ? keys : undefined;
}

/** The keys of a class that binding makes instances of, by whichever library's rules. */
export function boundKeysOf(type: unknown, validator: Validator): readonly string[] | undefined {
  const [own, theirs] = [inputKeysOf(type, validator), sourceKeysOf(type, validator)];
  return own && theirs ? [...own, ...theirs] : (own ?? theirs);
}

/**
 * Turns the instances that a pipe or middleware has made from a request back into plain data.
 *
 * Binding takes an instance for the server's own, and only checks it. That is right for one that
 * stands where the client sent an id, or nothing. One that stands where the client sent an object
 * holds the client's keys, and so does all that is within it.
 */
export function asInput(
  value: unknown,
  sent: unknown,
  validator: Validator,
  rejectsUnknown: boolean,
): unknown {
  if (value === sent && !(Array.isArray(value) ? value.some(isInstance) : isInstance(value)))
    return value;
  const copies = new Map<object, unknown>();
  const copy = (made: unknown, from: unknown, isWithin: boolean, depth: number): unknown => {
    // Binding refuses what lies deeper. A list and its object each take a level here.
    if (!isObject(made) || depth > 2 * validator.limits.depth) return made;
    if (copies.has(made)) return copies.get(made);
    if (!offersKeys(from) && !(isWithin && from === undefined)) return made;
    const isComparable = isObject(from) && from !== ANYTHING;
    const sentAt = (key: string | number): unknown => (isComparable ? from[key] : ANYTHING);
    if (Array.isArray(made)) {
      // A pipe may have sorted or filtered the items.
      const at = (index: number): unknown => (isObject(sentAt(index)) ? sentAt(index) : ANYTHING);
      return made.map((item, index) => copy(item, at(index), isWithin, depth + 1));
    }
    const declared = isInstance(made) ? inputKeysOf(constructorOf(made), validator) : [];
    if (declared === undefined) return made;
    const plain = Object.create(null) as Entries;
    copies.set(made, plain);
    for (const key of new Set([...Object.keys(made), ...declared])) {
      // The client is not to blame for a key that the class or the pipe has added.
      const isAdded = isInstance(made) && !declared.includes(key) && sentAt(key) === undefined;
      if (made[key] === undefined || (isAdded && rejectsUnknown)) continue;
      plain[key] = copy(made[key], sentAt(key), isWithin || isInstance(made), depth + 1);
    }
    return Object.setPrototypeOf(plain, Object.prototype) as Entries;
  };
  return copy(value, value === sent ? ANYTHING : sent, false, 0);
}
