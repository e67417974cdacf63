import { defineConstraint, type Constraint } from '../../declare/define-constraint.js';
import { callbackError, ValidationError } from '../../report/errors.js';
import { isDate } from '../../report/values.js';
import type { NoAttributes } from '../attributes.js';
import { compareToNow, type Moment } from './moment.js';
import { zoneOffset } from './zone.js';

const PAST = -1;
const FUTURE = 1;

function relativeToNow(
  name: string,
  direction: number,
  admitsPresent: boolean,
): Constraint<Moment, NoAttributes> {
  return defineConstraint<Moment, NoAttributes>({
    name,
    attributes: {},
    kinds: ['date', 'string', 'object'],
    createCheck(_, { clock, timeZone, temporalTolerance }) {
      const zone = zoneOffset(timeZone);
      const leeway = -direction * temporalTolerance;
      return (value) => {
        const order = compareToNow(value, readClock(clock) + leeway, zone) * direction;
        return order > 0 || (admitsPresent && order === 0);
      };
    },
  });
}

function readClock(clock: () => Date): number {
  let now: unknown;
  try {
    now = clock();
  } catch (cause) {
    throw callbackError('The clock', cause);
  }
  const time = isDate(now) ? now.getTime() : NaN;
  if (!Number.isNaN(time)) return time;
  throw new ValidationError('CALLBACK_FAILED', 'The clock must return a valid Date.');
}

/** A date or time must be before now. */
export const Past = relativeToNow('Past', PAST, false);

/** A date or time must not be after now. */
export const PastOrPresent = relativeToNow('PastOrPresent', PAST, true);

/** A date or time must be after now. */
export const Future = relativeToNow('Future', FUTURE, false);

/** A date or time must not be before now. */
export const FutureOrPresent = relativeToNow('FutureOrPresent', FUTURE, true);
