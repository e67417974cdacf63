import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import Ajv2020 from 'ajv/dist/2020.js';
import express from 'express';
import request from 'supertest';
import * as v from 'validate-on-call';
import { validate } from 'validate-on-call/express';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { classWith, make } from '../support/fixtures.js';

@v.Required()
class Shown {
  @v.Type(Number) id!: number;
  @v.Email() email!: string;
}
class Pet {
  @v.IfPresent() @v.Type(String) name?: string;
}

const shown = { id: 1, email: 'ada@example.com' };
const row = { ...shown, passwordHash: 'secret' };
const asShown = v.Valid(() => Shown);
const asPet = v.Valid(() => Pet);
const inheriting = (above, below) =>
  classWith({ data: below }, { base: classWith({ data: above }) });
const intersecting = (one, other) =>
  v.IntersectionOf(
    classWith({ data: one }, { name: 'A' }),
    classWith({ data: other }, { name: 'B' }),
  );

onBothBackEnds('rival rules on one element', ({ create, validator }) => {
  const schemaOf = (target, options = {}, side = 'input') => {
    const { jsonSchema } = v.schemaOf(target, { validator, ...options })['~standard'];
    return jsonSchema[side]({ target: 'draft-2020-12' });
  };
  const verdicts = (target, input, options?) => [
    validator.bind(target, input, options).violations.length === 0,
    new Ajv2020({ strict: false, validateFormats: false }).validate(
      schemaOf(target, options),
      input,
    ),
  ];

  describe.each([
    ['Type(Object), then a class', [v.Type(Object)], [asShown], (item) => item],
    ['a class, then Type(Object)', [asShown], [v.Type(Object)], (item) => item],
    [
      'Type(Object), then a union',
      [v.Type(Object)],
      [v.AnyOf([asShown], [v.Type(String)])],
      (item) => item,
    ],
    [
      'a union, then a wider one',
      [v.AnyOf([asShown], [v.Type(String)])],
      [v.AnyOf([v.Type(Object)], [v.Type(Number)])],
      (item) => item,
    ],
    ['a union, then one of its classes', [v.AnyOf([asPet], [asShown])], [asShown], (item) => item],
    [
      'a union, then the same again',
      [v.AnyOf([asShown], [asPet])],
      [v.AnyOf([asShown], [asPet])],
      (item) => item,
    ],
    [
      'a list of objects, then of a class',
      [v.Each(v.Type(Object))],
      [v.Each(asShown)],
      (item) => [item],
    ],
    [
      'a list of objects, then a tuple',
      [v.Each(v.Type(Object))],
      [v.Tuple([asShown])],
      (item) => [item],
    ],
    [
      'a list of a class, then a tuple',
      [v.Each(asShown)],
      [v.Tuple([v.Type(Object)])],
      (item) => [item],
    ],
    [
      'a record of objects, then a union',
      [v.Values(v.Type(Object))],
      [v.AnyOf([v.Values(asShown)], [v.Type(String)])],
      (item) => ({ k: item }),
    ],
  ])('%s', (_, above, below, wrap) => {
    test.each([
      ['in a subclass', inheriting(above, below)],
      ['on one field', classWith({ data: [...above, ...below] })],
      ['in an intersection', intersecting(above, below)],
    ])('%s, it is the narrower everywhere', (_, type) => {
      const [whole, stripped] = [{ data: wrap(row) }, { data: wrap(shown) }];
      expect(validator.serialize(type, whole)).toEqual(stripped);
      const { value, violations } = validator.bind(type, whole);
      expect([violations, JSON.parse(JSON.stringify(value))]).toEqual([[], stripped]);
      expect(verdicts(type, stripped, { unknownKeys: 'reject' })).toEqual([true, true]);
      expect(verdicts(type, whole, { unknownKeys: 'reject' })).toEqual([false, false]);
    });
  });

  test('under strict, a route strips a generic envelope to the class of its subclass', async () => {
    @v.Required()
    class Envelope<T> {
      @v.Type(Object) data!: T;
    }
    class Named extends Envelope<Shown> {
      @v.Valid(() => Shown) override data: Shown = undefined!;
    }
    class Emitted extends Envelope<Shown> {
      @v.Valid() override data: Shown = undefined!;
    }
    for (const response of [Named, Emitted]) {
      const options = {
        response,
        responses: 'strip',
        validator: create({ strict: true }),
      } as const;
      const app = express().get('/', validate(options), (_, res) => void res.json({ data: row }));
      expect((await request(app).get('/')).body).toEqual({ data: shown });
    }
  });

  test('of two unions, a value must pass both', () => {
    const type = inheriting(
      [v.AnyOf([asShown], [v.Type(String)])],
      [v.AnyOf([v.Type(Object)], [v.Type(Number)])],
    );
    for (const data of ['a', 1, {}]) expect(verdicts(type, { data })).toEqual([false, false]);
  });

  test('the class that the compiler has recorded takes nothing from the subclasses of a union', () => {
    class Admin extends Shown {
      @v.Type(Number) level!: number;
    }
    class Page {
      @v.AnyOf([v.Valid(() => Admin)], [asShown]) user!: Shown;
    }
    expect(validator.bind(Page, { user: { ...row, level: 2 } }).value.user).toStrictEqual(
      make(Admin, { ...shown, level: 2 }),
    );
  });

  test("a union's lists are read as the element's own type", () => {
    const sets = [v.Type(Set), v.AnyOf([v.Each(v.Type(Number))], [v.Each(v.Type(String))])];
    expect(validator.bind(sets, ['a'])).toEqual({ value: new Set(['a']), violations: [] });
    const texts = [v.NotBlank(), v.AnyOf([v.Type(Number)], [v.Type(String)])];
    expect(validator.bind(texts, '2', { source: 'text' })).toEqual({ value: '2', violations: [] });
  });

  describe('what a union has bound', () => {
    const rules = [v.AnyOf([asPet], [v.Values(v.AssertTrue())])];

    test('comes out again', () => {
      for (const [target, input] of [
        [rules, { k: true }],
        [[v.Each(...rules)], [{ k: true }, { name: 'Rex' }]],
        [classWith({ data: rules }), { data: { k: true } }],
      ]) {
        const { value } = validator.bind(target, input, { unknownKeys: 'reject' });
        expect(validator.serialize(target, value)).toEqual(input);
      }
    });

    test('does not make a row pass for a record', () => {
      const either = [v.AnyOf([asPet], [v.Values(v.Type(String))])];
      expect(validator.serialize(either, { passwordHash: 'secret' })).toEqual({});
    });
  });

  test('an instance is sent as its class, in a union within a union too', () => {
    const tagged = v.Valid({ discriminator: 'kind', types: { user: () => Shown } });
    const rules = [v.AnyOf([asPet], [v.AnyOf([v.Type(Number)], [tagged])])];
    expect(validator.serialize(rules, make(Shown, row))).toEqual({ kind: 'user', ...shown });
  });

  describe.each(['NotBlank', 'NotEmpty', 'NotNull', 'Null'])(
    'a constraint of the user that is named %s',
    (name) => {
      const Namesake = v.defineConstraint({ name, message: 'no', isValid: () => true });

      test('does not stand in for Required', () => {
        const type = classWith({ data: [Namesake(), v.Type(String)] }, { rules: [v.Required()] });
        expect(summary(validator.bind(type, {}).violations)).toEqual(['data: NotNull']);
        expect(schemaOf(type).required).toEqual(['data']);
      });

      test('leaves presence open, which under strict is only a warning', () => {
        const codes: string[] = [];
        const strict = create({ strict: true, onWarning: ({ code }) => codes.push(code) });
        expect(
          strict.bind(classWith({ data: [Namesake(), v.Type(String)] }), {}).violations,
        ).toEqual([]);
        expect(codes).toEqual(['OPEN_PRESENCE']);
      });
    },
  );

  describe('a default', () => {
    const withDefault = (rules, preset) =>
      classWith(
        { data: rules },
        {
          base: class {
            data = preset();
          },
        },
      );

    test.each([
      ['an empty list', [v.NotEmpty(), v.Each(v.Type(Number))], () => []],
      ['a number out of range', [v.Type(Number), v.Min(1)], () => 0],
      ['a wrong type', [v.Type(Number)], () => '1'],
      ['a bad item', [v.Each(v.Type(Number), v.Min(1))], () => [0]],
      ['an object without its fields', [asShown], () => new Shown()],
      ['null', [v.NotNull(), v.IfPresent(), v.Type(String)], () => null],
    ])('that is %s leaves the key required, and is not published', (_, rules, preset) => {
      const type = withDefault(rules, preset);
      expect(verdicts(type, {})).toEqual([false, false]);
      expect(schemaOf(type).properties.data).not.toHaveProperty('default');
    });

    test('is judged in the groups that are asked for', () => {
      const Strict = v.group('Strict');
      const type = withDefault([v.Type(Number), v.Min(1, { groups: [Strict] })], () => 0);
      expect(verdicts(type, {})).toEqual([true, true]);
      expect(verdicts(type, {}, { groups: [Strict] })).toEqual([false, false]);
    });

    test('is not shown to the validators and conditions of the application', () => {
      const asked: unknown[] = [];
      const ask = (value) => asked.push(value) < 0;
      const rules = [
        v.Type(Number),
        v.defineConstraint({ name: 'Free', isValid: ask })(),
        v.When(ask, v.Min(1)),
      ];
      expect([schemaOf(withDefault(rules, () => 0)).required, asked]).toEqual([undefined, []]);
    });
  });

  test('a collection class is described by its contents', () => {
    class Tags extends Array<string> {}
    class Prices extends Map<string, number> {}
    class Post {
      @v.Each(v.Type(String)) tags!: Tags;
      @v.Values(v.Type(Number)) prices!: Prices;
    }
    expect(verdicts(Post, { tags: ['a'], prices: { a: 1 } })).toEqual([true, true]);
    for (const input of [{ tags: 'abc' }, { tags: [1] }, { prices: [] }, { prices: { a: 'x' } }])
      expect(verdicts(Post, input)).toEqual([false, false]);
  });

  test('a constraint for another type leaves no value in the schema either', () => {
    const type = inheriting([v.Type(String), v.Email()], [v.Type(Number)]);
    expect(verdicts(type, { data: 1 })).toEqual([false, false]);
  });

  describe('rules that no value can pass', () => {
    const KINDS = {
      class: [asShown],
      string: [v.Type(String)],
      tuple: [v.Tuple([v.Type(Number)])],
      record: [v.Values(v.Type(Number))],
      union: [v.AnyOf([v.Type(Boolean)], [v.Type(Date)])],
    };
    const names = Object.keys(KINDS);
    const pairs = names.flatMap((one) =>
      names.filter((other) => other !== one).map((other) => [one, other]),
    );

    test.each([...pairs, ['class', 'list'], ['list', 'class']])(
      'are refused: a %s and a %s in an intersection',
      (one, other) => {
        const kinds = { ...KINDS, list: [v.Each(v.Type(Number))] };
        const error = thrownBy(() => validator.verify(intersecting(kinds[one], kinds[other])));
        expect(error).toBeInstanceOf(v.ConstraintDeclarationError);
        expect(error.message).toContain('IntersectionOfAAndB.data');
      },
    );

    // `Type(String)` has always refused a container's rules, and `Valid` beside them is the legacy form.
    const isKnown = (pair) =>
      ['string tuple', 'record string', 'class record'].includes(pair.toSorted().join(' '));

    test.each(pairs.filter((pair) => !isKnown(pair)))(
      'only warn in a subclass, and let no value through: a %s and a %s',
      (one, other) => {
        const codes: string[] = [];
        const strict = create({ strict: true, onWarning: ({ code }) => codes.push(code) });
        const type = inheriting([v.IfPresent(), ...KINDS[one]], KINDS[other]);
        strict.verify(type);
        expect(strict.bind(type, {}).violations).toEqual([]);
        expect(codes).toEqual(['CONFLICTING_TYPES']);
        for (const data of [shown, 'a', [1], { a: 1 }, true])
          expect(verdicts(type, { data })).toEqual([false, false]);
      },
    );

    test('stay usable under two conditions, though binding warns that it takes neither', () => {
      const codes: string[] = [];
      const strict = create({ strict: true, onWarning: ({ code }) => codes.push(code) });
      const type = classWith({
        data: [v.When(() => true, ...KINDS.string), v.When(() => false, ...KINDS.union)],
      });
      expect(strict.validate({ data: 'a' }, { as: type })).toEqual([]);
      expect(summary(strict.bind(type, { data: 'a' }).violations)).toEqual(['data: AnyOf']);
      expect(codes).toEqual(['CONFLICTING_TYPES']);
      expect(verdicts(type, { data: true })).toEqual([false, false]);
    });
  });

  test('two classes that are unrelated can both be checked, but neither is bound or sent', () => {
    const type = inheriting(
      [v.AnyOf([asShown], [v.Type(String)])],
      [v.AnyOf([asPet], [v.Type(String)])],
    );
    expect(summary(validator.validate({ data: { name: 1, ...shown } }, { as: type }))).toEqual([
      'data.name: Type',
    ]);
    for (const use of [
      () => validator.bind(type, {}),
      () => validator.serialize(type, {}),
      () => schemaOf(type),
    ])
      expect(use).toThrow('Subject.data: its rules give it different classes');
  });
});
