import { sharedState } from '../report/shared-state.js';
import { argumentError, isObject } from '../report/values.js';

/** A named set of constraints, or an ordered sequence of such sets. */
export interface Group {
  readonly kind: 'group' | 'sequence';
  readonly name: string;
  /** Tells apart groups of the same name. */
  readonly id: number;
  /** The groups that a group extends, or the steps of a sequence. */
  members(): readonly Group[];
}

/** A list of groups, or a function for groups that are defined further down. */
export type GroupList = readonly Group[] | (() => readonly Group[]);

const ids = sharedState('groupIds', () => ({ next: 0 }));

function create(kind: Group['kind'], name: string, members: GroupList): Group {
  if (typeof name !== 'string' || name === '') throw argumentError(`A ${kind} needs a name.`);
  if (typeof members !== 'function' && !Array.isArray(members)) {
    throw argumentError(`The ${kind} ${name} needs a list of groups.`);
  }
  return Object.freeze({
    kind,
    name,
    id: ids.next++,
    members: typeof members === 'function' ? members : () => members as readonly Group[],
    toString: () => name,
  });
}

/**
 * Defines a group. Asking for it also asks for the groups that it extends.
 *
 * @example
 * ```ts
 * const Create = group('Create', { extends: [Default] });
 * class User { @Null({ groups: [Create] }) id?: string; }
 * ```
 */
export function group(name: string, options: { readonly extends?: GroupList } = {}): Group {
  return create('group', name, options.extends ?? []);
}

/** Defines a sequence: its groups run in order, up to the first that has a violation. */
export function sequence(name: string, steps: GroupList): Group {
  return create('sequence', name, steps);
}

/** The group of constraints that name none, and of calls that ask for none. */
export const Default: Group = sharedState('Default', () => group('Default'));

/** In a `DefaultSequence`, the class's own default constraints. */
export const Self: Group = sharedState('Self', () => group('Self'));

export function isGroup(value: unknown): value is Group {
  return isObject(value) && typeof value.id === 'number' && typeof value.members === 'function';
}
