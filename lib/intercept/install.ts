import { decoratedOn } from '../declare/store.js';
import { sharedState } from '../report/shared-state.js';
import { asWritten, classOfPrototype, prototypeOf, type Class } from '../report/values.js';
import type { Levels } from '../sources/level.js';
import type { Side } from '../sources/member-lookup.js';
import { ATTACHMENT, type InterceptOptions } from './attachment.js';
import { copyMetadata } from './disguise.js';
import { holderOf, isWrapper, wrapDescriptor } from './interceptor.js';

/** The members that a decorated class has wrapped, even if something has wrapped them since. */
const installed = sharedState('wrappedMembers', () => new WeakMap<object, Set<string>>());

const NO_OPTIONS: InterceptOptions = {};

/** Whether a decorator has seen to it that every call of this member is checked. */
export function isDecorated(start: object, name: string): boolean {
  const holder = holderOf(start, name);
  if (holder === undefined) return false;
  if (installed.get(holder)?.has(name)) return true;
  const [prototype, side] =
    typeof holder === 'function'
      ? [holder.prototype as object, 'statics' as const]
      : [holder, 'members' as const];
  return decoratedOn(prototype).some(
    (declared) => declared[side].get(name)?.settings !== undefined,
  );
}

/** The methods and accessors that have rules. */
export function ruledMembers(type: Class, levels: Levels, side: Side): string[] {
  const start = side === 'statics' ? type : (type.prototype as object);
  const ruled = levels
    .flatMap(({ declarations }) => [...declarations[side]])
    .filter(([, { rules, parameters }]) => rules.length + parameters.length > 0);
  return [...new Set(ruled.map(([name]) => name))].filter((name) => {
    const holder = name === 'constructor' ? undefined : holderOf(start, name);
    if (holder === undefined || prototypeOf(holder) === null) return false;
    const descriptor = descriptorOf(holder, name);
    return !('value' in descriptor) || typeof descriptor.value === 'function';
  });
}

export function descriptorOf(start: object, name: string): PropertyDescriptor {
  return Object.getOwnPropertyDescriptor(holderOf(start, name), name) as PropertyDescriptor;
}

/**
 * Frameworks look for the metadata of a copied method on its mixin, as long as both have the same
 * function. A wrapper ends that, so the class gets the metadata itself.
 */
function keepMixinMetadata(prototype: object, name: string): void {
  const mixin = prototype.constructor as Class | undefined;
  const origin = mixin?.prototype as object | undefined;
  if (origin === undefined || origin === prototype || !Object.hasOwn(origin, name)) return;
  copyMetadata(origin, prototype, name);
  copyMetadata(mixin as Class, classOfPrototype(prototype), name);
}

/**
 * Wraps a method where it is defined, for the receivers that have an attachment; false if that
 * prototype is frozen. A copy further down would hide what is put on the prototype later, and would
 * change the order in which a framework finds the methods, and so that of its routes.
 */
export function wrapInPlace(prototype: object, name: string): boolean {
  const holder = holderOf(prototype, name) as object;
  const descriptor = descriptorOf(holder, name);
  if (isWrapper(descriptor)) return true;
  keepMixinMetadata(holder, name);
  const owner = (): Class => classOfPrototype(holder);
  const member = { owner, side: 'members', name, needsAttachment: true } as const;
  return Reflect.defineProperty(holder, name, wrapDescriptor(member, descriptor));
}

function wrapOn(holder: object, type: Class, side: Side, name: string): void {
  const descriptor = descriptorOf(holder, name);
  const wrapped = wrapDescriptor({ owner: () => type, side, name }, descriptor);
  if (side === 'members') keepMixinMetadata(holder, name);
  Object.defineProperty(holder, name, { ...wrapped, configurable: true });
  installed.set(holder, (installed.get(holder) ?? new Set<string>()).add(name));
}

export function installOnClass(type: Class, levels: Levels): void {
  const prototype = type.prototype as object;
  for (const name of ruledMembers(type, levels, 'members')) {
    if (isDecorated(prototype, name)) continue;
    const isInherited = !Object.hasOwn(prototype, name);
    if (isWrapper(descriptorOf(prototype, name)) || (isInherited && wrapInPlace(prototype, name)))
      Object.defineProperty(prototype, ATTACHMENT, { value: NO_OPTIONS, configurable: true });
    else wrapOn(prototype, type, 'members', name);
  }
  // Some compilers leave the class's own body referring to the original, not the stand-in.
  for (const name of ruledMembers(type, levels, 'statics'))
    if (!isDecorated(type, name)) wrapOn(asWritten(type), type, 'statics', name);
}
