import { isObject, textOf } from '../report/values.js';

/** An object of decimal.js, big.js, bignumber.js or the like, whose text is its exact value. */
export interface DecimalLike {
  toFixed(): string;
  toString(): string;
}

/** A number, a bigint, decimal text or a decimal object. */
export type Numeric = number | bigint | string | DecimalLike;

/** An amount in a currency, which is named by its ISO 4217 code. */
export interface Money {
  readonly amount: Numeric;
  readonly currency: string;
}

/** The value is sign × 0.digits × 10^magnitude. The exponent is never multiplied out. */
export interface Decimal {
  readonly sign: number;
  /** Without leading or trailing zeros; empty for zero and the infinities. */
  readonly digits: string;
  readonly magnitude: number;
  /** The digits after the point as written, trailing zeros included. */
  readonly scale: number;
}

export const NUMERIC_KINDS = ['number', 'bigint', 'string', 'object'] as const;

export const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
const ZERO_CODE = 48;

/** Exponents are cut to this, which keeps sums with them exact and finite. */
export const LARGEST_EXPONENT = 1e15;

function parseDecimal(text: string): Decimal | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (match === null) return undefined;
  const [, sign, whole = '', fraction = '', power = '0'] = match;
  const exponent = Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, Number(power)));
  const scale = fraction.length - exponent;
  const written = whole + fraction;
  let start = 0;
  let end = written.length;
  while (start < end && written.charCodeAt(start) === ZERO_CODE) start++;
  while (start < end && written.charCodeAt(end - 1) === ZERO_CODE) end--;
  if (start === end) return { sign: 0, digits: '', magnitude: 1 - scale, scale };
  return {
    sign: sign === '-' ? -1 : 1,
    digits: written.slice(start, end),
    magnitude: whole.length - start + exponent,
    scale,
  };
}

/** A number stands for its shortest decimal form. NaN and what is not numeric give `undefined`. */
export function decimalOf(value: unknown): Decimal | undefined {
  if (typeof value === 'string') return parseDecimal(value);
  if (typeof value !== 'number' && typeof value !== 'bigint' && !isDecimalLike(value)) {
    return undefined;
  }
  const text = textOf(value);
  if (text !== 'Infinity' && text !== '-Infinity') return parseDecimal(text);
  return { sign: text === 'Infinity' ? 1 : -1, digits: '', magnitude: Infinity, scale: 0 };
}

/** As `decimalOf`, but money stands for its amount. */
export function amountOf(value: unknown): Decimal | undefined {
  return decimalOf(isMoney(value) ? value.amount : value);
}

export function isMoney(value: unknown): value is Money {
  return isObject(value) && typeof value.currency === 'string' && 'amount' in value;
}

function isDecimalLike(value: unknown): boolean {
  return (
    isObject(value) &&
    typeof value.toFixed === 'function' &&
    Object.prototype.toString.call(value) !== '[object Number]'
  );
}

/** Negative, zero or positive, as `left` is less than, equal to or greater than `right`. */
export function compareDecimals(left: Decimal, right: Decimal): number {
  if (left.sign !== right.sign || left.sign === 0) return left.sign - right.sign;
  if (left.magnitude !== right.magnitude) {
    return left.magnitude > right.magnitude ? left.sign : -left.sign;
  }
  if (left.digits === right.digits) return 0;
  return left.digits > right.digits ? left.sign : -left.sign;
}

export function isWhole(decimal: Decimal | undefined): boolean {
  if (decimal === undefined || decimal.magnitude === Infinity) return false;
  return decimal.sign === 0 || decimal.digits.length <= decimal.magnitude;
}
