import { DECIMAL_TEXT } from '../constraints/number/decimal.js';
import { parseIsoDate, parseIsoInstant } from '../constraints/time/iso.js';
import { Refused } from '../engine/run/binding-marks.js';
import { textOf } from '../report/values.js';

/** Converts input that is not `undefined`. What it cannot read it leaves for validation to refuse. */
export type Converter = (input: unknown, depth: number) => unknown;

export const unchanged: Converter = (input) => input;

export type ScalarKind = 'string' | 'number' | 'boolean' | 'bigint' | 'date';

const INTEGER = /^[+-]?\d+$/;
const BOOLEANS = new Map([
  ...['true', '1', 'on', 'yes'].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no'].map((word) => [word, false] as const),
]);

/** From here on JavaScript itself writes numbers with an exponent. */
const SCIENTIFIC = 1e21;
const EXACT_DIGITS = 15;

/** Past 2^53 a number has probably been rounded, unless it is a short one like 6.02e23. */
function checkedNumber(input: unknown, number: unknown = input): unknown {
  if (typeof number !== 'number' || !(Math.abs(number) > Number.MAX_SAFE_INTEGER)) return number;
  const isShort = Number.isFinite(number) && Number(number.toPrecision(EXACT_DIGITS)) === number;
  return isShort && Math.abs(number) >= SCIENTIFIC ? number : new Refused(input, 'unsafeInteger');
}

function numberFromText(text: string, input: string): unknown {
  if (!DECIMAL_TEXT.test(text)) return new Refused(input, 'numberText');
  const number = Number(text);
  if (INTEGER.test(text) && !Number.isSafeInteger(number))
    return new Refused(input, 'unsafeInteger');
  return checkedNumber(input, number);
}

function bigintFromText(text: string, input: string = text): unknown {
  return INTEGER.test(text) ? BigInt(text) : new Refused(input, 'bigintText');
}

function bigintFromJson(input: unknown): unknown {
  if (typeof input === 'string') return bigintFromText(input);
  if (typeof input !== 'number') return input;
  if (Number.isSafeInteger(input)) return BigInt(input);
  return new Refused(input, Number.isInteger(input) ? 'unsafeInteger' : 'bigintText');
}

/** Databases and other languages write a space for the `T`, and offsets as `+0200` or `+02`. */
function inIsoForm(text: string): string {
  const [, day, time, hours, minutes = '00'] =
    /^([\d-]{10})[ T]([\d:.]{5,18}Z?)(?:([+-]\d\d)(?::?(\d\d))?)?$/.exec(text) ?? [];
  if (day === undefined) return text;
  return `${day}T${time}${hours === undefined ? '' : `${hours}:${minutes}`}`;
}

function dateFromJson(input: unknown): unknown {
  if (typeof input === 'number') return new Refused(input, 'dateText');
  if (typeof input !== 'string') return input;
  return (
    parseIsoInstant(input) ?? parseIsoInstant(inIsoForm(input)) ?? new Refused(input, 'dateText')
  );
}

export const numberFromJson: Converter = (input) => checkedNumber(input);

/** JSON has strings, numbers and booleans of its own, so only what it lacks is converted. */
export function jsonScalar(kind: ScalarKind): Converter | undefined {
  if (kind === 'number') return numberFromJson;
  return kind === 'bigint' ? bigintFromJson : kind === 'date' ? dateFromJson : undefined;
}

export function textScalar(kind: ScalarKind, timeZone: string | undefined): Converter {
  const readers: Record<ScalarKind, (trimmed: string, input: string) => unknown> = {
    string: (_, input) => input,
    number: numberFromText,
    bigint: bigintFromText,
    boolean: (text, input) => BOOLEANS.get(text.toLowerCase()) ?? new Refused(input, 'booleanText'),
    // The `+` of an offset that was not escaped arrives as a space.
    date: (text, input) =>
      parseIsoDate(inIsoForm(text.replace(/(?<=^.{15,29}) (?=\d\d(?::?\d\d)?$)/, '+')), timeZone) ??
      new Refused(input, 'dateText'),
  };
  const read = readers[kind];
  return (input) => {
    if (typeof input === 'string') return read(input.trim(), input);
    return Array.isArray(input) && input.length > 1 ? new Refused(input, 'single') : input;
  };
}

/** For choices of several kinds, as in an enum of strings and numbers. A string beats its look-alike. */
export function textChoice(choices: readonly unknown[]): Converter | undefined {
  const others = choices.filter((each) => each !== null && !choices.includes(textOf(each)));
  const byText = new Map<unknown, unknown>(others.map((each) => [textOf(each), each]));
  return byText.size === 0 ? undefined : (input) => byText.get(input) ?? input;
}

export function isBlank(input: unknown): boolean {
  return typeof input === 'string' && input.trim() === '';
}
