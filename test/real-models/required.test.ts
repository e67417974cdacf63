import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import {
  Allow,
  AnyOf,
  Default,
  DefaultSequence,
  Each,
  Email,
  group,
  IfPresent,
  Length,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Null,
  Nullable,
  OmitOf,
  PartialOf,
  PickOf,
  Required,
  Returns,
  Self,
  Size,
  Tuple,
  Type,
  Valid,
  Values,
  When,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { classWith, fails, make, watched } from '../support/fixtures.js';

const Create = group('Create', { extends: [Default] });
const requiredClass = (fields) => classWith(fields, { rules: [Required()] });

onBothBackEnds('Required', ({ validator }) => {
  const found = (type, input, options?) => summary(validator.bind(type, input, options).violations);

  test.each([
    ['nothing more', [], ['NotNull', 'NotNull']],
    ['Nullable', [Nullable()], ['NotNull', undefined]],
    ['IfPresent', [IfPresent()], [undefined, 'NotNull']],
    ['IfPresent and Nullable', [IfPresent(), Nullable()], [undefined, undefined]],
    ['NotNull', [NotNull()], ['NotNull', 'NotNull']],
    ['NotBlank', [NotBlank()], ['NotBlank', 'NotBlank']],
    ['NotEmpty', [NotEmpty()], ['NotEmpty', 'NotEmpty']],
    ['NotNull in another group', [NotNull({ groups: [Create] })], ['NotNull', 'NotNull']],
    ['Null in any group', [Null({ groups: [Create] })], [undefined, undefined]],
    ['Allow', [Allow()], ['NotNull', 'NotNull']],
    ['a When that fails', [When(() => false)], [undefined, undefined]],
    ['a conditional Length', [When(() => false, Length({ min: 1 }))], ['NotNull', 'NotNull']],
  ])('beside %s, on a class or a property, judges absence and null', (_, rules, names) => {
    const expected = names.map((name) => (name ? [`a: ${name}`] : []));
    const own = [Type(String), ...rules];
    for (const type of [requiredClass({ a: own }), classWith({ a: [Required(), ...own] })]) {
      expect([found(type, {}), found(type, { a: null })]).toEqual(expected);
      expect([undefined, null].map((a) => summary(validator.validate(make(type, { a }))))).toEqual(
        expected,
      );
      expect(found(type, { a: 'x' })).toEqual([]);
    }
  });

  test('says that a value which may be null must be present', () => {
    expect(validator.bind(requiredClass({ a: [Nullable()] }), {}).violations[0].message).toBe(
      'must be present',
    );
  });

  test('belongs to Default, and is not doubled by a group that extends it', () => {
    const type = requiredClass({ a: [Email()], b: [NotBlank({ groups: [Create] })] });
    expect(found(type, {}, { groups: [group('Other')] })).toEqual([]);
    expect(found(type, {}, { groups: [Create] })).toEqual(['a: NotNull', 'b: NotBlank']);
  });

  test('stops a default sequence', () => {
    const Late = group('Late');
    const type = classWith(
      { a: [Email()], b: [fails('Slow', Late)] },
      { rules: [Required(), DefaultSequence(Self, Late)] },
    );
    expect(found(type, { b: 1 })).toEqual(['a: NotNull']);
  });

  test('reaches the elements of every container, declared or not', () => {
    @Required()
    class Lists {
      @Size({ max: 9 }) bare: string[];
      @Values(Each(Min(0))) nested: Record<string, number[]>;
      @Each(Nullable(), Type(String)) holes: string[];
      @Tuple([Type(Number)], [Nullable(), Type(Number)]) pair: [number, number];
      @AnyOf([Type(String)], [Each(Type(String))]) either: string | string[];
      @Size({ max: 9 }) map: Map<string, number>;
    }
    const input = {
      bare: [null],
      nested: { a: null, b: [null] },
      holes: [null],
      pair: [null, null],
      either: [null],
      map: { k: null },
    };
    expect(validator.bind(Lists, input).violations.map(({ path }) => path.pointer)).toEqual([
      '/bare/0',
      '/nested/a',
      '/nested/b/0',
      '/pair/0',
      '/either/0',
      '/map/k',
    ]);
  });

  test('is kept by subclasses and derived classes, and does not reach into a nested class', () => {
    const inner = classWith({ note: [Type(String)] });
    const base = requiredClass({ a: [Email()], inner: [Valid(() => inner)] });
    const extended = (parent) => classWith({ b: [Email()] }, { base: parent });
    expect(found(extended(base), { inner: {} })).toEqual(['a: NotNull', 'b: NotNull']);
    expect(found(extended(PickOf(base, ['a'])), {})).toEqual(['a: NotNull', 'b: NotNull']);
    expect(found(OmitOf(base, ['inner']), {})).toEqual(['a: NotNull']);
    expect(found(PartialOf(base), { a: null })).toEqual(['a: NotNull']);
    expect(found(base, {}, { partial: true })).toEqual([]);
  });

  test('on a property overrides an inherited IfPresent, until PartialOf adds another', () => {
    const patch = classWith(
      { a: [Required()] },
      { base: PartialOf(classWith({ a: [Email()], b: [NotNull()] })) },
    );
    expect(found(patch, {})).toEqual(['a: NotNull']);
    expect(found(PartialOf(patch), {})).toEqual([]);
  });

  test('leaves it to a conditional rule to say when a property is required', () => {
    const isFirm = (customer) => customer.firm;
    for (const rule of [NotBlank(), NotNull(), Required()]) {
      const type = requiredClass({
        firm: [Type(Boolean)],
        vat: [Type(String), When(isFirm, rule)],
      });
      expect(found(type, { firm: false })).toEqual([]);
      expect(found(type, { firm: true })).toHaveLength(1);
    }
    expect(found(classWith({ vat: [Required(), When(isFirm, NotBlank())] }), {})).toEqual([
      'vat: NotNull',
    ]);
  });

  test('works on getters, parameters and results, and a class leaves its methods alone', () => {
    @Required()
    class Shop {
      @Email() get contact() {
        return undefined;
      }
      @Returns(Required()) find(@Required() @Each(Min(1)) ids: number[], @Min(1) page?: number) {}
    }
    const { validateParameters, validateReturnValue } = validator.executables;
    expect(summary(validator.validate(new Shop()))).toEqual(['contact: NotNull']);
    expect(summary(validateParameters(new Shop(), 'find', []))).toEqual(['find.ids: NotNull']);
    expect(summary(validateParameters(new Shop(), 'find', [[null]]))).toEqual([
      'find.ids[0].<list element>: NotNull',
    ]);
    expect(summary(validateReturnValue(new Shop(), 'find', null))).toEqual([
      'find.<return value>: NotNull',
    ]);
  });
});

onBothBackEnds('Allow', ({ create }) => {
  test('keeps any value, whatever type is emitted, and draws no warning', () => {
    class ObjectId {}
    class Loose {
      @Allow() text: string;
      @Allow() id: ObjectId;
      @Allow() @Type(Array) list: unknown[];
    }
    const warnings = [];
    const input = { text: { a: 1 }, id: 5, list: [1, 'a'] };
    expect(create({ onWarning: (each) => warnings.push(each) }).bind(Loose, input)).toEqual({
      value: input,
      violations: [],
    });
    expect(warnings).toEqual([]);
  });
});

onBothBackEnds('When with rules', ({ validator }) => {
  const isOn = (holder) => holder.on;
  const type = (...rules) => classWith({ on: [Type(Boolean)], value: rules });
  const both = (subject, value) =>
    [true, false].map((on) => summary(validator.validate(make(subject, { on, value }))));

  test('makes only those conditional', () => {
    expect(both(type(Length({ max: 2 }), When(isOn, Email())), 'abc')).toEqual([
      ['value: Length', 'value: Email'],
      ['value: Length'],
    ]);
  });

  test.each([
    ['Type', [Type(String)], 5, 'value: Type'],
    ['Type and a constraint', [Type(String), Email()], 5, 'value: Type'],
    ['Each on another kind', [Each(NotBlank())], 'one', 'value: Type'],
    ['Each', [Each(NotBlank())], [''], 'value[0].<list element>: NotBlank'],
    ['Valid', [Valid(() => classWith({ a: [NotNull()] }))], {}, 'value.a: NotNull'],
    ['Valid on another kind', [Valid(() => classWith({ a: [NotNull()] }))], 'id', 'value: Type'],
    ['Tuple', [Tuple([Min(1)])], [1, 2], 'value: Tuple'],
    ['AnyOf', [AnyOf([Email()], [Length({ max: 1 })])], 'abc', 'value: AnyOf'],
    [
      'a When within',
      [When(() => true, Email()), When(() => false, NotNull(), Min(1))],
      'a',
      'value: Email',
    ],
  ])('takes %s', (_, rules, value, violation) => {
    expect(both(type(When(isOn, ...rules)), value)).toEqual([[violation], []]);
  });

  test('binds what is within it, and holds input to its types', () => {
    const address = classWith({ zip: [NotBlank()] });
    const subject = type(
      When(
        isOn,
        NotNull(),
        Valid(() => address),
      ),
    );
    const { value, violations } = validator.bind(subject, {
      on: false,
      value: { zip: '', admin: true },
    });
    expect([violations, value.value]).toStrictEqual([[], make(address, { zip: '' })]);
    expect(summary(validator.bind(subject, { on: false, value: { zip: 5 } }).violations)).toEqual([
      'value.zip: Type',
    ]);
  });

  test('adds up with the rules of the same container', () => {
    const subject = type(Each(Min(1)), When(isOn, Each(Min(5))));
    expect(both(subject, [0, 3]).map(({ length }) => length)).toEqual([3, 1]);
  });

  test('starts an asynchronous rule only if the others pass', async () => {
    const { rule, seen } = watched('Free', async () => false, { async: true });
    const subject = type(Email(), When(isOn, rule));
    const check = async (on, value) =>
      summary(await validator.validateAsync(make(subject, { on, value })));
    expect([await check(true, 'x'), await check(false, 'a@b'), await check(true, 'c@d')]).toEqual([
      ['value: Email'],
      [],
      ['value: Free'],
    ]);
    expect(seen).toEqual(['c@d']);
  });

  test.each([
    [
      [When(isOn, Type(String)), When(() => true, Type(Number))],
      /type cannot depend on When.*AnyOf/,
    ],
    [
      [Each(Valid(() => class A {})), When(isOn, Each(Valid(() => class B {})))],
      /type cannot depend on When/,
    ],
    [[When(isOn, IfPresent())], /IfPresent cannot be conditional/],
  ])('refuses what cannot be conditional %#', (rules, message) => {
    expect(thrownBy(() => validator.verify(type(...rules))).message).toMatch(message);
  });
});
