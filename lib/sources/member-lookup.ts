import { emitted } from '../shape/value-types.js';
import type { Level, Levels } from './level.js';

export type Side = 'members' | 'statics';

interface Descriptor {
  readonly value?: unknown;
  readonly get?: unknown;
  readonly set?: unknown;
}

/** What holds a level's members: its prototype and mixins, or the class and any that it wraps. */
function holdersOf({ type, prototype, mixins }: Level, side: Side): object[] {
  if (side === 'members') return [prototype, ...mixins];
  const holders: object[] = [];
  for (
    let each = type;
    each.prototype === prototype;
    each = Object.getPrototypeOf(each) as typeof type
  ) {
    holders.push(each);
  }
  return holders;
}

export function ownDescriptor(level: Level, side: Side, name: string): Descriptor | undefined {
  // A field named `constructor` is data, not the class.
  if (name === 'constructor') return undefined;
  return holdersOf(level, side)
    .map((holder) => Object.getOwnPropertyDescriptor(holder, name))
    .find((descriptor) => descriptor !== undefined);
}

export function nearest<Found>(
  levels: Levels,
  find: (level: Level) => Found | undefined,
): Found | undefined {
  return levels.map(find).findLast((found) => found !== undefined);
}

export function emittedOn(levels: Levels, side: Side, key: string, name: string): unknown {
  return nearest(levels, (level) =>
    holdersOf(level, side)
      .map((holder) => emitted(key, holder, name))
      .find((found) => found !== undefined),
  );
}

export function memberNames(levels: Levels, side: Side): Set<string> {
  return new Set(levels.flatMap(({ declarations }) => [...declarations[side].keys()]));
}

export function memberKind(
  levels: Levels,
  side: Side,
  name: string,
): 'field' | 'accessor' | 'method' {
  const descriptor = nearest(levels, (level) => ownDescriptor(level, side, name));
  // MikroORM gives a relation a setter on the prototype, and its getter on each instance.
  const isField = nearest(levels, ({ declarations }) => declarations[side].get(name))?.isField;
  if (isField && descriptor?.set && !hasGetter(levels, side, name)) return 'field';
  if (descriptor?.get ?? descriptor?.set) return 'accessor';
  return typeof descriptor?.value === 'function' ? 'method' : 'field';
}

export function hasGetter(levels: Levels, side: Side, name: string): boolean {
  return levels.some((level) => ownDescriptor(level, side, name)?.get !== undefined);
}

export function hasSetter(levels: Levels, name: string): boolean {
  return nearest(levels, (level) => ownDescriptor(level, 'members', name))?.set !== undefined;
}

export const GETTER_NAME = /^(?:get|is)(?=[^\p{Ll}])/u;

/** `getName` gives `name`, and `getURL` gives `URL`. */
export function propertyOfGetter(method: string): string {
  return method
    .replace(GETTER_NAME, '')
    .replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());
}
