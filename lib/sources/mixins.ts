import {
  decoratedOn,
  emptyClass,
  freshlyDecorated,
  type ClassDeclarations,
} from '../declare/store.js';
import { sharedState } from '../report/shared-state.js';
import { asWritten, isClass } from '../report/values.js';

/** A class whose members a helper such as `applyMixins` has copied onto another's prototype. */
export interface Mixin {
  readonly prototype: object;
  /** The declarations of what was copied. */
  readonly declarations: readonly ClassDeclarations[];
}

/** For each method or accessor that has rules, the prototype on which it got them. */
const origins = sharedState('methodOrigins', () => new WeakMap<object, object>());

function functionAt(holder: object, name: string): object | undefined {
  const { value, get, set } = Object.getOwnPropertyDescriptor(holder, name) as Record<
    string,
    unknown
  >;
  const member = value ?? get ?? set;
  return typeof member === 'function' && name !== 'constructor' ? asWritten(member) : undefined;
}

/** This waits until now because other decorators may have replaced a method after ours ran. */
function noteOrigins(): void {
  for (const prototype of freshlyDecorated) {
    for (const name of decoratedOn(prototype).flatMap(({ members }) => [...members.keys()])) {
      const member = Object.hasOwn(prototype, name) ? functionAt(prototype, name) : undefined;
      if (member !== undefined && !origins.has(member)) origins.set(member, prototype);
    }
  }
  freshlyDecorated.clear();
}

/**
 * A copied method brings its rules along. Nothing shows where a field comes from, unless the helper
 * has copied `constructor` too: that class is then mixed in whole.
 */
export function mixinsOf(prototype: object): Mixin[] {
  noteOrigins();
  const isForeign = (other: object): boolean =>
    other !== prototype && !Object.prototype.isPrototypeOf.call(other, prototype);
  const copied = new Map<object, string[] | 'all'>();
  for (const name of Object.getOwnPropertyNames(prototype)) {
    const member = functionAt(prototype, name);
    const origin = member && origins.get(member);
    if (origin && isForeign(origin)) copied.set(origin, [...(copied.get(origin) ?? []), name]);
  }
  const named: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  if (isClass(named) && isForeign(named.prototype as object))
    copied.set(named.prototype as object, 'all');
  return [...copied].map(([origin, names]) => ({
    prototype: origin,
    declarations: decoratedOn(origin).map(({ own, members }) => ({
      ...emptyClass(),
      own: { rules: names === 'all' ? own.rules : [], parameters: [] },
      members: new Map([...members].filter(([name]) => names === 'all' || names.includes(name))),
    })),
  }));
}
