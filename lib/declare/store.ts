import { memo } from '../report/memo.js';
import { sharedState } from '../report/shared-state.js';
import { classOfPrototype, type AnyFunction, type Class } from '../report/values.js';
import type { Carrier } from './carrier.js';
import type { Declaration, ValidateOnCallSettings } from './declarations.js';

/** The rules on a field, accessor or method, or on a class and its constructor. */
export interface MemberDeclarations {
  readonly rules: Declaration[];
  readonly parameters: (Declaration[] | undefined)[];
  settings?: ValidateOnCallSettings;
  /** The function as written, before other decorators wrap it. */
  written?: AnyFunction;
  /** It was declared as a field, whatever an ORM has put on the prototype since. */
  isField?: boolean;
}

export interface Derivation extends Carrier {
  readonly bases: readonly Class[];
  readonly keeps: (property: string) => boolean;
  readonly partial: boolean;
  /** The user knows that rules on the whole object are lost. */
  readonly dropObjectRules: boolean;
}

/** What one class declares by itself, without its ancestors. */
export interface ClassDeclarations {
  readonly own: MemberDeclarations;
  readonly members: Map<string, MemberDeclarations>;
  readonly statics: Map<string, MemberDeclarations>;
  derivation?: Derivation;
}

// Compilers hand standard decorators a metadata object only if this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

// The key is the prototype, which survives a decorator that replaces the class; or, for standard
// decorators, which never see the prototype, their metadata object.
const store = sharedState('declarations', () => new WeakMap<object, ClassDeclarations>());

/** The prototypes that have got rules since mixins were last looked for. */
export const freshlyDecorated = sharedState('freshlyDecorated', () => new Set<object>());

export function emptyMember(): MemberDeclarations {
  return { rules: [], parameters: [] };
}

export function emptyClass(): ClassDeclarations {
  return { own: emptyMember(), members: new Map(), statics: new Map() };
}

export function declarationsFor(key: object): ClassDeclarations {
  return memo(store, key, emptyClass);
}

/** What legacy and standard decorators have declared on the class with this prototype. */
export function decoratedOn(prototype: object): ClassDeclarations[] {
  const keys = [prototype];
  let type: unknown = classOfPrototype(prototype);
  while (typeof type === 'function' && type.prototype === prototype) {
    if (Object.hasOwn(type, METADATA)) keys.push(Reflect.get(type, METADATA) as object);
    type = Object.getPrototypeOf(type);
  }
  return [...new Set(keys)].flatMap((key) => store.get(key) ?? []);
}
