import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import {
  createValidator,
  DurationMax,
  DurationMin,
  Future,
  FutureOrPresent,
  IsoDate,
  IsoDateTime,
  Past,
  PastOrPresent,
  Type,
  ValidationError,
} from 'validate-on-call';
import { holderOf, passes, SEEDED, verdicts, words } from './support.js';

const NOW = new Date('2024-12-31T23:30:00Z');
const clock = () => NOW;

function tenseIn(options) {
  const checks = [Past, PastOrPresent, FutureOrPresent, Future].map((rule) =>
    passes(rule(), { clock, ...options }),
  );
  const tenses = {
    '1100': 'past',
    '0110': 'present',
    '0011': 'future',
    '0000': 'refused',
    '1111': 'both',
  };
  return (value) => tenses[checks.map((check) => Number(check(value))).join('')];
}

describe('at half past midnight on New Year in Paris', () => {
  const TEXTS = {
    past: `2024 2024-12 2024-12-31 2025-01-01T00:29:59.999999999 2025-01-01T00:30+02:00 00:29
      23:29Z 0001-01-01 -000001-01-01T00:00Z`,
    present: `2025 2025-01 2025-01-01 2025-01-01T00:30 2024-12-31T23:30:00.000000Z 00:30:00 23:30Z
      --01-01 2025-01-01T08:30+09:00[Asia/Tokyo] +002025-01-01`,
    future: `2026 2025-02 2025-01-02 2024-12-31T23:30:00.000000001Z 2024-12-31T23:30-00:01 00:31
      --02-29 +275760-09-13T00:00:00.000Z +999999-01`,
    refused: `2023-02-29 2024-13 03/04/2024 24:00 --02-30 2024-01-01T10:00[Europe/Paris] 20240101
      2024-01-01T10:00:60Z -000000-01-01 yesterday`,
  };

  test.each(Object.entries(TEXTS))('text is %s at its own precision', (wanted, texts) => {
    const tense = tenseIn({ timeZone: 'Europe/Paris' });
    expect(words(texts).filter((text) => tense(text) !== wanted)).toEqual([]);
  });

  test('each Temporal type is compared at its own precision', () => {
    const now = Temporal.ZonedDateTime.from('2025-01-01T00:30[Europe/Paris]');
    const tense = tenseIn({ timeZone: 'Europe/Paris' });
    const today = now.toPlainDate();
    for (const [value, step] of [
      [now, { nanoseconds: 1 }],
      [now.toInstant(), { nanoseconds: 1 }],
      [now.toPlainDateTime(), { nanoseconds: 1 }],
      [now.toPlainTime(), { nanoseconds: 1 }],
      [today, { days: 1 }],
      [today.withCalendar('gregory'), { days: 1 }],
      [today.toPlainYearMonth(), { months: 1 }],
    ] as const) {
      expect([value.subtract(step), value, value.add(step)].map(tense)).toEqual([
        'past',
        'present',
        'future',
      ]);
    }
    expect(tense(today.toPlainMonthDay())).toBe('present');
  });

  test('the time zone decides which day it is', () => {
    const zones = ['UTC', '+01:00', '-05:00', 'Asia/Kathmandu'];
    expect(zones.map((timeZone) => tenseIn({ timeZone })('2025-01-01'))).toEqual([
      'future',
      'present',
      'future',
      'present',
    ]);
  });
});

test('a Date is compared to the millisecond, and an invalid one is refused', () => {
  const dates = [-1, 0, 1, NaN].map((shift) => new Date(+NOW + shift));
  expect(dates.map(tenseIn({}))).toEqual(['past', 'present', 'future', 'refused']);
});

test('the tolerance only loosens', () => {
  const dates = [-1001, -999, 999, 1001].map((shift) => new Date(+NOW + shift));
  expect(dates.map(tenseIn({ temporalTolerance: 1000 }))).toEqual([
    'past',
    'both',
    'both',
    'future',
  ]);
});

test('the clock is read at each check', () => {
  let now = 0;
  const isPast = passes(Past(), { clock: () => new Date(now) });
  expect(isPast(new Date(5))).toBe(false);
  now = 10;
  expect(isPast(new Date(5))).toBe(true);
});

test.each([
  ['throws', { clock: () => JSON.parse('') }, /clock threw/],
  ['gives no Date', { clock: Date.now }, /valid Date/],
  ['is in no zone', { timeZone: 'Mars/Olympus' }, /Mars\/Olympus/],
])('a clock that %s is an error', (_, options, message) => {
  const run = () => passes(Past(), options)(NOW);
  expect(run).toThrow(ValidationError);
  expect(run).toThrow(message);
});

verdicts(
  'IsoDate takes only days of the calendar',
  IsoDate(),
  words('2024-02-29 2000-02-29 0000-02-29 9999-12-31'),
  [
    ...words('1900-02-29 2023-02-29 2024-04-31 2024-00-01 2024-1-1 2024-01-01T00:00Z'),
    '2024-01-01\n',
    NOW,
  ],
);
verdicts(
  'IsoDateTime wants an offset',
  IsoDateTime(),
  words('2024-02-29T23:59:59Z 2024-01-01T00:00+05:45 2024-01-01T00:00:00.123456789-00:00'),
  [
    ...words(
      '2024-01-01 2024-01-01T00:00:00 2023-02-29T00:00Z 2024-01-01T24:00Z 2024-01-01T00:00+24:00',
    ),
    '2024-01-01 00:00Z',
  ],
);
verdicts(
  'IsoDateTime can do without an offset',
  IsoDateTime({ requireOffset: false }),
  ['2024-01-01T00:00', '2024-01-01T00:00Z'],
  ['2024-01-01', '2024-01-01T00'],
);

const dateLike = fc.stringMatching(
  /^(00|19|20)[0-9]{2}-(0[0-9]|1[0-3])-(0[01]|2[89]|3[0-2])(T(0[0-3]|2[34]):[0-6]0(:[0-5]9(\.[0-9]{1,9})?)?(Z|[+-][01][0-4]:[03]0)?)?$/,
);

function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

describe('reading dates', () => {
  const timeZone = 'America/New_York';
  const Holder = holderOf(Type(Date));
  const validator = createValidator({ timeZone });
  const bound = (value) => {
    const result = validator.bind(Holder, { value }, { source: 'text' });
    return result.violations.length === 0 ? +result.value.value : undefined;
  };
  const byTemporal = (text) => {
    if (!text.includes('T')) return Temporal.Instant.from(`${text}T00:00Z`).epochMilliseconds;
    if (/(Z|[+-]..:..)$/.test(text)) return Temporal.Instant.from(text).epochMilliseconds;
    return Temporal.PlainDateTime.from(text).toZonedDateTime(timeZone).epochMilliseconds;
  };

  test('agrees with Temporal', () => {
    const examples = words('2024-03-10T02:30 2024-03-10T03:30 2024-11-03T01:30').map((text) => [
      text,
    ]);
    fc.assert(
      fc.property(dateLike, (text) => {
        expect(bound(text)).toBe(attempt(() => byTemporal(text)));
      }),
      { ...SEEDED, examples },
    );
  });

  test('gives a verdict for any text', () => {
    const tense = tenseIn({ timeZone });
    const scraps = fc.string({
      unit: fc.constantFrom(...words('2024 01 00 - -- + : T Z . [ ] u-ca=x')),
    });
    fc.assert(
      fc.property(fc.oneof(dateLike, scraps), (text) =>
        ['past', 'present', 'future', 'refused'].includes(tense(text)),
      ),
      SEEDED,
    );
  });
});

verdicts(
  'a duration is milliseconds, text or a Temporal.Duration',
  DurationMin({ hours: 1, minutes: 30 }),
  [
    5_400_000,
    5_400_000n,
    ...words('PT1H30M PT1.5H PT90M P1W P0Y0M1D PT2H-30M'),
    Temporal.Duration.from({ days: 1 }),
  ],
  [5_399_999.999, NaN, Infinity, ...words('PT1H29M59.999999999S -PT2H P PT P1DT 5400000 PT1.5H1M')],
);
verdicts(
  'a duration is exact to the nanosecond',
  DurationMax({ nanos: 100, inclusive: false }),
  [0.000099, 'PT0.000000099S', '-P1D'],
  [0.0001, 'PT0.0000001S'],
);
verdicts(
  'months and years have no length to compare',
  DurationMin(),
  ['PT0S'],
  ['P1M', 'P1Y', Temporal.Duration.from({ months: 1 })],
);

test('durations agree with Temporal', () => {
  const part = fc.nat(100_000);
  const parts = fc.record({ days: part, hours: part, minutes: part, seconds: part });
  fc.assert(
    fc.property(parts, fc.nat(), (whole, nanos) => {
      const duration = Temporal.Duration.from({ ...whole, nanoseconds: nanos });
      const reaches = (more) => passes(DurationMin({ ...whole, nanos: nanos + more }))(duration);
      expect([reaches(0), reaches(1)]).toEqual([true, false]);
    }),
    SEEDED,
  );
});

test('no text is both a longer and a shorter duration than zero, and none throws', () => {
  const [longer, shorter] = [passes(DurationMin()), passes(DurationMax({ inclusive: false }))];
  const scraps = fc.string({
    unit: fc.constantFrom(...words('T T 1 0 - + . , 1D 1H 1M 1S W S Y')),
  });
  fc.assert(
    fc.property(scraps, (text) => !(longer(`P${text}`) && shorter(`P${text}`))),
    SEEDED,
  );
});
