// Whether a value may be absent, and whether it may be null.
import { checksOf, hasCondition } from './checks.js';
import { withRole, type ConstraintModel, type Constraints } from './constraints.js';
import type { Shape } from './shape.js';

type Nothing = null | undefined;

/** The built-ins that do what `Required` does, and the one that it adds. */
export function presenceConstraints(constraints: Constraints): ConstraintModel[] {
  return withRole(constraints, 'required', 'notNull', 'notEmpty');
}

export function isNotNull({ definition: { role } }: ConstraintModel): boolean {
  return role === 'notNull' || role === 'required';
}

/** `Required` adds nothing where a constraint of another group that is asked for does its work. */
export function isDoubled({ definition }: ConstraintModel, selected: Constraints): boolean {
  return (
    definition.role === 'required' &&
    withRole(selected, 'notNull', 'notEmpty').some(({ condition }) => !condition)
  );
}

/** Whether its author has said that it is required, or that it is not. */
export function statesPresence(shape: Shape): boolean {
  const { presence, constraints, allowsAny } = shape;
  const stating = [...presenceConstraints(constraints), ...withRole(constraints, 'null')];
  return (
    Object.values(presence).includes(true) || allowsAny || hasCondition(shape) || stating.length > 0
  );
}

/** False only if null, or absence, is sure to be refused by the constraints that are selected. */
export function mayBe(
  nothing: Nothing,
  shape: Shape,
  selects: (constraint: ConstraintModel) => boolean,
): boolean {
  if (shape.condition || (nothing === undefined && shape.presence.isOptional)) return true;
  return (
    !shape.constraints.some((each) => !each.condition && selects(each) && refuses(each, nothing)) &&
    checksOf(shape, 'anyOf').every(
      ({ condition, lists }) => condition ?? lists.some((list) => mayBe(nothing, list, selects)),
    )
  );
}

function refuses(constraint: ConstraintModel, nothing: Nothing): boolean {
  const { definition, parts, composition, validators, unwrap } = constraint;
  if (unwrap === 'unwrap') return false;
  const own = validators
    .slice(0, 1)
    .map(
      (each) => definition.acceptsNull === true && each.form === 'check' && !each.check(nothing),
    );
  const operands = [...parts.map((part) => refuses(part, nothing)), ...own];
  if (composition === 'AND') return operands.includes(true);
  return composition === 'OR' ? !operands.includes(false) : operands.includes(false);
}
