import { sharedState } from '../declare/shared-state.js';
import { decoratedOn } from '../declare/store.js';
import { asWritten, type Side } from '../model/members.js';
import type { Level } from '../model/sources.js';
import { prototypeOf, type Class } from '../report/values.js';
import { wrapDescriptor } from './site.js';

/** The members that have been wrapped, even if another decorator has wrapped them since. */
const installed = sharedState('wrappedMembers', () => new WeakMap<object, Set<string>>());

function holderOf(start: object, name: string): object | undefined {
  let holder: object | null = start;
  while (holder !== null && !Object.hasOwn(holder, name)) holder = prototypeOf(holder);
  return holder ?? undefined;
}

/** Whether calling this member of an instance, prototype or class goes through a wrapper. */
export function isWrapped(start: object, name: string): boolean {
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

/** Wrappers for the methods and accessors that have rules, and no wrapper yet. */
export function missingWrappers(
  type: Class,
  levels: readonly Level[],
  side: Side,
): Map<string, PropertyDescriptor> {
  const start = side === 'statics' ? type : (type.prototype as object);
  const wrappers = new Map<string, PropertyDescriptor>();
  for (const [name, { rules, parameters }] of levels.flatMap(({ declarations }) => [
    ...declarations[side],
  ])) {
    const holder = name === 'constructor' ? undefined : holderOf(start, name);
    if (
      holder === undefined ||
      prototypeOf(holder) === null ||
      rules.length + parameters.length === 0
    )
      continue;
    const descriptor = Object.getOwnPropertyDescriptor(holder, name) as PropertyDescriptor;
    const isCallable = !('value' in descriptor) || typeof descriptor.value === 'function';
    if (isCallable && !wrappers.has(name) && !isWrapped(start, name)) {
      wrappers.set(name, wrapDescriptor({ owner: () => type, side, name }, descriptor));
    }
  }
  return wrappers;
}

export function install(holder: object, wrappers: ReadonlyMap<string, PropertyDescriptor>): void {
  if (wrappers.size === 0) return;
  for (const [name, descriptor] of wrappers) Object.defineProperty(holder, name, descriptor);
  installed.set(holder, new Set([...(installed.get(holder) ?? []), ...wrappers.keys()]));
}

export function installOnClass(type: Class, levels: readonly Level[]): void {
  install(type.prototype as object, missingWrappers(type, levels, 'members'));
  // Some compilers leave the class's own body referring to the original, not the stand-in.
  install(asWritten(type), missingWrappers(type, levels, 'statics'));
}
