import { argumentError } from '../report/errors.js';
import { setOwn, type Class } from '../report/values.js';
import { declarationsFor, type Derivation } from './store.js';

/** The options of `PartialOf`, `PickOf` and `OmitOf`. */
export interface DeriveOptions {
  /** Drops the base's class-level constraints and getter rules, where they are lost, without a warning. */
  readonly dropObjectRules?: boolean | undefined;
}

function derive(
  name: string,
  derivation: Omit<Derivation, 'dropObjectRules'>,
  { dropObjectRules = false }: DeriveOptions = {},
): never {
  const { base, keeps, partial } = derivation;
  if (typeof base !== 'function') throw argumentError(`${name} takes a class.`);
  class Derived {
    constructor() {
      if (partial) return;
      const defaults = Reflect.construct(base, []) as object;
      for (const [key, value] of Object.entries(defaults)) if (keeps(key)) setOwn(this, key, value);
    }
  }
  Object.defineProperty(Derived, 'name', { value: `${name}${base.name}` });
  declarationsFor(Derived.prototype).derivation = { ...derivation, dropObjectRules };
  return Derived as never;
}

/** A class with the same rules, whose properties may all be absent and have no defaults. */
export function PartialOf<Instance>(
  base: Class<Instance>,
  options?: DeriveOptions,
): new () => Partial<Instance> {
  return derive('PartialOf', { base, keeps: () => true, partial: true }, options);
}

/** A class with these properties, their rules and defaults, and no class-level constraints. */
export function PickOf<Instance, Key extends keyof Instance & string>(
  base: Class<Instance>,
  keys: readonly Key[],
  options?: DeriveOptions,
): new () => Pick<Instance, Key> {
  if (!Array.isArray(keys)) throw argumentError('PickOf takes a class and a list of names.');
  return derive('PickOf', { base, keeps: (key) => keys.includes(key), partial: false }, options);
}

/** A class with the other properties, their rules and defaults, and no class-level constraints. */
export function OmitOf<Instance, Key extends keyof Instance & string>(
  base: Class<Instance>,
  keys: readonly Key[],
  options?: DeriveOptions,
): new () => Omit<Instance, Key> {
  if (!Array.isArray(keys)) throw argumentError('OmitOf takes a class and a list of names.');
  return derive('OmitOf', { base, keeps: (key) => !keys.includes(key), partial: false }, options);
}
