import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import { textOf } from '../../report/values.js';
import { exclusiveVariant, INCLUSIVE } from '../attributes.js';
import { Limit, type Side } from '../number/limit.js';
import { NANOSECONDS_IN, parseDuration } from './parse-duration.js';
import { temporalTypeOf, type TemporalLike } from './temporal.js';

/** Milliseconds, ISO 8601 text or a Temporal.Duration. */
export type Duration = number | bigint | string | TemporalLike<'Duration'>;

type Unit = 'days' | 'hours' | 'minutes' | 'seconds' | 'millis' | 'nanos';

type DurationAttributes = Partial<Record<Unit, number>> & { inclusive?: boolean };

const PART = { type: 'integer', default: 0 } as const;

function durationBound(name: string, side: Side): Constraint<Duration, DurationAttributes> {
  return builtIn<Duration, DurationAttributes>(() => ({
    name,
    attributes: {
      days: PART,
      hours: PART,
      minutes: PART,
      seconds: PART,
      millis: PART,
      nanos: PART,
      inclusive: INCLUSIVE,
    },
    kinds: ['number', 'bigint', 'string', 'object'],
    messageVariant: exclusiveVariant,
    pure: true,
    createCheck(attributes) {
      let bound = 0n;
      for (const [unit, worth] of Object.entries(NANOSECONDS_IN)) {
        bound += BigInt(attributes[unit as Unit]) * worth;
      }
      const inNanoseconds = new Limit(side, bound, attributes.inclusive);
      const inMilliseconds = new Limit(side, `${bound}e-6`, attributes.inclusive);
      return (value) => {
        if (typeof value === 'bigint' || Number.isFinite(value))
          return inMilliseconds.admits(value);
        const isText = typeof value === 'string' || temporalTypeOf(value) === 'Temporal.Duration';
        return isText && inNanoseconds.admits(parseDuration(textOf(value)));
      };
    },
  }));
}

/** A duration must be at least the sum of the given parts. */
export const DurationMin = /* @__PURE__ */ durationBound('DurationMin', 'min');

/** A duration must be at most the sum of the given parts. */
export const DurationMax = /* @__PURE__ */ durationBound('DurationMax', 'max');
