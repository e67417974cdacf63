import { RequiredKey, RequiredValue } from '../constraints/general/null.js';
import type { ConstraintUse } from '../declare/declarations.js';
import { Default } from '../declare/groups.js';
import { declarationsOf } from '../declare/rule.js';
import { constraintsNamed, emptyElement, PRESENCE } from '../shape/elements.js';
import type { ContainerModel, ElementModel } from '../shape/types.js';
import { buildConstraint } from './constraint.js';
import type { Layer, ModelSettings } from './context.js';

/** Where a `Required` stands. */
export interface Requirement extends Pick<Layer, 'declaredBy' | 'condition'> {
  readonly settings: ModelSettings;
  readonly isOnClass?: boolean;
}

/** The element under `Required`: it, and what its containers hold, must be there. */
export function underRequired(element: ElementModel, requirement: Requirement): ElementModel {
  const { constraints, label, nullable } = element;
  if (constraintsNamed(constraints, ['Null']).length > 0) return { ...element, required: true };
  const inner = { ...withRequiredContents(element, requirement), required: true };
  // A conditional one says when the value is required, which a class could not say in another way.
  const isSaid = constraintsNamed(constraints, PRESENCE).some(
    ({ groups, condition }) =>
      groups.includes(Default) && (condition === undefined || requirement.isOnClass),
  );
  if (isSaid) return inner;
  const [use] = declarationsOf([nullable ? RequiredKey() : RequiredValue()], 'Required');
  const added = buildConstraint(
    requirement.settings,
    use as ConstraintUse,
    label,
    'element',
    requirement,
  );
  // It is about the container, even one that unwraps by default.
  return { ...inner, constraints: [{ ...added, unwrap: 'skip' }, ...constraints] };
}

function withRequiredContents(element: ElementModel, requirement: Requirement): ElementModel {
  const { containers, anyOf, tuple } = element;
  return {
    ...element,
    containers: [...containers, ...impliedContainer(element, requirement)].map((each) =>
      each.slot === 'keys' ? each : { ...each, element: underRequired(each.element, requirement) },
    ),
    anyOf: anyOf.map((each) => ({
      ...each,
      lists: each.lists.map((list) => withRequiredContents(list, requirement)),
    })),
    tuple: tuple && {
      ...tuple,
      lists: tuple.lists.map((list) => underRequired(list, requirement)),
    },
  };
}

/** For a list or a Map that has no rules on its items. */
function impliedContainer(element: ElementModel, { condition }: Requirement): ContainerModel[] {
  const { declaredType, emittedType, containers, anyOf, tuple, allowsAny, label } = element;
  const isOpen =
    !allowsAny && !tuple && anyOf.length === 0 && containers.every(({ slot }) => slot === 'keys');
  const kind = (declaredType ?? emittedType)?.kind;
  if (!isOpen || (kind !== 'array' && kind !== 'set' && kind !== 'map')) return [];
  const slot = kind === 'map' ? 'values' : 'each';
  return [{ slot, element: emptyElement(`${label}[]`), condition, isImplied: true }];
}
