import { decisiveFor } from '../../declare/decisive.js';
import { builtIn } from '../../declare/define-constraint.js';
import { decimalOf, isWhole, NUMERIC_KINDS, type Numeric } from '../../formats/decimal.js';
import type { NoAttributes } from '../attributes.js';
import { Limit } from './limit.js';

const LAST_PORT = 65_535;

function isInteger(value: unknown): boolean {
  if (typeof value === 'number') return Number.isInteger(value);
  return typeof value === 'bigint' || isWhole(decimalOf(value));
}

/** A numeric value must be a whole number. */
export const Integer = builtIn<Numeric, NoAttributes>(() => ({
  name: 'Integer',
  attributes: {},
  kinds: NUMERIC_KINDS,
  pure: true,
  createCheck: () => isInteger,
  // The first test is the quick one, and covers 32 bits.
  inline: (js, value) =>
    decisiveFor(
      'number',
      js`typeof ${value} === 'number' && ((${value} | 0) === ${value} || ${value} % 1 === 0)`,
    ),
  jsonSchema: (_, kind) => (kind === 'number' ? { type: 'integer' } : undefined),
}));

/** A numeric value must be a whole number from 0 to 65535. */
export const Port = builtIn<Numeric, NoAttributes>(() => ({
  name: 'Port',
  attributes: {},
  kinds: NUMERIC_KINDS,
  pure: true,
  createCheck() {
    const [lower, upper] = [new Limit('min', 0), new Limit('max', LAST_PORT)];
    return (value) => isInteger(value) && lower.admits(value) && upper.admits(value);
  },
  jsonSchema: (_, kind) =>
    kind === 'number' ? { type: 'integer', minimum: 0, maximum: LAST_PORT } : undefined,
}));
