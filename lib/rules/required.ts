import { RequiredKey, RequiredValue } from '../constraints/general/null.js';
import type { ConstraintUse } from '../declare/declarations.js';
import { Default } from '../declare/groups.js';
import type { Rule } from '../declare/rule-types.js';
import { createRule, declarationsOf, refuseBareUse } from '../declare/rule.js';
import { argumentError } from '../report/values.js';
import { buildConstraint } from '../resolve/constraint.js';
import type { Build } from '../resolve/context.js';
import type { RequiredCode, Requirement } from '../resolve/element.js';
import { resolved } from '../resolve/narrow.js';
import { shapeOf } from '../shape/checks.js';
import { withRole } from '../shape/constraints.js';
import { sameList } from '../shape/equality.js';
import { presenceConstraints } from '../shape/presence.js';
import type { Check, Shape } from '../shape/shape.js';

const CODE: RequiredCode = { underRequired };

/**
 * The value, and each element of its containers, must be there and not be null. On a class, this
 * holds for each property that has a rule.
 *
 * @example
 * ```ts
 * export @Required() class Profile { @Email() email!: string; }
 * ```
 */
export function Required(): Rule;
export function Required(...given: unknown[]): Rule {
  refuseBareUse('Required', given);
  if (given.length > 0)
    throw argumentError('Required takes no options. For a message or groups, use NotNull.');
  return createRule({ kind: 'required', code: CODE });
}

/** The shape under `Required`: it, and what its containers hold, must be there. */
function underRequired(build: Build, shape: Shape, requirement: Requirement): Shape {
  const { constraints, label } = shape;
  const presence = { ...shape.presence, isRequired: true };
  if (withRole(constraints, 'null').length > 0) return { ...shape, presence };
  const inner = { ...withRequiredContents(build, shape, requirement), presence };
  // A conditional one says when the value is required, which a class could not say in another way.
  const isSaid = presenceConstraints(constraints).some(
    ({ groups, condition }) =>
      groups.includes(Default) && (condition === undefined || requirement.isOnClass),
  );
  if (isSaid) return inner;
  const rule = presence.isNullable ? RequiredKey() : RequiredValue();
  const [use] = declarationsOf([rule], 'Required') as [ConstraintUse];
  const added = buildConstraint(build.settings, use, label, 'element', requirement);
  // It is about the container, even one that unwraps by default.
  return { ...inner, constraints: [{ ...added, unwrap: 'skip' }, ...constraints] };
}

function withRequiredContents(build: Build, shape: Shape, requirement: Requirement): Shape {
  const required = (item: Shape): Shape => underRequired(build, item, requirement);
  const checks = withImpliedContents(shape, requirement).map((check): Check => {
    if (check.kind === 'contents' && check.slot !== 'keys')
      return { ...check, item: required(check.item) };
    if (check.kind === 'tuple') return { ...check, lists: check.lists.map(required) };
    if (check.kind !== 'anyOf') return check;
    return {
      ...check,
      lists: check.lists.map((list) => withRequiredContents(build, list, requirement)),
    };
  });
  return sameList(checks, shape.checks, Object.is) ? shape : resolved(build, { ...shape, checks });
}

/** A list or a Map that has no rules on its items gets a place for them. */
function withImpliedContents(
  { namedType, checks, allowsAny, label }: Shape,
  { condition }: Requirement,
): readonly Check[] {
  const kind = namedType?.kind;
  const isOpen = checks.every(
    (check) => check.kind === 'type' || (check.kind === 'contents' && check.slot === 'keys'),
  );
  if (allowsAny || !isOpen || (kind !== 'array' && kind !== 'set' && kind !== 'map')) return checks;
  const slot = kind === 'map' ? 'values' : 'each';
  return [
    ...checks,
    { kind: 'contents', slot, item: shapeOf(`${label}[]`), condition, isImplied: true },
  ];
}
