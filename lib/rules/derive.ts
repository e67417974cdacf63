import { declarationsFor, type Derivation } from '../declare/store.js';
import { argumentError, isPlainObject, setOwn, type Class } from '../report/values.js';
import { derivedClass, type DerivationCode } from '../resolve/derived.js';

/** The options of `PartialOf`, `PickOf`, `OmitOf` and `IntersectionOf`. */
export interface DeriveOptions {
  /** Drops the base's class-level constraints and getter rules, where they are lost, without a warning. */
  readonly dropObjectRules?: boolean | undefined;
}

const CODE: DerivationCode = { derivedClass };

/** Nested intersections would otherwise double it at each level. */
const LONGEST_NAME = 200;

type Defaults = [key: string, value: unknown][];

/** The base that is being constructed for its defaults, and the defaults that this has found so far. */
let gathering: { base: Class; known: Map<Class, Defaults[]> } | undefined;

/**
 * An ancestor that several bases share is constructed twice at most. The last base comes first, since
 * its values win: it gets objects of its own, and the others share a set that is thrown away.
 */
function defaultsOf(type: Class, bases: readonly Class[], made: Class): Defaults {
  const outer = gathering;
  const known = outer?.base === made ? outer.known : new Map<Class, Defaults[]>();
  const earlier = known.get(type) ?? [];
  if (earlier[1]) return earlier[1];
  const entriesOf = (base: Class): Defaults => {
    gathering = { base, known };
    return Object.entries(Reflect.construct(base, []) as object);
  };
  try {
    const all = bases.toReversed().map(entriesOf).reverse().flat();
    const merged = new Map<string, unknown>();
    for (const [key, value] of all) merged.set(key, value === undefined ? merged.get(key) : value);
    known.set(type, [...earlier, [...merged]]);
    return [...merged];
  } finally {
    gathering = outer;
  }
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
      for (const [key, value] of defaultsOf(Derived, bases, new.target))
        if (keeps(key)) setOwn(this, key, value);
    }
  }
  const value = (name + bases.map((base) => base.name).join('And')).slice(0, LONGEST_NAME);
  Object.defineProperty(Derived, 'name', { value });
  // For an adapter that carries another library's fields over too.
  Object.defineProperty(Derived, Symbol.for('validate-on-call.derivation'), { value: derivation });
  declarationsFor(Derived.prototype).derivation = { ...derivation, dropObjectRules, code: CODE };
  return Derived as never;
}

function select(
  name: 'PickOf' | 'OmitOf',
  base: Class,
  keys: readonly string[],
  options?: DeriveOptions,
): never {
  if (!Array.isArray(keys)) throw argumentError(`${name} takes a class and a list of names.`);
  const keeps = (key: string): boolean => keys.includes(key) === (name === 'PickOf');
  return derive(name, { bases: [base], keeps, partial: false }, options);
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
  return select('PickOf', base, keys, options);
}

/** A class with the other properties, their rules and defaults, and no class-level constraints. */
export function OmitOf<Instance, Key extends keyof Instance & string>(
  base: Class<Instance>,
  keys: readonly Key[],
  options?: DeriveOptions,
): new () => Omit<Instance, Key> {
  return select('OmitOf', base, keys, options);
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
  const bases = given as Class[];
  return derive('IntersectionOf', { bases, keeps: () => true, partial: false }, options);
}
