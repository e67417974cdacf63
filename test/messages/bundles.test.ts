import { describe, expect, test } from '@jest/globals';
import {
  createValidator,
  DecimalMin,
  defineConstraint,
  DurationMin,
  Length,
  NotNull,
  OneOf,
  Pattern,
  Range,
  Size,
} from 'validate-on-call';
import * as locales from 'validate-on-call/locales';
import { checker, messageOf } from '../constraints/support.js';

const { de, en, fr, pl, ru } = locales;

enum Level {
  Low,
  High,
}

test.each([
  [Size({ min: 3 }), '', 'size must be at least 3'],
  [Size({ max: 1 }), 'ab', 'size must be at most 1'],
  [Size({ min: 2, max: 2 }), '', 'size must be exactly 2'],
  [Length({ min: 1 }), '', 'must be at least 1 character long'],
  [Range({ min: 1, max: 99 }), 0, 'must be between 1 and 99'],
  [Range({ min: 1 }), 0, 'must be at least 1'],
  [DecimalMin('0.10', { inclusive: false }), 0, 'must be greater than 0.10'],
  [OneOf(Level), 5, 'must be one of [0, 1]'],
  [Pattern(/\d{2}\$/), '', 'must match "\\d{2}\\$"'],
  [
    DurationMin({ days: 1, hours: 12, nanos: 1 }),
    0,
    'must be at least 1 day 12 hours 1 nanosecond',
  ],
  [DurationMin(), -1, 'must be at least 0 seconds'],
])('built-in message %# reads naturally', (rule, value, wanted) => {
  expect(messageOf(rule, value)).toBe(wanted);
});

describe('the bundle that is used', () => {
  const sizeIn = (locale, messages, options = {}) =>
    messageOf(Size({ min: 3 }), '', { messages, ...options }, locale);

  test('goes from the region to the language to English', () => {
    const messages = { de, 'de-CH': { 'NotNull.message': 'fehlt' }, it: {} };
    expect(messageOf(NotNull(), null, { messages }, 'DE_ch-1996')).toBe('fehlt');
    expect(sizeIn('de-CH', messages)).toBe('Größe muss mindestens 3 betragen');
    expect(sizeIn('it', messages, { locale: 'de' })).toBe('size must be at least 3');
  });

  test.each(['sv', '', '*', '__proto__', 'x'.repeat(10_000)])(
    'is the default for unknown locale %#',
    (locale) => {
      expect(sizeIn(locale, { de }, { locale: 'de' })).toMatch(/^Größe/);
    },
  );

  test('is the last one given, even if it has no variants', () => {
    const own = { 'Size.message': 'wrong size' };
    expect(sizeIn('en', { en: own })).toBe('wrong size');
    expect(sizeIn('de', { de: [de, own] })).toBe('wrong size');
    expect(sizeIn('de', { de, en: own })).toMatch(/^Größe/);
  });

  test('can build on the entry that it overrides', () => {
    expect(sizeIn('en', { en: { 'Size.message': 'Sorry, {Size.message}' } })).toBe(
      'Sorry, size must be at least 3',
    );
  });

  test('beats an attribute, resolves keys at any depth and survives a cycle', () => {
    expect(sizeIn('en', { en: { min: '{a}', a: 'three {b}', b: '{a}' } })).toBe(
      'size must be at least three {a}',
    );
  });

  test("ranks a constraint's own bundle below the application's", () => {
    const messages = { en: { 'Odd.message': 'is even' }, fr: { 'Odd.message': 'est pair' } };
    const rule = defineConstraint({ name: 'Odd', messages, isValid: () => false })();
    expect(messageOf(rule, 2, {}, 'fr-CA')).toBe('est pair');
    expect(messageOf(rule, 2, { messages: { en: { 'Odd.message': 'no' } } })).toBe('no');
  });

  test('follows each call, however many locales are asked for', () => {
    const check = checker(NotNull(), { messages: { de, fr } });
    for (let call = 0; call < 200; call++) {
      const [tag, bundle] = Object.entries({ de, fr, en })[call % 3];
      expect(check(null, { locale: `${tag}-x-${call % 50}` })[0].message).toBe(
        bundle['NotNull.message'],
      );
    }
  });
});

test.each([
  [{ messages: { 'Size.message': 'flat' } }, /by locale/],
  [{ messages: { en: { Size: { message: 'nested' } } } }, /Size must be text/],
  [{ locale: 5 }, /locale/],
])('the options %j are refused', (options, fault) => {
  expect(() => createValidator(options as never)).toThrow(fault);
});

test('plurals follow the language of the text', () => {
  const lastWords = (locale, messages) =>
    [1, 2, 5, 21, 22].map(
      (min) => messageOf(Length({ min, max: min }), '', { messages }, locale).split(`${min} `)[1],
    );
  expect(lastWords('pl', { pl })).toEqual(['znak', 'znaki', 'znaków', 'znaków', 'znaki']);
  expect(lastWords('ru', { ru })).toEqual(['символ', 'символа', 'символов', 'символ', 'символа']);
  expect(lastWords('ru', { ru: {} })[3]).toBe('characters long');
});

test('the languages are those that the manual names', () => {
  expect(Object.keys(locales).sort().join(' ')).toBe('de en es fr it ja ko pl pt ru uk zh');
});

describe.each(Object.entries(locales))('the locale %s', (tag, bundle) => {
  // A plural adds no placeholder: each language has them where its grammar needs them.
  const placeholders = (messages) =>
    Object.entries<string>(messages).map(([key, text]) => [
      key,
      text.match(/\$?\{[^|}]*\}/g)?.sort(),
    ]);

  test('has every key with the same placeholders', () => {
    expect(placeholders(bundle)).toEqual(placeholders(en));
  });

  test('has plurals only for numbers that it shows, in categories of its language', () => {
    const { pluralCategories } = new Intl.PluralRules(tag).resolvedOptions();
    const faulty = Object.values(bundle).filter((text) =>
      [...text.matchAll(/\{(\w+)\|(.*?)\}/g)].some(([, name, forms]) => {
        const categories = forms.split('|').map((form) => form.split('=')[0]);
        const fits = categories.every((category) => pluralCategories.includes(category as never));
        return !fits || !categories.includes('other') || !text.includes(`{${name}}`);
      }),
    );
    expect(faulty).toEqual([]);
  });

  test('leaves no braces in a finished message', () => {
    const Never = defineConstraint({ name: 'Never', isValid: () => false });
    const names =
      'type value min max integer fraction regexp minRequired form issue days hours minutes seconds millis nanos';
    const attributes = Object.fromEntries(names.split(' ').map((name) => [name, 2]));
    const message = Object.keys(bundle)
      .map((key) => `{${key}}`)
      .join('\n');
    expect(
      messageOf(Never({ ...attributes, message }), 1, { messages: { [tag]: bundle } }, tag),
    ).not.toMatch(/[{}]/);
  });
});
