import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import {
  Allow,
  AnyOf,
  BlankAs,
  Each,
  Json,
  Min,
  NotNull,
  Separated,
  Transform,
  Tuple,
  Type,
  Upload,
  Url,
  Valid,
  Values,
} from 'validate-on-call';
import { onBothBackEnds, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith } from '../support/fixtures.js';

onBothBackEnds('text', ({ validator }) => {
  const read = (rules, sent, options = {}) => {
    const { value, violations } = validator.bind(
      classWith({ value: rules }),
      { value: sent },
      { source: 'text', ...options },
    );
    return violations.length > 0
      ? violations.map(({ path, message }) => `${path.pointer} ${message}`).join()
      : value.value;
  };
  const JSON_SOURCE = { source: 'json' };

  test('Separated takes a list that is separated, repeated or both', () => {
    const ids = [Separated(','), Each(Type(Number))];
    for (const sent of ['1,2,3', ['1', '2', '3'], ['1,2', '3'], '1,,2, 3,', { 0: '1', 1: '2,3' }])
      expect(read(ids, sent)).toEqual([1, 2, 3]);
    expect(read(ids, '1,x')).toBe('/value/1 must be a number, written like 1234.5');
    expect([read(ids, ''), read(ids, '', { keepBlank: true })]).toEqual([undefined, []]);
    expect(read(ids, '1,2', JSON_SOURCE)).toBe('/value must be an array');
    expect(read([Separated('|'), Type(Set), Each(Type(String))], 'a,b|c|c')).toEqual(
      new Set(['a,b', 'c']),
    );
    expect(read([Separated(), Tuple([Type(Number)], [Type(String)])], '1,a')).toEqual([1, 'a']);
    expect(read([Separated(';'), Each(Separated(), Each(Type(Number)))], '1,2;3')).toEqual([
      [1, 2],
      [3],
    ]);
  });

  test('Json reads what the text holds as JSON is read', () => {
    const filter = classWith({
      min: [Type(Number), Min(1)],
      note: [Type(String)],
      at: [Type(Date)],
    });
    const rules = [Json(), Valid(() => filter)];
    expect(read(rules, '{"min":1,"note":"","at":"2020-01-01","admin":true}')).toEqual({
      min: 1,
      note: '',
      at: new Date('2020-01-01'),
    });
    expect(read(rules, '{"min":"1"}')).toBe('/value/min must be a number');
    expect(read(rules, '{"x":1}', { unknownKeys: 'reject' })).toBe(
      '/value/x is not a known property',
    );
    expect([read(rules, 'null'), read(rules, ' ')]).toEqual([null, undefined]);
    for (const each of [rules, [Json(), Allow()]]) {
      for (const sent of ['{', { min: '1' }]) expect(read(each, sent)).toBe('/value must be JSON');
      expect(read(each, ['{}', '{}'])).toBe('/value must be given only once');
    }
    expect(read(rules, '{}', JSON_SOURCE)).toBe('/value must be an object');
    expect(read([Transform(atob), ...rules], btoa('{"min":2}'))).toEqual({ min: 2 });
    expect(read([Each(...rules)], ['{"min":1}', '{"min":2}'])).toEqual([{ min: 1 }, { min: 2 }]);
  });

  test('BlankAs gives a blank its value, in lists and records too', () => {
    for (const blank of ['', ' ']) {
      expect([
        read([BlankAs(null), Type(Number)], blank),
        read([BlankAs(''), Type(String)], blank),
      ]).toEqual([null, '']);
      expect(read([BlankAs(null), NotNull(), Type(String)], blank)).toBe('/value must not be null');
    }
    expect(read([BlankAs(null), Type(String)], undefined)).toBeUndefined();
    expect(read([BlankAs(null), Type(String)], '', JSON_SOURCE)).toBe('');
    expect(read([Separated(), Each(BlankAs(null), Type(Number))], '1,,2')).toEqual([1, null, 2]);
    expect(read([Values(BlankAs(''), Type(String))], { a: '' })).toEqual({ a: '' });
  });

  test.each([
    [[Separated(), Type(String)], /its type String is no list/],
    [[Separated(), Json()], /both Json and Separated/],
    [[BlankAs(''), Type(Number)], /Number cannot be ''/],
    [[Tuple([]), Type(Set)], /Set is no array/],
    [[Upload({ types: ['png'] })], /png is no media type/],
    [[Upload({ maxSize: -1 })], /maxSize must not be negative/],
  ])('refuses a rule that cannot work %#', (rules, message) => {
    expect(thrownBy(() => validator.verify(classWith({ value: rules }))).message).toMatch(message);
  });

  const onDisk = {
    fieldname: 'value',
    originalname: 'a.png',
    mimetype: 'image/png',
    size: 3,
    path: '/uploads/a',
  };
  const inMemory = { ...onDisk, buffer: Buffer.from('abc') };

  test('Upload checks the size and the declared type of a multer file or a web file', () => {
    const rules = [Upload({ maxSize: 3, types: ['image/*', 'application/pdf'] })];
    const messages = (file) => checkValue(validator, rules, file).map(({ message }) => message);
    const web = (content, type) => new File([content], 'a', { type });
    for (const file of [
      onDisk,
      { ...onDisk, mimetype: 'Application/PDF; x=1' },
      web('abc', 'image/gif'),
      null,
    ])
      expect(messages(file)).toEqual([]);
    for (const file of [
      { ...onDisk, size: 4 },
      { ...onDisk, mimetype: 'imagery/png' },
      web('abcd', 'image/gif'),
      web('a', ''),
      'a.png',
      [onDisk],
      { size: 1, type: 'image/png' },
    ])
      expect(messages(file)).toEqual([
        'must be a file of type image/*, application/pdf and at most 3 bytes',
      ]);
    expect(checkValue(validator, [Upload({ maxSize: 1 })], onDisk)[0].message).toBe(
      'must be a file of at most 1 byte',
    );
  });

  test('Upload keeps a file as it is, and takes none that the client has described', () => {
    const rules = [Upload()];
    for (const file of [inMemory, new File(['a'], 'a')])
      expect(read(rules, file, JSON_SOURCE)).toBe(file);
    expect(read(rules, onDisk)).toBe(onDisk);
    expect(read(rules, new File([], ''))).toBeUndefined();
    expect(read(rules, onDisk, JSON_SOURCE)).toBe('/value must be a file');
    expect(read(rules, { ...onDisk, size: '3' })).toBe('/value must be a file');
    const form = classWith({ file: rules });
    for (const decoding of [Json(), Transform(JSON.parse)])
      expect(read([decoding, Valid(() => form)], JSON.stringify({ file: onDisk }))).toBe(
        '/value/file must be a file',
      );
    expect(read([AnyOf(rules, [Url()])], 'https://example.com/a')).toBe('https://example.com/a');
    expect(read([AnyOf(rules, [Url()])], onDisk, JSON_SOURCE)).toBe('/value cannot be read');
  });
});
