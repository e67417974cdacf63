import { Params, Valid, type AnyRule, type Class } from '../../lib/index.js';

/** The rules of a part: a class, the rules of the whole value, or rules by key. */
export type PartRules = Class | readonly AnyRule[] | Readonly<Record<string, readonly AnyRule[]>>;

type Accepted<Rules> = Rules extends readonly AnyRule[]
  ? Rules[number]['~accepts'] extends (value: infer Value) => unknown
    ? Value
    : unknown
  : unknown;

/** The type of a part after binding. Keys that are given as rules may be absent, except in a path. */
export type Bound<Rules, Otherwise, Absent = undefined> = PartRules extends Rules
  ? Otherwise
  : Rules extends Class<infer Instance>
    ? Instance
    : Rules extends readonly AnyRule[]
      ? Accepted<Rules>
      : { -readonly [Key in keyof Rules]: Accepted<Rules[Key]> | Absent };

export function named<Type extends object>(name: string, type: Type): Type {
  return Object.defineProperty(type, 'name', { value: name });
}

/** Applies rules by hand, the last first, as a compiler does. */
export function decorate(holder: object, key: string, rules: readonly AnyRule[]): void {
  for (const rule of rules.toReversed()) (rule as unknown as PropertyDecorator)(holder, key);
}

const BY_KEY = Symbol.for('validate-on-call.rules-by-key');

/** Whether `rulesOf` has made the class, so that its name is not one that the user chose. */
export function isMadeOfKeys(type: Class): boolean {
  return BY_KEY in type;
}

export function rulesOf(name: string, given: PartRules): readonly AnyRule[] {
  if (Array.isArray(given)) return given as readonly AnyRule[];
  if (typeof given === 'function' && 'prototype' in given) return [Valid(() => given)];
  if (typeof given !== 'object' || given === null || !Object.values(given).every(Array.isArray)) {
    throw new TypeError(
      `validate: ${name} must be a class, a list of rules, or lists of rules by key.`,
    );
  }
  const type = Object.defineProperty(named(name, class {}), BY_KEY, { value: true });
  const byKey = given as Record<string, AnyRule[]>;
  // Params throws for anything but rules, such as a constraint that was not called.
  Params(byKey);
  for (const [key, rules] of Object.entries(byKey)) decorate(type.prototype, key, rules);
  return [Valid(() => type)];
}
