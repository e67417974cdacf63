import type { Code, CodeTag, ConstraintTraits } from '../../declare/constraint-types.js';
import { decisiveFor } from '../../declare/decisive.js';
import {
  amountOf,
  compareDecimals,
  decimalOf,
  LARGEST_EXPONENT,
  NUMERIC_KINDS,
  type Decimal,
} from '../../formats/decimal.js';
import { textOf } from '../../report/values.js';

/** A bound as it is written in a rule. Text is exact where a number is not. */
export type Bound = number | bigint | string;

export type Side = 'min' | 'max';

/** A lower or upper limit that numeric values are held to, exactly. */
export class Limit {
  readonly exact: Decimal;
  readonly #direction: number;
  readonly #isInclusive: boolean;
  /** The float nearest to the bound. Rounding keeps order, so only this float needs a close look. */
  readonly #nearest: number;
  readonly #admitsNearest: boolean;

  constructor(side: Side, bound: Bound, isInclusive = true) {
    const exact = decimalOf(bound);
    if (exact === undefined || Math.abs(exact.scale) > LARGEST_EXPONENT / 2) {
      throw new Error(`The bound must be a number or decimal text, but is "${textOf(bound)}".`);
    }
    this.exact = exact;
    this.#direction = side === 'min' ? 1 : -1;
    this.#isInclusive = isInclusive;
    this.#nearest = Number(bound);
    this.#admitsNearest = this.#admitsExactly(this.#nearest);
  }

  admits(value: unknown): boolean {
    if (typeof value !== 'number' && typeof value !== 'bigint') return this.#admitsExactly(value);
    const float = Number(value);
    if (float !== this.#nearest) return (float - this.#nearest) * this.#direction > 0;
    return typeof value === 'number' ? this.#admitsNearest : this.#admitsExactly(value);
  }

  /** The comparison for a value that is known to be a number. */
  inline(js: CodeTag, value: Code): Code {
    const bound = this.#nearest;
    if (this.#direction > 0) {
      return this.#admitsNearest ? js`${value} >= ${bound}` : js`${value} > ${bound}`;
    }
    return this.#admitsNearest ? js`${value} <= ${bound}` : js`${value} < ${bound}`;
  }

  keywords(): Record<string, number> {
    if (!Number.isFinite(this.#nearest)) return {};
    const [inclusive, exclusive] =
      this.#direction > 0 ? ['minimum', 'exclusiveMinimum'] : ['maximum', 'exclusiveMaximum'];
    return { [this.#admitsNearest ? inclusive : exclusive]: this.#nearest };
  }

  #admitsExactly(value: unknown): boolean {
    const amount = amountOf(value);
    if (amount === undefined) return false;
    const order = compareDecimals(amount, this.exact) * this.#direction;
    return order > 0 || (order === 0 && this.#isInclusive);
  }
}

type LimitTraits<Given> = Pick<
  ConstraintTraits<unknown, Given>,
  'kinds' | 'pure' | 'createCheck' | 'inline' | 'jsonSchema'
>;

/** The check, inline form and JSON Schema of a constraint that is one limit, or two. */
export function limitedBy<Given>(
  limitsOf: (attributes: Required<Given>) => readonly [Limit, Limit?],
): LimitTraits<Given> {
  return {
    kinds: NUMERIC_KINDS,
    pure: true,
    createCheck(attributes) {
      const [first, second] = limitsOf(attributes);
      return (value) => first.admits(value) && (second === undefined || second.admits(value));
    },
    inline(js, value, attributes) {
      const [first, second] = limitsOf(attributes);
      const test = js`typeof ${value} === 'number' && ${first.inline(js, value)}`;
      return decisiveFor('number', second ? js`${test} && ${second.inline(js, value)}` : test);
    },
    jsonSchema(attributes, kind) {
      if (kind === 'string' || kind === 'object') return undefined;
      const [first, second] = limitsOf(attributes);
      return { ...first.keywords(), ...second?.keywords() };
    },
  };
}
