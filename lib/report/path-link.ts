import type { Class } from './values.js';

/** How a container holds a value: alone, in no order, at an index or under a key. */
export type Position = 'plain' | 'iterable' | 'indexed' | 'keyed';

export interface ElementStep {
  readonly kind: 'container-element';
  readonly name: string | null;
  readonly position: Position;
  readonly container: Class | null;
  readonly slot: number | null;
  readonly slotName: string | null;
  /** Stays a node of its own even if a property follows. */
  readonly explicit?: boolean;
}

/** Leads to the value itself, where one that might have been a wrapper is none. */
export const SELF_STEP: ElementStep = {
  kind: 'container-element',
  name: null,
  position: 'plain',
  container: null,
  slot: null,
  slotName: null,
};

export interface BeanStep {
  readonly kind: 'bean';
}

export interface MemberStep {
  readonly kind: 'property' | 'parameter' | 'cross-parameter' | 'return-value';
  readonly name: string;
  /** What a pointer calls it, if not by its name. */
  readonly wireName?: string | undefined;
  /** What messages call it, if not by its wire name. */
  readonly label?: string | ((locale: string | undefined) => string) | undefined;
  readonly parameterIndex?: number;
  /** Across parameters: the step to each of them. */
  readonly parameters?: readonly MemberStep[];
  /** The value comes from a getter. */
  readonly computed?: boolean;
  /** The name as a JSON pointer has it, kept from the first one that is read. */
  pointerPart?: string;
}

export interface ExecutableStep {
  readonly kind: 'method' | 'constructor';
  readonly name: string;
  readonly parameterTypes: readonly unknown[];
}

/** The part of a hop that is known before there is a value. */
export type Step = ElementStep | BeanStep | MemberStep | ExecutableStep;

/** The hops from the root to a value, last first. Paths are made from it only when read. */
export class PathLink {
  /** The latest hop into an object, which may be this one. */
  readonly bean: Link;
  /** How many objects lie on the path. */
  readonly depth: number;

  constructor(
    readonly parent: Link,
    readonly step: Step,
    readonly value: unknown,
    readonly key?: unknown,
    readonly ordinal?: number,
  ) {
    const isBean = step.kind === 'bean';
    this.bean = isBean ? this : parent?.bean;
    this.depth = (parent?.depth ?? 0) + (isBean ? 1 : 0);
  }
}

/** The last hop to a value; the root has none. */
export type Link = PathLink | undefined;

export function linksOf(link: Link): PathLink[] {
  const hops: PathLink[] = [];
  for (let hop = link; hop !== undefined; hop = hop.parent) hops.push(hop);
  return hops.reverse();
}

/** What people call the property or parameter that holds the value; `null` if none does. */
export function labelAt(link: Link, locale: string | undefined): string | null {
  if (link === undefined) return null;
  const { step, parent } = link;
  if (step.kind !== 'property' && step.kind !== 'parameter') return labelAt(parent, locale);
  const { name, wireName = name, label = wireName } = step;
  return typeof label === 'string' ? label : label(locale);
}
