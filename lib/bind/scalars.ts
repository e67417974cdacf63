import { Refused } from '../engine/run/binding-marks.js';
import { DECIMAL_TEXT } from '../formats/decimal.js';
import { parseIsoDate, parseIsoInstant } from '../formats/iso.js';
import { isPlainObject, isWebFile, textOf } from '../report/values.js';
import type { ScalarKind } from '../shape/value-types.js';
import { conversionCode, unchanged, withInline, type Converter } from './converter.js';

const INTEGER = /^[+-]?\d+$/;
const BOOLEANS = new Map([
  ...['true', '1', 'on', 'yes'].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no'].map((word) => [word, false] as const),
]);

/** From here on JavaScript itself writes numbers with an exponent. */
const SCIENTIFIC = 1e21;
const EXACT_DIGITS = 15;
const SMALL_DIGITS = 9;
const ZERO = 48;

/** Past 2^53 a number has probably been rounded, unless it is a short one like 6.02e23. */
function checkedNumber(input: unknown, number: unknown = input): unknown {
  if (typeof number !== 'number' || !(Math.abs(number) > Number.MAX_SAFE_INTEGER)) return number;
  const isShort = Number.isFinite(number) && Number(number.toPrecision(EXACT_DIGITS)) === number;
  return isShort && Math.abs(number) >= SCIENTIFIC ? number : new Refused(input, 'unsafeInteger');
}

function numberFromText(input: string): unknown {
  const small = digitsValue(input);
  return small >= 0 ? small : decimalFromText(input);
}

function decimalFromText(input: string): unknown {
  const text = input.trim();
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

/** What RFC 3339 allows beyond ISO 8601's usual form, and offsets such as `+0200` or `+02`. */
const LOOSE_DATE_TIME =
  /^([\d-]{10})[ T]([\d:]{5,8})(?:[.,](\d{1,3})\d*)?(?:(Z)|([+-]\d\d)(?::?(\d\d))?)?$/i;

function inIsoForm(text: string): string {
  const [, day, time, fraction, utc, hours, minutes = '00'] = LOOSE_DATE_TIME.exec(text) ?? [];
  if (day === undefined) return text;
  const offset = utc ? 'Z' : hours ? `${hours}:${minutes}` : '';
  const iso = `${day}T${time}${fraction ? `.${fraction}` : ''}${offset}`;
  // A Date has no leap second, so the last second of a UTC day stands for it.
  const earlier = iso.replace(/(?<=T.{6})60/, '59');
  return earlier !== iso && parseIsoInstant(earlier)?.toISOString().includes('T23:59')
    ? earlier
    : iso;
}

function dateFromJson(input: unknown): unknown {
  if (typeof input === 'number') return new Refused(input, 'dateText');
  if (typeof input !== 'string') return input;
  return (
    parseIsoInstant(input) ?? parseIsoInstant(inIsoForm(input)) ?? new Refused(input, 'dateText')
  );
}

const numberFromJson = withInline(
  (input) => checkedNumber(input),
  ({ js }, value) => {
    const safe = Number.MAX_SAFE_INTEGER;
    return js`if (typeof ${value} === 'number' && (${value} > ${safe} || ${value} < ${-safe})) ${value} = ${checkedNumber}(${value});`;
  },
);

/** JSON has strings, numbers and booleans of its own, so only what it lacks is converted. */
export function jsonScalar(kind: ScalarKind): Converter | undefined {
  if (kind === 'number') return numberFromJson;
  return kind === 'bigint' ? bigintFromJson : kind === 'date' ? dateFromJson : undefined;
}

/** Nearly all numbers in a query are a few digits, which need no pattern. Otherwise -1. */
function digitsValue(text: string): number {
  if (text.length === 0 || text.length > SMALL_DIGITS) return -1;
  let number = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

function booleanFromText(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return BOOLEANS.get(text.trim().toLowerCase()) ?? new Refused(text, 'booleanText');
}

function dateFromText(input: string, timeZone: string | undefined): unknown {
  const instant = parseIsoInstant(input);
  if (instant !== undefined) return instant;
  // A space may stand before the offset, and a `+` that was not escaped arrives as one too.
  const text = input
    .trim()
    .replace(/ (?:Z|UTC)$/i, 'Z')
    .replace(/^(.{15}[\d:.,]+) (?:[ +]?|(-))(?=\d)/, (_, time, sign = '+') => `${time}${sign}`);
  return parseIsoDate(inIsoForm(text), timeZone) ?? new Refused(input, 'dateText');
}

export function textScalar(kind: ScalarKind, timeZone: string | undefined): Converter {
  const readers: Record<ScalarKind, (text: string) => unknown> = {
    string: (text) => text,
    number: numberFromText,
    bigint: (text) => bigintFromText(text.trim(), text),
    boolean: booleanFromText,
    date: (text) => dateFromText(text, timeZone),
  };
  const read = readers[kind];
  return withInline(
    (input) => (typeof input === 'string' ? read(input) : single(input)),
    ({ js }, value) => js`if (typeof ${value} === 'string') ${value} = ${read}(${value});
      else if (${value} !== undefined) ${value} = ${single}(${value});`,
  );
}

function single(input: unknown): unknown {
  return Array.isArray(input) && input.length > 1 ? new Refused(input, 'single') : input;
}

/** For choices of several kinds, as in an enum of strings and numbers. A string beats its look-alike. */
export function textChoice(choices: readonly unknown[]): Converter | undefined {
  const others = choices.filter((each) => each !== null && !choices.includes(textOf(each)));
  const byText = new Map<unknown, unknown>(others.map((each) => [textOf(each), each]));
  return byText.size === 0 ? undefined : (input) => byText.get(input) ?? input;
}

export function isBlank(input: unknown): boolean {
  if (typeof input !== 'string') return false;
  // Most text starts with a visible ASCII character.
  return input === '' || (!((input.charCodeAt(0) - 33) >>> 0 < 94) && input.trim() === '');
}

export function blankAs(standIn: undefined | null | '', convert: Converter = unchanged): Converter {
  return withInline(
    (input, depth, holder) => (isBlank(input) ? standIn : convert(input, depth, holder)),
    (program, value, site) => program.js`if (${isBlank}(${value})) ${value} = ${standIn};
      else {
        ${conversionCode(program, convert, value, site)}
      }`,
  );
}

/** Reads JSON out of a text. With `takesData`, a `Transform` may have done that already. */
export function jsonText(takesData: boolean): Converter {
  return (input) => {
    if (typeof input !== 'string') {
      if (takesData || input === null) return input;
      return new Refused(input, Array.isArray(input) && input.length > 1 ? 'single' : 'jsonText');
    }
    try {
      return JSON.parse(input) as unknown;
    } catch {
      return new Refused(input, 'jsonText');
    }
  };
}

/**
 * A file that multer has put on disk is a plain object, which JSON could imitate with any `path`.
 * A form cannot, since it has no numbers, and nothing can imitate bytes.
 */
export function uploadedFile(isForm: boolean): Converter {
  return (input) => {
    // This is how a browser sends a file input that was left empty.
    if (isWebFile(input))
      return isForm && input.size === 0 && input.name === '' ? undefined : input;
    const isImitation = !isForm && isPlainObject(input) && !ArrayBuffer.isView(input.buffer);
    return isImitation ? new Refused(input, 'file') : input;
  };
}
