import {
  CALENDAR_CYCLE,
  DATE_LENGTH,
  dayIn,
  ISO_DATE,
  ISO_DATE_TIME,
  offsetIn,
  timeOfDayIn,
} from '../../formats/iso.js';
import { DAY, type ZoneOffset } from '../../formats/zone.js';
import { isDate, textOf } from '../../report/values.js';
import { temporalTypeOf, type TemporalLike } from './temporal.js';

/** A Date, ISO 8601 text, or a Temporal object other than a duration. */
export type Moment =
  | Date
  | string
  | TemporalLike<
      | 'Instant'
      | 'ZonedDateTime'
      | 'PlainDateTime'
      | 'PlainDate'
      | 'PlainTime'
      | 'PlainYearMonth'
      | 'PlainMonthDay'
    >;

const LONGEST_TEXT = 128;
const CALENDAR_NOTE = /\[!?u-ca=[\w-]+\]$/;
const ZONE_NOTE = /(?<=Z|[+-]\d\d:\d\d)\[!?[\w/+:-]+\]$/;
const LONG_YEAR = /^(?!-0{6})[+-]\d{6}(?=-|$)/;
const YEAR_OR_MONTH = /^(\d{4})(?:-(0[1-9]|1[0-2]))?$/;
const MONTH_AND_DAY = /^(?:--)?(\d\d)-(\d\d)$/;
const FINER_THAN_MILLISECONDS = /\.\d{3}0*[1-9]/;

/**
 * Negative, zero or positive, as the value is before, at or after `now` cut to the value's own
 * precision. NaN if the value is not a moment.
 */
export function compareToNow(value: unknown, now: number, zone: ZoneOffset): number {
  if (typeof value === 'string') return compareText(value, now, zone);
  if (isDate(value)) return value.getTime() - now;
  const type = temporalTypeOf(value);
  if (type === undefined) return NaN;
  const text = textOf(value);
  // The months of another calendar are written as one ISO day, which is not what they mean.
  const isPartial = type === 'Temporal.PlainYearMonth' || type === 'Temporal.PlainMonthDay';
  return isPartial && CALENDAR_NOTE.test(text) ? NaN : compareText(text, now, zone);
}

function compareText(written: string, now: number, zone: ZoneOffset): number {
  if (written.length > LONGEST_TEXT) return NaN;
  const text = written.endsWith(']')
    ? written.replace(CALENDAR_NOTE, '').replace(ZONE_NOTE, '')
    : written;
  if (text.length > DATE_LENGTH && ISO_DATE_TIME.test(text)) {
    const wallNow = now + (offsetIn(text) ?? zone(now));
    return dayIn(text) + timeOfDayIn(text) - wallNow || finerPart(text);
  }
  if (ISO_DATE.test(text)) return dayIn(text) - startOfDay(now + zone(now));
  return compareRareText(text, now, zone);
}

function compareRareText(text: string, now: number, zone: ZoneOffset): number {
  const [longYear] = LONG_YEAR.exec(text) ?? [];
  if (longYear !== undefined) {
    // Move the value and the present alike, to a year of four digits with the same calendar.
    const cycles = Math.floor(Number(longYear) / 400) - 5;
    const moved = `${Number(longYear) - cycles * 400}${text.slice(longYear.length)}`;
    const offset = zone(now);
    // A hundred cycles settle the order, and keep the present within the range of a Date.
    const shift = Math.max(-100, Math.min(100, cycles)) * CALENDAR_CYCLE;
    return compareText(moved, now - shift, () => offset);
  }

  const dateTime = `1970-01-01T${text}`;
  if (ISO_DATE_TIME.test(dateTime)) {
    const wallNow = now + (offsetIn(dateTime) ?? zone(now));
    return timeOfDayIn(dateTime) - (wallNow - startOfDay(wallNow)) || finerPart(text);
  }

  const today = new Date(now + zone(now));
  const thisMonth = today.getUTCMonth() + 1;
  const [, year, month = thisMonth] = YEAR_OR_MONTH.exec(text) ?? [];
  if (year !== undefined) return +year - today.getUTCFullYear() || +month - thisMonth;

  const [, ofMonth = '', day = ''] = MONTH_AND_DAY.exec(text) ?? [];
  if (!ISO_DATE.test(`2000-${ofMonth}-${day}`)) return NaN;
  return +ofMonth - thisMonth || +day - today.getUTCDate();
}

function startOfDay(time: number): number {
  return Math.floor(time / DAY) * DAY;
}

function finerPart(text: string): number {
  return FINER_THAN_MILLISECONDS.test(text) ? 1 : 0;
}
