import { Default } from '../declare/groups.js';
import type { Conditional, ConstraintModel } from '../shape/constraints.js';
import { expandDefaultStep, type GroupSet } from '../shape/groups.js';
import type { ClassModel } from '../shape/members.js';
import type { Shape } from '../shape/shape.js';

/** The groups that select an element's own constraints, and those that its cascades pass on. */
export interface Reach {
  readonly selects: (constraint: ConstraintModel) => boolean;
  readonly groups: GroupSet;
  /** The value is sent as text, which has no null. */
  readonly isText: boolean;
}

export function reachOf(groups: GroupSet, isText: boolean): Reach {
  return {
    groups,
    isText,
    selects: (constraint) => constraint.groups.some((group) => groups.has(group)),
  };
}

/** Under `When` a rule may not apply, so the schema can demand only types. */
export function under({ condition }: Conditional, within: Reach): Reach {
  return condition === undefined ? within : reachOf(new Set(), within.isText);
}

export function selected(shape: Shape, within: Reach): ConstraintModel[] {
  return shape.constraints.filter((each) => under(each, under(shape, within)).selects(each));
}

export function reachWithin({ defaultSequence }: ClassModel, plain: Reach): Reach {
  if (
    !plain.groups.has(Default) ||
    defaultSequence === undefined ||
    typeof defaultSequence.steps === 'function'
  )
    return plain;
  const steps = reachOf(new Set(defaultSequence.steps.flatMap(expandDefaultStep)), plain.isText);
  return {
    ...plain,
    selects: (each) =>
      plain.selects(each) || (defaultSequence.governed.has(each.declaredBy) && steps.selects(each)),
  };
}
