import { ValidationError } from '../report/errors.js';
import { memo } from '../report/memo.js';

/** How many milliseconds the clocks of a zone are ahead of UTC at an instant. */
export type ZoneOffset = (instant: number) => number;

export const DAY = 86_400_000;

const FIXED_ZONE = /^(?:Z|UTC|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)$/;
const WRITTEN_OFFSET = /([+−-])(\d\d)(?::?(\d\d))?(?::(\d\d))?$/;

const zones = new Map<string, ZoneOffset>();

const systemOffset: ZoneOffset = (instant) => new Date(instant).getTimezoneOffset() * -60_000;

/** Takes an IANA name, an offset such as `+02:00`, or `undefined` for the system's zone. */
export function zoneOffset(timeZone: string | undefined): ZoneOffset {
  if (timeZone === undefined) return systemOffset;
  return memo(zones, timeZone, () => {
    const fixed = FIXED_ZONE.test(timeZone) ? offsetIn(timeZone) : undefined;
    return fixed === undefined ? namedZone(timeZone) : () => fixed;
  });
}

/**
 * The instant at which a zone's clocks show this time. As with Date, a time that occurs twice is
 * the first one, and one that the clocks skip is read with the offset from before the change.
 */
export function instantOf(wallTime: number, offsetAt: ZoneOffset): number {
  const before = offsetAt(wallTime - DAY);
  if (offsetAt(wallTime - before) === before) return wallTime - before;
  const after = offsetAt(wallTime + DAY);
  return wallTime - (offsetAt(wallTime - after) === after ? after : before);
}

function namedZone(timeZone: string): ZoneOffset {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  } catch (cause) {
    const text = `The option timeZone must be a name such as Europe/Paris or an offset such as +02:00, not ${timeZone}.`;
    throw new ValidationError('INVALID_OPTION', text, { cause });
  }
  // Intl is slow, and "now" is asked for many times in the same second.
  let knownSecond = NaN;
  let offset = 0;
  return (instant) => {
    const second = Math.floor(instant / 1000);
    if (second !== knownSecond) {
      offset = offsetIn(format.format(instant));
      knownSecond = second;
    }
    return offset;
  };
}

function offsetIn(text: string): number {
  const [, sign = '+', hours = 0, minutes = 0, seconds = 0] = WRITTEN_OFFSET.exec(text) ?? [];
  return (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds);
}
