import { builtIn } from '../../declare/define-constraint.js';
import { amountOf, NUMERIC_KINDS, type Money, type Numeric } from '../../formats/decimal.js';
import { refuseNegative } from '../attributes.js';

/** A numeric value may have at most `integer` digits before the point and `fraction` after it. */
export const Digits = builtIn<Numeric | Money, { integer: number; fraction: number }>(() => ({
  name: 'Digits',
  attributes: {
    integer: { type: 'integer', required: true },
    fraction: { type: 'integer', required: true },
  },
  kinds: NUMERIC_KINDS,
  pure: true,
  createCheck({ integer, fraction }) {
    refuseNegative({ integer, fraction });
    // Floats tell all decimals of up to 15 digits apart, so these need no conversion to text.
    const quickLimit = integer > 0 && integer + fraction <= 15 ? Number(`1e${integer}`) : 0;
    const unit = Number(`1e${fraction}`);
    return (value) => {
      if (typeof value === 'number' && Math.abs(value) < quickLimit) {
        return Math.round(value * unit) / unit === value;
      }
      const amount = amountOf(value);
      return amount !== undefined && amount.magnitude <= integer && amount.scale <= fraction;
    };
  },
}));
