import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import type { Money, Numeric } from '../../formats/decimal.js';
import { exclusiveVariant, INCLUSIVE } from '../attributes.js';
import { Limit, limitedBy, type Bound, type Side } from './limit.js';

interface BoundAttributes {
  value: Bound;
}

interface DecimalBoundAttributes extends BoundAttributes {
  inclusive?: boolean;
}

const VALUE = { type: 'numeric', required: true } as const;

function bound(name: string, side: Side): Constraint<Numeric | Money, BoundAttributes, 'value'> {
  return builtIn<Numeric | Money, BoundAttributes, 'value'>(() => ({
    name,
    mainAttribute: 'value',
    attributes: { value: VALUE },
    ...limitedBy<BoundAttributes>(({ value }) => [new Limit(side, value)]),
  }));
}

function decimalBound(
  name: string,
  side: Side,
): Constraint<Numeric | Money, DecimalBoundAttributes, 'value'> {
  return builtIn<Numeric | Money, DecimalBoundAttributes, 'value'>(() => ({
    name,
    mainAttribute: 'value',
    attributes: { value: VALUE, inclusive: INCLUSIVE },
    messageVariant: exclusiveVariant,
    ...limitedBy<DecimalBoundAttributes>(({ value, inclusive }) => [
      new Limit(side, value, inclusive),
    ]),
  }));
}

/** A numeric value must be at least `value`. */
export const Min = /* @__PURE__ */ bound('Min', 'min');

/** A numeric value must be at most `value`. */
export const Max = /* @__PURE__ */ bound('Max', 'max');

/** A numeric value must be at least `value`, or above it if `inclusive` is false. */
export const DecimalMin = /* @__PURE__ */ decimalBound('DecimalMin', 'min');

/** A numeric value must be at most `value`, or below it if `inclusive` is false. */
export const DecimalMax = /* @__PURE__ */ decimalBound('DecimalMax', 'max');
