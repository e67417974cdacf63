import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import {
  ConstraintViolationError,
  defineConstraint,
  group,
  Keys,
  NotBlank,
  NotNull,
  OneOf,
  Pattern,
  Size,
  Type,
  Valid,
  validateOnCall,
  Values,
} from 'validate-on-call';
import { de } from 'validate-on-call/locales';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';

const AWKWARD = [
  'a"b',
  "a'b",
  'a`${globalThis.escaped = 1}`',
  '*/ globalThis.escaped = 1 /*',
  '"]; globalThis.escaped = 1; //',
  'a\nb\u2028c',
  'a\\',
  '</script>',
  '$&',
];
const escapeRegExp = (text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

onBothBackEnds('awkward text', ({ validator }) => {
  test.each(AWKWARD)('%j stays text as a name, a pattern, a choice and a message', (text) => {
    const Odd = group(text);
    const type = Object.defineProperty(class {}, 'name', { value: text });
    const message = text.replace(/[\\{}$]/g, '\\$&');
    for (const rule of [
      Type(String),
      OneOf([text], { groups: [Odd] }),
      Pattern(escapeRegExp(text), { message, groups: [Odd] }),
    ]) {
      rule(type.prototype, text);
    }
    expect(validator.bind(type, { [text]: text }, { groups: [Odd] })).toEqual({
      value: { [text]: text },
      violations: [],
    });
    const { violations } = validator.bind(type, { [text]: 'other' }, { groups: [Odd] });
    expect(violations.map((each) => [each.path.leaf.name, each.message])).toEqual([
      [text, text],
      [text, `must be one of [${text}]`],
    ]);
    const checked = validateOnCall((value) => value, {
      params: { [text]: [NotNull()] },
      validator,
    });
    expect(thrownBy(() => checked(null)).violations[0].path.leaf.name).toBe(text);
    expect(globalThis.escaped).toBeUndefined();
  });

  test.each(AWKWARD)('%j as a key survives a pointer, and forges no line in a log', (key) => {
    const { violations } = validator.bind([Keys(Size({ max: 0 })), Values(Type(Number))], {
      [key]: 1,
    });
    expect(violations[0].path.pointer).toBe(`/${key.replaceAll('/', '~1')}`);
    expect(new ConstraintViolationError(violations).message).not.toMatch(/[\n\u2028]/);
    expect(inspect(violations, { breakLength: Infinity, compact: true })).not.toContain('\n');
  });
});

onBothBackEnds('one call and the next', ({ validator, create }) => {
  class Inner {
    @NotBlank() name?: string;
  }
  const holderOf = (rule) => {
    class Holder {
      @NotNull() before?: string;
      @rule value = 'x';
      @Valid(() => Inner) inner = {};
    }
    return Holder;
  };
  const expected = ['before: NotNull', 'inner.name: NotBlank'];

  test('a validator that throws or rejects leaves nothing behind', async () => {
    let fails;
    const check = (value, context) => {
      if (!fails) return true;
      context.buildViolation('left over').addViolation();
      throw new Error('down');
    };
    const Sync = holderOf(defineConstraint({ name: 'Shaky', isValid: check })());
    const Async = holderOf(
      defineConstraint({
        name: 'Shaky',
        async: true,
        isValid: async (...args) => check(...args),
      })(),
    );
    for (const Holder of [Sync, Async]) {
      fails = true;
      await expect(validator.validateAsync(new Holder())).rejects.toMatchObject({
        code: 'CALLBACK_FAILED',
        cause: { message: 'down' },
      });
      fails = false;
      expect(summary(await validator.validateAsync(new Holder()))).toEqual(expected);
    }
  });

  test('a getter that throws leaves nothing behind', () => {
    const Holder = holderOf(NotNull());
    const broken = Object.defineProperty(new Holder(), 'value', { get: () => JSON.parse('') });
    expect(thrownBy(() => validator.validate(broken)).code).toBe('CALLBACK_FAILED');
    expect(summary(validator.validate(new Holder()))).toEqual(expected);
  });

  test('a validator that validates again disturbs neither call', () => {
    let nested;
    const isValid = (value) =>
      value === 'inner' ||
      Boolean(
        (nested = validator.validate(Object.assign(new Holder(), { value: 'inner', before: '' }))),
      );
    const Holder = holderOf(defineConstraint({ name: 'Again', isValid })());
    expect(summary(validator.validate(new Holder()))).toEqual(expected);
    expect(summary(nested)).toEqual(['inner.name: NotBlank']);
  });

  test.each([
    ['isValid', { isValid: async () => true }],
    ['createCheck', { createCheck: () => async () => true }],
    [
      'validatedBy',
      {
        validatedBy: class {
          isValid = () => Promise.reject(new Error('late'));
        },
      },
    ],
  ])('a promise from a synchronous %s is an error, in an async call too', async (_, form) => {
    const Holder = holderOf(defineConstraint({ name: 'Hasty', ...form })());
    expect(thrownBy(() => validator.validate(new Holder())).code).toBe('UNEXPECTED_PROMISE');
    await expect(validator.validateAsync(new Holder())).rejects.toMatchObject({
      code: 'UNEXPECTED_PROMISE',
    });
  });

  test('concurrent calls keep their own context, locale and violations', async () => {
    const Echo = defineConstraint({
      name: 'Echo',
      message: '{who} {NotNull.message}',
      async: true,
      async isValid(_, context) {
        for (let turn = 0; turn < (context.context * 7) % 5; turn++) await null;
        context.addMessageParameter('who', context.context);
        return context.context % 3 === 0;
      },
    });
    const shared = create({ messages: { de } });
    const rules = [Type(String), Echo()];
    const calls = Array.from({ length: 60 }, (_, context) => ({
      context,
      locale: context % 2 ? 'de' : 'en',
    }));
    const results = await Promise.all(
      calls.map((options) => shared.bindAsync(rules, 'x', options)),
    );
    expect(results.map(({ violations }) => violations.map(({ message }) => message))).toEqual(
      calls.map(({ context, locale }) =>
        context % 3 === 0
          ? []
          : [`${context} ${locale === 'de' ? de['NotNull.message'] : 'must not be null'}`],
      ),
    );
  });
});
