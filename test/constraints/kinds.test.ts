import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { NotNull } from 'validate-on-call';
import * as ids from 'validate-on-call/ids';
import { en } from 'validate-on-call/locales';
import * as builtIns from '../../lib/constraints/index.js';
import { OPEN_ENDED, SAMPLES } from './samples.js';
import { passes, SEEDED } from './support.js';

const NAMES = Object.keys({ ...builtIns, ...ids }).sort();
const EPOCH = Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO('UTC');

class Lookalike {
  length = 1;
  size = 1;
  valueOf() {
    return 1;
  }
  toString() {
    return '1';
  }
}

const FIXED = {
  record: [
    Object.create(null),
    { length: 1 },
    { toString: 1, valueOf: 1 },
    { toFixed: 'x' },
    { year: 2000, month: 1, day: 1 },
    { epochMilliseconds: 0 },
    { amount: 1 },
    { amount: [1], currency: 'EUR' },
  ],
  array: [[1], ['a@example.com'], ['2000-01-01'], new Array(1e9)],
  moment: [EPOCH, EPOCH.toInstant(), EPOCH.toPlainDate(), EPOCH.toPlainTime()],
  duration: [Temporal.Duration.from('PT1S'), Temporal.Duration.from('-P1M')],
  other: [
    Symbol('1'),
    () => 1,
    Lookalike,
    new Lookalike(),
    /1/,
    new Error('1'),
    Object(1),
    Object('1'),
    Object(true),
    Object(1n),
    new WeakMap(),
    new ArrayBuffer(1),
    new DataView(new ArrayBuffer(1)),
    new URL('http://example.com'),
    [1].values(),
    ...[Date, Map, Set, Number].map((type) => Object.create(type.prototype)),
  ],
};

const anything = fc.anything({
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  maxDepth: 2,
});

const RANDOM = {
  text: fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.double().map(String)),
  number: fc.oneof(fc.double(), fc.integer()),
  bigint: fc.bigInt(),
  boolean: fc.boolean(),
  date: fc.date(),
  decimal: fc.double().map((number) => new Decimal(number)),
  money: fc.record({ amount: fc.double(), currency: fc.constantFrom('EUR', '') }),
  array: fc.array(anything, { maxLength: 3 }),
  bytes: fc.uint8Array(),
  set: fc.array(anything, { maxLength: 3 }).map((items) => new Set(items)),
  map: fc.array(fc.tuple(anything, anything), { maxLength: 3 }).map((pairs) => new Map(pairs)),
  record: fc.dictionary(fc.string(), anything, { maxKeys: 3 }),
};

const sorted = fc.oneof(
  ...Object.entries(RANDOM).map(([sort, values]) => values.map((value) => ({ sort, value }))),
);

describe.each(SAMPLES)('$name', ({ name, rule, sorts }) => {
  test('throws for no value, and passes none of a kind that it does not support', () => {
    const isValid = passes(rule);
    const fits = ({ sort, value }) => !isValid(value) || sorts.includes(sort);
    for (const [sort, values] of Object.entries(FIXED)) {
      expect(values.filter((value) => !fits({ sort, value }))).toEqual([]);
    }
    fc.assert(fc.property(sorted, fits), SEEDED);
  });

  test('treats null and undefined alike', () => {
    const wanted = name !== 'NotEmpty' && name !== 'NotBlank';
    expect([null, undefined].map(passes(rule))).toEqual([wanted, wanted]);
  });
});

test('NotNull passes every value but null and undefined', () => {
  const isValid = passes(NotNull());
  expect([null, undefined].map(isValid)).toEqual([false, false]);
  fc.assert(
    fc.property(sorted, ({ value }) => isValid(value)),
    SEEDED,
  );
});

test('no built-in is left out of these tests', () => {
  expect([...SAMPLES.map(({ name }) => name), ...OPEN_ENDED].sort()).toEqual(NAMES);
});

test('the reference lists every built-in with its message', () => {
  const rows = readFileSync('docs/reference/constraints.md', 'utf8').split('\n');
  const missing = NAMES.filter((name) => {
    const key = { MatchesAsync: 'Matches', CodePointLength: 'Length' }[name] ?? name;
    const message = en[`${key}.message`]
      .replace(/\{\w+\|.*?other=(.*?)\}/g, '$1')
      .replace(/\$\{formatter.*\}/, '…');
    return !rows.some((row) => row.startsWith(`| \`${name}\``) && row.includes(message));
  });
  expect(missing).toEqual([]);
});
