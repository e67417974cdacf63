import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { FutureOrPresent, IsoDate, Type } from 'validate-on-call';
import { SEEDED } from '../constraints/support.js';
import { onBothBackEnds } from '../support/back-ends.js';

const two = (max: number, min = 0) => fc.integer({ min, max }).map((n) => `${n}`.padStart(2, '0'));
const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(''));
const sign = fc.constantFrom('+', '-');
const spellings = fc.tuple(
  joined(
    joined('20', two(99), '-', two(12, 1), '-', two(28, 1), fc.constantFrom('T', 't', ' ')),
    joined(two(23), ':', two(59)),
    fc.oneof(joined(), joined(':', two(59), fc.stringMatching(/^(?:[.,]\d{1,9})?$/))),
  ),
  fc.oneof(
    fc.constantFrom('Z', 'z'),
    joined(sign, two(23)),
    joined(sign, two(23), fc.constantFrom('', ':'), two(59)),
  ),
);

onBothBackEnds('binding a Date', ({ validator, create }) => {
  const rules = [Type(Date)];
  const read = (input: string, source: string) => {
    const { value, violations } = validator.bind(rules, input, { source });
    return violations.length === 0 ? value.toISOString() : 'refused';
  };

  test('reads the instant that Temporal reads, also from a query that is not escaped', () => {
    fc.assert(
      fc.property(spellings, ([time, offset]) => {
        const { epochMilliseconds } = Temporal.Instant.from(time + offset);
        const texts = [time + offset, `${time} ${offset}`].flatMap((text) => [
          text,
          new URLSearchParams(`at=${text}`).get('at'),
        ]);
        const found = [read(time + offset, 'json'), ...texts.map((text) => read(text, 'text'))];
        expect(found).toEqual(Array(5).fill(new Date(epochMilliseconds).toISOString()));
      }),
      SEEDED,
    );
  });

  test.each([
    ['2031-05-14 10:00:00 +0200', 'text', '2031-05-14T08:00:00.000Z'],
    ['2031-05-14 10:00:00 UTC', 'text', '2031-05-14T10:00:00.000Z'],
    ['2031-05-14t10:00:00z', 'json', '2031-05-14T10:00:00.000Z'],
    ['2031-05-14T10:00:00.123999999999Z', 'json', '2031-05-14T10:00:00.123Z'],
    ['1990-12-31T15:59:60-08:00', 'json', '1990-12-31T23:59:59.000Z'],
    ['1990-12-31T15:59:60Z', 'json', 'refused'],
    ['2031-05-14 10:00:00 +0200', 'json', 'refused'],
    ['2031-05-14t10:00:00', 'json', 'refused'],
    ...[
      '2031-05-14 +0200',
      '2031-05-14 UTC',
      '2031-05-14 10:00.5Z',
      '2031-05-14 10:00:00.Z',
      '2031-05-14 10:00:00Z +0200',
      '2031-05-14 10:00:00 +-0200',
      '2031-05-14 10:00:00 +2400',
      '2031-05-14 10:00:00 +020',
      '2031-05-14 10:00:00 CET',
      '2031-02-30 10:00:00 +0200',
    ].map((text) => [text, 'text', 'refused']),
  ])('%s in %s is %s', (text, source, expected) => {
    expect(read(text, source)).toBe(expected);
  });

  test("today's date is the past as a Date, and the present as a text", () => {
    const atNoon = create({ clock: () => new Date('2031-05-14T12:00:00Z'), timeZone: 'UTC' });
    class AsDate {
      @FutureOrPresent() @Type(Date) day: Date;
    }
    class AsText {
      @FutureOrPresent() @IsoDate() day: string;
    }
    for (const source of ['json', 'text']) {
      const passes = (type) => (day) =>
        atNoon.bind(type, { day }, { source }).violations.length === 0;
      const days = ['2031-05-13', '2031-05-14', '2031-05-15'];
      expect(days.map(passes(AsDate))).toEqual([false, false, true]);
      expect(days.map(passes(AsText))).toEqual([false, true, true]);
    }
  });
});
