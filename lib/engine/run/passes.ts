import { Default, Self, type Group } from '../../declare/groups.js';
import { memo } from '../../report/memo.js';
import { argumentError } from '../../report/values.js';
import {
  checkGroup,
  converted,
  expand,
  groupError,
  idsOf,
  stepsOf,
  type Groups,
  type GroupSet,
} from '../../shape/groups.js';

/** What becomes of keys that no rule declares. */
export type UnknownKeys = 'strip' | 'reject' | 'keep';

export type Half = 'parameters' | 'returnValue';

export interface Mode {
  readonly partial: boolean;
  /** The value comes from the binder, so emitted types are enforced too. */
  readonly bound: boolean;
  /** As the call or the rule source has it. Without either, each class does as its library does. */
  readonly unknownKeys: UnknownKeys | undefined;
  /** Asks the application nothing: only pure constraints run, and under `When` only types count. */
  readonly isPure?: boolean;
  /** The half of a call that the value is in, by which `ReadOnly` and `WriteOnly` apply. */
  readonly half?: Half | undefined;
}

export const PLAIN: Mode = { partial: false, bound: false, unknownKeys: undefined };

/** One walk over a value. Equal passes are one object, so they can key plans. */
export interface GroupPass {
  readonly groups: GroupSet;
  /** The groups of the call's other walks, whose constraints must not run twice. */
  readonly others: GroupSet;
  /** If this is the `Default` step of a sequence: all steps of that sequence. */
  readonly sequence: Groups | undefined;
  readonly mode: Mode;
}

/** Walks that run side by side. The passes of one list run in order, up to the first that fails. */
export type ValidationOrder = readonly (readonly GroupPass[])[];

export function checkRequest(groups: unknown): Groups {
  if (groups === undefined) return [Default];
  if (!Array.isArray(groups) || groups.some((group) => group === null || group === undefined)) {
    throw argumentError('groups must be a list of groups.');
  }
  if (groups.includes(Self)) throw groupError('Self belongs in a DefaultSequence. Ask for Default');
  return groups.length === 0 ? [Default] : groups.map((group) => checkGroup(group, 'groups'));
}

export class GroupPasses {
  readonly #known = new Map<string, GroupPass>();

  intern(pass: GroupPass): GroupPass {
    const { groups, others, sequence = [], mode } = pass;
    const key = JSON.stringify([
      idsOf(groups).sort(),
      idsOf(others).sort(),
      idsOf(sequence),
      [mode.partial, mode.bound, mode.unknownKeys, mode.isPure, mode.half],
    ]);
    return memo(this.#known, key, () => pass);
  }

  /** A pass with no other beside it. */
  alone(groups: GroupSet, mode: Mode): GroupPass {
    return this.intern({ groups, others: new Set(), sequence: undefined, mode });
  }

  /** With no groups, the order checks types alone. */
  request(groups: Groups, mode: Mode): ValidationOrder {
    return this.#order({ groups: new Set(), others: new Set(), sequence: undefined, mode }, groups);
  }

  /** Where a pass goes through a cascade. Groups that have no conversion are not expanded again. */
  convert(pass: GroupPass, conversions: ReadonlyMap<Group, Group>): ValidationOrder {
    const groups = [...pass.groups];
    const kept = {
      groups: new Set(groups.filter((group) => !conversions.has(group))),
      others: new Set(converted(pass.others, conversions)),
      sequence: conversions.has(Default) ? undefined : pass.sequence,
      mode: pass.mode,
    };
    return this.#order(
      kept,
      groups.flatMap((group) => conversions.get(group) ?? []),
    );
  }

  #order(kept: GroupPass, requested: Groups): ValidationOrder {
    const plain = requested
      .filter(({ kind }) => kind === 'group')
      .flatMap((group) => expand(group));
    const sequences = [...new Set(requested)]
      .filter(({ kind }) => kind === 'sequence')
      .map(stepsOf)
      .map((steps) =>
        steps.map((step) => ({
          groups: expand(step),
          sequence: step === Default ? (steps as GroupPass['sequence']) : undefined,
        })),
      );
    const unordered = [...kept.groups, ...plain];
    if (unordered.length > 0 || sequences.length === 0)
      sequences.unshift([{ groups: unordered, sequence: kept.sequence }]);
    const all = sequences.flat();
    return sequences.map((steps) =>
      steps.map((step) => {
        const others = all.flatMap((other) => (other === step ? [] : other.groups));
        return this.intern({
          groups: new Set(step.groups),
          others: new Set([...kept.others, ...others]),
          sequence: step.sequence,
          mode: kept.mode,
        });
      }),
    );
  }
}
