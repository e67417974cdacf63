import { DAY, instantOf, zoneOffset } from './zone.js';

const MONTH_AND_DAY =
  '(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)';
const LEAP_YEAR = '(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)';
const HOUR_AND_MINUTE = '(?:[01]\\d|2[0-3]):[0-5]\\d';

const DATE = `(?:\\d\\d\\d\\d-${MONTH_AND_DAY}|${LEAP_YEAR}-02-29)`;
const TIME = `${HOUR_AND_MINUTE}(?::[0-5]\\d(?:\\.\\d{1,9})?)?`;
const OFFSET = `(?:Z|[+-]${HOUR_AND_MINUTE})`;

/** These match only days that the calendar has. */
export const ISO_DATE = new RegExp(`^${DATE}$`);
export const ISO_OFFSET_DATE_TIME = new RegExp(`^${DATE}T${TIME}${OFFSET}$`);
export const ISO_DATE_TIME = new RegExp(`^${DATE}T${TIME}${OFFSET}?$`);

export const DATE_LENGTH = 10;

/** The calendar repeats itself every 400 years. */
export const CALENDAR_CYCLE = 146_097 * DAY;

/** A date, as midnight UTC, or a date and time with an offset. */
export function parseIsoInstant(text: string): Date | undefined {
  if (text.length === DATE_LENGTH) return ISO_DATE.test(text) ? new Date(dayIn(text)) : undefined;
  if (!ISO_OFFSET_DATE_TIME.test(text)) return undefined;
  return new Date(dayIn(text) + timeOfDayIn(text) - (offsetIn(text) ?? 0));
}

/** As `parseIsoInstant`, but a date and time without an offset is read in the given zone. */
export function parseIsoDate(text: string, timeZone: string | undefined): Date | undefined {
  const instant = parseIsoInstant(text);
  if (instant !== undefined || !ISO_DATE_TIME.test(text)) return instant;
  return new Date(instantOf(dayIn(text) + timeOfDayIn(text), zoneOffset(timeZone)));
}

// The readers below take text that has matched one of the patterns, and give milliseconds.

export function dayIn(text: string): number {
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  return Date.UTC(year + 400, twoDigits(text, 5) - 1, twoDigits(text, 8)) - CALENDAR_CYCLE;
}

/** Digits finer than a millisecond are dropped. */
export function timeOfDayIn(text: string): number {
  let time = twoDigits(text, 11) * 3_600_000 + twoDigits(text, 14) * 60_000;
  if (text[16] !== ':') return time;
  time += twoDigits(text, 17) * 1000;
  if (text[19] !== '.') return time;
  for (let index = 20, worth = 100; index < text.length && worth >= 1; index++, worth /= 10) {
    const digit = text.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9) break;
    time += digit * worth;
  }
  return time;
}

export function offsetIn(text: string): number | undefined {
  const end = text.length;
  if (text[end - 1] === 'Z') return 0;
  const sign = text[end - 6];
  if (sign !== '+' && sign !== '-') return undefined;
  const minutes = twoDigits(text, end - 5) * 60 + twoDigits(text, end - 2);
  return minutes * (sign === '+' ? 60_000 : -60_000);
}

function twoDigits(text: string, index: number): number {
  return (text.charCodeAt(index) - 48) * 10 + text.charCodeAt(index + 1) - 48;
}
