import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import type { Money, Numeric } from '../../formats/decimal.js';
import type { NoAttributes } from '../attributes.js';
import { Limit, limitedBy, type Side } from './limit.js';

function sign(
  name: string,
  side: Side,
  admitsZero: boolean,
): Constraint<Numeric | Money, NoAttributes> {
  return builtIn<Numeric | Money, NoAttributes>(() => ({
    name,
    attributes: {},
    ...limitedBy(() => [new Limit(side, 0, admitsZero)]),
  }));
}

/** A numeric value must be above 0. */
export const Positive = /* @__PURE__ */ sign('Positive', 'min', false);

/** A numeric value must be 0 or above. */
export const PositiveOrZero = /* @__PURE__ */ sign('PositiveOrZero', 'min', true);

/** A numeric value must be below 0. */
export const Negative = /* @__PURE__ */ sign('Negative', 'max', false);

/** A numeric value must be 0 or below. */
export const NegativeOrZero = /* @__PURE__ */ sign('NegativeOrZero', 'max', true);
