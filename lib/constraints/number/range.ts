import { builtIn } from '../../declare/define-constraint.js';
import { compareDecimals, type Money, type Numeric } from '../../formats/decimal.js';
import { Limit, limitedBy, type Bound } from './limit.js';

interface RangeAttributes {
  min?: Bound;
  max?: Bound;
}

const LARGEST_INT64 = 2n ** 63n - 1n;

/**
 * A numeric value must be from `min` to `max`.
 *
 * @example
 * ```ts
 * class Line { @Range({ min: 1, max: 99 }) quantity!: number; }
 * ```
 */
export const Range = builtIn<Numeric | Money, RangeAttributes>(() => ({
  name: 'Range',
  attributes: {
    min: { type: 'numeric', default: 0 },
    max: { type: 'numeric', default: LARGEST_INT64 },
  },
  messageVariant: ({ max }) => (max === LARGEST_INT64 ? 'min' : undefined),
  ...limitedBy<RangeAttributes>(({ min, max }) => {
    const [lower, upper] = [new Limit('min', min), new Limit('max', max)];
    if (compareDecimals(upper.exact, lower.exact) < 0) {
      throw new Error(`max (${max}) must not be less than min (${min}).`);
    }
    return [lower, upper];
  }),
}));
