import type { ConstraintContext } from '../../declare/constraint-types.js';
import { defineConstraint, withRole } from '../../declare/define-constraint.js';
import { isObject } from '../../report/values.js';
import { hasEqualObjects } from '../size/equality.js';

/** `name` is what the message calls the sibling. `null` and absence are the same. */
export function isSameAs(
  value: unknown,
  sibling: unknown,
  name: string,
  context: ConstraintContext<unknown>,
): boolean {
  if ((value ?? null) === (sibling ?? null)) return true;
  if (isObject(value) && isObject(sibling) && hasEqualObjects([value, sibling])) return true;
  context.addMessageParameter('value', name);
  return false;
}

/**
 * The value must equal another property of its object, or another parameter of its method.
 *
 * @example
 * ```ts
 * class Signup { @SameAs('password') confirmation!: string; }
 * ```
 */
export const SameAs = defineConstraint<unknown, { property: string }, 'property'>({
  ...withRole('sameAs'),
  name: 'SameAs',
  mainAttribute: 'property',
  attributes: { property: { type: 'text', required: true } },
  acceptsNull: true,
  // What equals its sibling has the sibling's type.
  checksType: true,
  isValid(value, context) {
    const { holder, attributes } = context;
    const sibling = isObject(holder) ? holder[attributes.property] : undefined;
    return isSameAs(value, sibling, attributes.property, context);
  },
});
