import { display } from './display.js';
import { numberFormat } from './intl.js';

const SPECIFIER = /%(?:([1-9]\d?)\$)?([-+0,]{0,4})([1-9]\d{0,2})?(?:\.(\d{1,2}))?(.?)/gs;
const DURATION_UNITS = ['day', 'hour', 'minute', 'second', 'millisecond', 'nanosecond'];

interface Style {
  readonly locale: string;
  readonly flags: string;
  readonly precision: number | undefined;
}

/** printf, with the numbers of a locale. Throws if the pattern and the values do not fit. */
export function format(locale: string, pattern: unknown, values: readonly unknown[]): string {
  if (typeof pattern !== 'string') throw new TypeError('the pattern must be text');
  let next = 0;
  return pattern.replace(SPECIFIER, (specifier, ...groups: (string | undefined)[]) => {
    const [position, flags = '', width = '0', precision, conversion = ''] = groups;
    if (conversion === '%') return '%';
    if (conversion === 'n') return '\n';
    const index = position === undefined ? next++ : Number(position) - 1;
    if (index >= values.length) throw new TypeError(`${specifier} has no value`);
    const style = { locale, flags, precision: precision === undefined ? undefined : +precision };
    const text = convert(conversion.toLowerCase(), values[index], style);
    return pad(/[A-Z]/.test(conversion) ? text.toUpperCase() : text, flags, Number(width));
  });
}

function convert(conversion: string, value: unknown, style: Style): string {
  switch (conversion) {
    case 's':
      return display(value).slice(0, style.precision);
    case 'b':
      return String(value !== false && value !== null && value !== undefined);
    case 'd':
      return localNumber(wholeNumber(value), 0, style);
    case 'f':
      return localNumber(anyNumber(value), style.precision ?? 6, style);
    case 'e':
      return Number(anyNumber(value)).toExponential(style.precision ?? 6);
    case 'x':
      return wholeNumber(value).toString(16);
    case 'o':
      return wholeNumber(value).toString(8);
    default:
      throw new TypeError(`%${conversion} is not a conversion`);
  }
}

function wholeNumber(value: unknown): number | bigint {
  if (typeof value === 'bigint' || Number.isInteger(value)) return value as number | bigint;
  throw new TypeError('a whole number is needed');
}

function anyNumber(value: unknown): number | bigint | `${number}` {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  // Intl reads decimal text without rounding it to a float.
  const text = display(value);
  if (text.trim() !== '' && Number.isFinite(Number(text))) return text as `${number}`;
  throw new TypeError('a number is needed');
}

function localNumber(value: number | bigint | `${number}`, digits: number, style: Style): string {
  return numberFormat(style.locale, {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    useGrouping: style.flags.includes(','),
    signDisplay: style.flags.includes('+') ? 'always' : 'auto',
  }).format(value);
}

function pad(text: string, flags: string, width: number): string {
  if (flags.includes('-')) return text.padEnd(width);
  if (!flags.includes('0')) return text.padStart(width);
  const sign = /^[+−-]/.test(text) ? text.charAt(0) : '';
  return sign + text.slice(sign.length).padStart(width - sign.length, '0');
}

/** Days, hours, minutes, seconds, milliseconds and nanoseconds in words, without those of 0. */
export function formatDuration(locale: string, amounts: readonly unknown[]): string {
  const inWords = (amount: number | bigint, unit: string): string =>
    numberFormat(locale, { style: 'unit', unit, unitDisplay: 'long' }).format(amount);
  const parts = DURATION_UNITS.flatMap((unit, index) => {
    const amount = wholeNumber(amounts[index] ?? 0);
    return Number(amount) === 0 ? [] : [inWords(amount, unit)];
  });
  return parts.length === 0 ? inWords(0, 'second') : parts.join(' ');
}
