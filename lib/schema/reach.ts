import { Default, type Group } from '../declare/groups.js';
import { expandDefaultStep } from '../shape/groups.js';
import type {
  ClassModel,
  Conditional,
  ConstraintModel,
  ElementModel,
  ListsModel,
} from '../shape/types.js';
import { refuses } from './keywords.js';

export type Groups = ReadonlySet<Group>;

/** The groups that select an element's own constraints, and those that its cascades pass on. */
export interface Reach {
  readonly selects: (constraint: ConstraintModel) => boolean;
  readonly groups: Groups;
  /** The value is sent as text, which has no null. */
  readonly isText: boolean;
}

export function reachOf(groups: Groups, isText: boolean): Reach {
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

export function selected(element: ElementModel, within: Reach): ConstraintModel[] {
  return element.constraints.filter((each) => under(each, under(element, within)).selects(each));
}

/** Whether the element is known to refuse null, or absence. */
export function isRefused(
  element: ElementModel,
  within: Reach,
  nothing: null | undefined,
): boolean {
  const isRefusedBy = (anyOf: ListsModel): boolean =>
    anyOf.lists.every((list) => isRefused(list, under(anyOf, under(element, within)), nothing));
  return (
    selected(element, within).some((each) => refuses(each, nothing)) ||
    element.anyOf.some(isRefusedBy)
  );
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
