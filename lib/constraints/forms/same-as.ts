import { builtIn } from '../../declare/define-constraint.js';
import { EVALUATION } from '../../engine/check/evaluate.js';
import { isObject } from '../../report/values.js';
import type { SiblingCode } from '../../resolve/context.js';
import { isSameAs, withParameterSiblings, withPropertySiblings } from './siblings.js';

/**
 * The value must equal another property of its object, or another parameter of its method.
 *
 * @example
 * ```ts
 * class Signup { @SameAs('password') confirmation!: string; }
 * ```
 */
export const SameAs = builtIn<unknown, { property: string }, 'property'>(() => ({
  role: 'sameAs',
  code: { ...EVALUATION, withPropertySiblings, withParameterSiblings } satisfies SiblingCode,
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
}));
