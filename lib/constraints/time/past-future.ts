import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import { zoneOffset } from '../../formats/zone.js';
import type { NoAttributes } from '../attributes.js';
import { compareToNow, type Moment } from './moment.js';

const PAST = -1;
const FUTURE = 1;

function relativeToNow(
  name: string,
  direction: number,
  admitsPresent: boolean,
): Constraint<Moment, NoAttributes> {
  return builtIn<Moment, NoAttributes>(() => ({
    name,
    attributes: {},
    kinds: ['date', 'string', 'object'],
    createCheck(_, { clock, timeZone, temporalTolerance }) {
      const zone = zoneOffset(timeZone);
      const leeway = -direction * temporalTolerance;
      return (value) => {
        const order = compareToNow(value, clock().getTime() + leeway, zone) * direction;
        return order > 0 || (admitsPresent && order === 0);
      };
    },
  }));
}

/** A date or time must be before now. */
export const Past = /* @__PURE__ */ relativeToNow('Past', PAST, false);

/** A date or time must not be after now. */
export const PastOrPresent = /* @__PURE__ */ relativeToNow('PastOrPresent', PAST, true);

/** A date or time must be after now. */
export const Future = /* @__PURE__ */ relativeToNow('Future', FUTURE, false);

/** A date or time must not be before now. */
export const FutureOrPresent = /* @__PURE__ */ relativeToNow('FutureOrPresent', FUTURE, true);
