import { codeOf } from '../../declare/carrier.js';
import type { Group } from '../../declare/groups.js';
import type { ConstraintModel } from '../../shape/constraints.js';
import type { GroupSet } from '../../shape/groups.js';
import type { ClassModel } from '../../shape/members.js';
import type { GroupPass, ValidationOrder } from '../run/passes.js';
import { sequencesTask } from '../run/sequences.js';
import type { Frame, Selection } from './frame.js';
import type { Plan, PlannedTask } from './ops.js';

export type MemberPlanner = (frame: Frame, selection: Selection) => Plan;

export function isIn({ groups }: ConstraintModel, set: GroupSet): boolean {
  return groups.some((group) => set.has(group));
}

export function selectionOf(pass: GroupPass): Selection {
  return {
    pass,
    includes: (constraint) => isIn(constraint, pass.groups),
    shares: (constraint) => isIn(constraint, pass.others),
    hasOtherPasses: pass.others.size > 0,
    cascades: true,
  };
}

/** What is left where rules are switched off: input must still be of the declared types. */
export function typesOnly({ environment }: Frame, selection: Selection): Selection {
  const none = { groups: new Set<Group>(), sequence: undefined };
  const pass = environment.passes.intern({ ...selection.pass, ...none });
  return { ...selection, pass, includes: () => false };
}

export function planOrder(
  frame: Frame,
  order: ValidationOrder,
  plan: (frame: Frame, pass: GroupPass) => Plan,
): Plan {
  const [only, second] = order.flat();
  if (only !== undefined && second === undefined) return plan(frame, only);
  const sequences = order.map((passes) =>
    passes.map((pass) => frame.taskApart((apart) => plan(apart, pass))),
  );
  return [{ op: 'task', task: sequencesTask(sequences), whenValid: plansOf(sequences.flat()) }];
}

export function plansOf(tasks: readonly PlannedTask[]): Plan {
  return tasks.flatMap(({ plan }) => plan);
}

/** Plans one pass over the members of a class, which may have redefined `Default`. */
export function planPass(
  frame: Frame,
  host: ClassModel | undefined,
  pass: GroupPass,
  plan: MemberPlanner,
  hasInstance = true,
): Plan {
  if (host?.defaultSequence === undefined) return plan(frame, selectionOf(pass));
  const { planRedefined } = codeOf<SequenceCode>(host.defaultSequence);
  return planRedefined(frame, host, pass, plan, hasInstance);
}

/** What `DefaultSequence` and its provider bring. */
export interface SequenceCode {
  readonly planRedefined: (
    frame: Frame,
    host: ClassModel,
    pass: GroupPass,
    plan: MemberPlanner,
    hasInstance: boolean,
  ) => Plan;
}
