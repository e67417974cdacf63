import { declarationsFor, type Derivation } from '../declare/store.js';
import { argumentError, isPlainObject, setOwn, type Class } from '../report/values.js';

/** The options of `PartialOf`, `PickOf`, `OmitOf` and `IntersectionOf`. */
export interface DeriveOptions {
  /** Drops the base's class-level constraints and getter rules, where they are lost, without a warning. */
  readonly dropObjectRules?: boolean | undefined;
}

function derive(
  name: string,
  derivation: Omit<Derivation, 'dropObjectRules'>,
  { dropObjectRules = false }: DeriveOptions = {},
): never {
  const { bases, keeps, partial } = derivation;
  if (bases.some((base) => typeof base !== 'function'))
    throw argumentError(`${name} takes a class.`);
  class Derived {
    constructor() {
      if (partial) return;
      for (const base of bases) {
        for (const [key, value] of Object.entries(Reflect.construct(base, []) as object))
          if (keeps(key) && (value !== undefined || !Object.hasOwn(this, key)))
            setOwn(this, key, value);
      }
    }
  }
  Object.defineProperty(Derived, 'name', {
    value: name + bases.map((base) => base.name).join('And'),
  });
  declarationsFor(Derived.prototype).derivation = { ...derivation, dropObjectRules };
  return Derived as never;
}

/**
 * A class with the same rules, whose properties may all be absent and have no defaults.
 *
 * @example
 * ```ts
 * class UserChange extends PartialOf(User) {}
 * ```
 */
export function PartialOf<Instance>(
  base: Class<Instance>,
  options?: DeriveOptions,
): new () => Partial<Instance> {
  return derive('PartialOf', { bases: [base], keeps: () => true, partial: true }, options);
}

/**
 * A class with these properties, their rules and defaults, and no class-level constraints.
 *
 * @example
 * ```ts
 * class Login extends PickOf(User, ['email', 'password']) {}
 * ```
 */
export function PickOf<Instance, Key extends keyof Instance & string>(
  base: Class<Instance>,
  keys: readonly Key[],
  options?: DeriveOptions,
): new () => Pick<Instance, Key> {
  if (!Array.isArray(keys)) throw argumentError('PickOf takes a class and a list of names.');
  return derive(
    'PickOf',
    { bases: [base], keeps: (key) => keys.includes(key), partial: false },
    options,
  );
}

/** A class with the other properties, their rules and defaults, and no class-level constraints. */
export function OmitOf<Instance, Key extends keyof Instance & string>(
  base: Class<Instance>,
  keys: readonly Key[],
  options?: DeriveOptions,
): new () => Omit<Instance, Key> {
  if (!Array.isArray(keys)) throw argumentError('OmitOf takes a class and a list of names.');
  return derive(
    'OmitOf',
    { bases: [base], keeps: (key) => !keys.includes(key), partial: false },
    options,
  );
}

/** The instances of all these classes in one. */
export type Intersection<Bases> = Bases extends readonly [Class<infer First>, ...infer Rest]
  ? First & Intersection<Rest>
  : unknown;

/** A class with the properties, defaults and class-level constraints of all these. */
export function IntersectionOf<Bases extends readonly [Class, Class, ...Class[]]>(
  ...bases: Bases
): new () => Intersection<Bases>;
/** The same, with options after the classes. */
export function IntersectionOf<Bases extends readonly [Class, Class, ...Class[]]>(
  ...basesAndOptions: [...Bases, DeriveOptions]
): new () => Intersection<Bases>;
export function IntersectionOf(...given: unknown[]): Class {
  const options = isPlainObject(given.at(-1)) ? (given.pop() as DeriveOptions) : undefined;
  if (given.length < 2) throw argumentError('IntersectionOf takes two classes or more.');
  return derive(
    'IntersectionOf',
    { bases: given as Class[], keeps: () => true, partial: false },
    options,
  );
}
