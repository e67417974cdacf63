import { expect, test } from '@jest/globals';
import {
  Each,
  IfPresent,
  Keys,
  Min,
  NotNull,
  Size,
  Transform,
  Type,
  Values,
} from 'validate-on-call';
import { onBothBackEnds, summary } from '../support/back-ends.js';

onBothBackEnds('binding one value', ({ validator, create }) => {
  const read = (rules, input, source, by = validator) => {
    const { value, violations } = by.bind([IfPresent(), ...rules], input, { source });
    return violations.length === 0 ? value : violations.map(({ message }) => message).join();
  };
  const utc = (text) => new Date(`${text}Z`);

  test.each([
    ...['true', 'TRUE', '1', 'on', ' On ', 'yes'].map((text) => [Boolean, text, true]),
    ...['false', 'False', '0', 'off', 'no'].map((text) => [Boolean, text, false]),
    [Number, ' 42 ', 42],
    [Number, '-1.5e2', -150],
    [Number, '.5', 0.5],
    [Number, '007', 7],
    [Number, '9007199254740991', 9007199254740991],
    [Number, '6.02e23', 6.02e23],
    [Number, 5, 5],
    [Number, '  ', undefined],
    [String, '', undefined],
    [String, ' a ', ' a '],
    [BigInt, ' -9007199254740993', -9007199254740993n],
    [Date, '2024-02-29', utc('2024-02-29T00:00:00')],
    [Date, '2024-03-04T10:00:00+02:00', utc('2024-03-04T08:00:00')],
    [Date, '2024-03-04T10:00:00 02:00', utc('2024-03-04T08:00:00')],
  ])('text for %p: %p is %p', (type, input, expected) => {
    expect(read([Type(type)], input, 'text')).toEqual(expected);
  });

  test.each([
    ...['1,5', '1 000', '0x10', 'Infinity', 'NaN', '1e', '٣', '5px'].map((text) => [
      Number,
      text,
      /written like 1234\.5/,
    ]),
    ...['9007199254740993', '1000000000000000000000', '1e999'].map((text) => [
      Number,
      text,
      /too large/,
    ]),
    [Number, ['1', '2'], /only once/],
    [Number, { a: '1' }, /must be a number/],
    [String, ['a', 'b'], /only once/],
    [Boolean, '2', /"true" or "false"/],
    [BigInt, '1.5', /whole number/],
    ...['2023-02-29', '03/04/2024', '2024-03-04T25:00:00Z', '1700000000', '2024-03-04 10'].map(
      (text) => [Date, text, /ISO 8601/],
    ),
  ])('text for %p: %p is refused', (type, input, message) => {
    expect(read([Type(type)], input, 'text')).toMatch(message);
  });

  test.each([
    [Number, '5', /must be a number/],
    [Number, 2 ** 53, /too large/],
    [Number, JSON.parse('1e999'), /too large/],
    [Boolean, 'true', /true or false/],
    [Boolean, 1, /true or false/],
    [String, 5, /must be a string/],
    [BigInt, 2 ** 60, /too large/],
    [BigInt, ' 1', /whole number/],
    [Date, 1700000000, /ISO 8601/],
    [Date, '2024-03-04T10:00', /ISO 8601/],
    [Date, '', /ISO 8601/],
    [Set, {}, /must be a set/],
    [Map, [], /must be a map/],
  ])('JSON for %p: %p is refused', (type, input, message) => {
    expect(read([Type(type)], input, 'json')).toMatch(message);
  });

  test.each([
    '2024-03-04 10:00:00+02:00',
    '2024-03-04T10:00:00.000+0200',
    '2024-03-04 10:00+02',
    '2024-03-04 08:00:00Z',
  ])('%s is the same instant in JSON, in text, and with its plus unescaped', (text) => {
    const instants = [
      read([Type(Date)], text, 'json'),
      read([Type(Date)], text, 'text'),
      read([Type(Date)], text.replace('+', ' '), 'text'),
    ];
    expect(instants).toEqual(Array(3).fill(utc('2024-03-04T08:00:00')));
  });

  test('a local time from a form is read in the zone of the validator', () => {
    const inTokyo = create({ timeZone: 'Asia/Tokyo' });
    expect(read([Type(Date)], '2024-03-04 10:00', 'text', inTokyo)).toEqual(
      utc('2024-03-04T01:00:00'),
    );
    expect(read([Type(Date)], '2024-03-04T10:00', 'text', inTokyo)).toEqual(
      utc('2024-03-04T01:00:00'),
    );
  });

  test('a refused value is the only violation of its element, and keeps the input', () => {
    const { violations } = validator.bind([Type(Number), Min(1)], '1,5', { source: 'text' });
    expect(violations.map((each) => [each.constraint, each.invalidValue])).toEqual([
      ['Type', '1,5'],
    ]);
  });

  test('JSON becomes a Set, a Map with typed keys, and a record', () => {
    expect(read([Type(Set), Each(Type(BigInt))], ['1', 2])).toEqual(new Set([1n, 2n]));
    expect(read([Type(Map), Keys(Type(Number)), Values(Type(Date))], { 7: '2024-01-01' })).toEqual(
      new Map([[7, utc('2024-01-01T00:00:00')]]),
    );
    expect(read([Values(Each(Type(BigInt)))], { a: ['1'] })).toEqual({ a: [1n] });
    expect(read([Type(Map), Keys(Type(Number))], { x: 1 })).toMatch(/written like/);
  });

  test('blank items of a text list are absent', () => {
    expect(read([Each(Type(Number))], ['1', '', '2'], 'text')).toEqual([1, 2]);
  });

  test('transforms run once, in order, before conversion and constraints', () => {
    const seen = [];
    const split = Transform((text) => (seen.push(text), text.split(',')));
    const rules = [
      Transform((text) => text.toLowerCase()),
      split,
      Size({ min: 2 }),
      Each(Type(Boolean)),
    ];
    expect(read(rules, 'ON,Off', 'text')).toEqual([true, false]);
    expect(seen).toEqual(['on,off']);
  });

  test('a transform is not given null, and one that cannot read its input is a violation', () => {
    const trim = Transform((text) => text.trim());
    expect(summary(validator.bind([trim, NotNull()], null).violations)).toEqual([': NotNull']);
    expect(summary(validator.bind([trim, NotNull()], 5).violations)).toEqual([': Type']);
  });

  test('a transform that returns a promise is an error', () => {
    expect(() => validator.bind([Transform(async (text) => text)], 'a')).toThrow(
      /returned a promise/,
    );
  });

  test('bad options are named', () => {
    expect(() => validator.bind([], 1, { source: 'form' })).toThrow(/source must be/);
    expect(() => validator.bind([], 1, { unknownKeys: 'drop' })).toThrow(/unknownKeys must be/);
    expect(() => validator.bind({}, 1)).toThrow(/a class or a list of rules/);
  });
});
