import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import {
  Allow,
  AnyOf,
  ConvertGroup,
  createMapping,
  Default,
  DefaultSequence,
  defineConstraint,
  Each,
  Email,
  group,
  IfPresent,
  IntersectionOf,
  Length,
  Max,
  Min,
  NotBlank,
  NotNull,
  OmitOf,
  PartialOf,
  PickOf,
  Required,
  Returns,
  SameAs,
  ScriptAssert,
  Self,
  sequence,
  snakeCase,
  Transform,
  Tuple,
  Type,
  UUID,
  Valid,
  When,
  WireName,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith, make, watched } from '../support/fixtures.js';

const TEXT = { source: 'text' };

onBothBackEnds('AnyOf', ({ validator }) => {
  const outcome = (rules, input, options?) => {
    const { value, violations } = validator.bind(
      classWith({ value: rules }),
      { value: input },
      options,
    );
    return violations.length > 0 ? summary(violations) : value.value;
  };
  const tags = [AnyOf([Type(String), Length({ min: 2 })], [Type(Array), Each(Type(String))])];

  test('reports the violations of the only list that fits, and otherwise one AnyOf', () => {
    for (const [value, expected] of [
      ['ab', []],
      [['a'], []],
      [null, []],
      ['a', ['value: Length']],
      [[1], ['value[0].<list element>: Type']],
      [5, ['value: AnyOf']],
    ]) {
      expect(summary(checkValue(validator, tags, value))).toEqual(expected);
      expect(outcome(tags, value)).toEqual(expected.length > 0 ? expected : value);
    }
    expect(outcome([AnyOf([Email()], [UUID()])], 'x')).toEqual(['value: AnyOf']);
    expect(outcome([AnyOf([Email()], [Type(Number)])], 'x')).toEqual(['value: Email']);
  });

  test('binds text by the first list that it passes', () => {
    const idOrName = [AnyOf([Type(Number), Min(10)], [Type(Boolean)], [Type(String)])];
    expect(['12', '5', 'true', '1', 'x'].map((text) => outcome(idOrName, text, TEXT))).toEqual([
      12,
      '5',
      true,
      true,
      'x',
    ]);
    expect(['ab', 'a', ['a', 'b']].map((text) => outcome(tags, text, TEXT))).toEqual([
      'ab',
      ['a'],
      ['a', 'b'],
    ]);
    expect(outcome([AnyOf([Type(Number)], [Type(Boolean)])], 'x', TEXT)).toEqual(['value: AnyOf']);
  });

  test('makes an instance of the first class that passes, in the groups that reach it', () => {
    const Picky = group('Picky');
    const cat = classWith({ lives: [NotNull(), Type(Number), Max(5, { groups: [Picky] })] });
    const pet = classWith({ name: [NotBlank()] });
    const either = AnyOf([Valid(() => cat)], [Valid(() => pet)]);
    const input = { lives: 9, name: 'Tom' };
    expect(outcome([either], input)).toStrictEqual(make(cat, { lives: 9 }));
    expect(outcome([either], { name: 'Rex' })).toStrictEqual(make(pet, { name: 'Rex' }));
    expect(
      outcome([either], input, { groups: [sequence('Both', [Default, Picky])] }),
    ).toBeInstanceOf(pet);
    const home = classWith({ pet: [either] });
    expect(
      outcome([Valid(() => home), ConvertGroup({ to: Picky })], { pet: input }).pet,
    ).toBeInstanceOf(pet);
    expect(outcome([either], {})).toEqual(['value: AnyOf']);
  });

  test('does not let one list pass what another has stripped', () => {
    const named = classWith({ name: [NotBlank()] });
    const counted = classWith({ count: [Type(Number), Min(1)] });
    expect(outcome([AnyOf([Valid(() => named)], [Valid(() => counted)])], { count: 0 })).toEqual([
      'value: AnyOf',
    ]);
    expect(
      outcome([AnyOf([Each(Valid(() => named))], [Each(Valid(() => counted))])], [{ count: 0 }]),
    ).toEqual(['value: AnyOf']);
  });

  test('holds input to the types of some list where its rules are off', () => {
    const [text, count] = [
      classWith({ a: [NotBlank()] }),
      classWith({ a: [Type(Number), Min(1)] }),
    ];
    const rules = [When(() => false), AnyOf([Valid(() => text)], [Valid(() => count)])];
    expect(outcome(rules, { a: 0 })).toStrictEqual(make(count, { a: 0 }));
    expect(outcome(rules, { a: true })).toEqual(['value: AnyOf']);
  });

  test('refuses null only if every list does', () => {
    expect(outcome([AnyOf([NotBlank()], [NotNull(), Type(Number)])], null)).toEqual([
      'value: AnyOf',
    ]);
    expect(outcome([AnyOf([NotBlank()], [Type(Number)])], null)).toBeNull();
  });

  test('gives its validators the context while it chooses', () => {
    const { rule } = watched('Known', (value, { context }) => context.includes(value));
    expect(
      outcome([AnyOf([Type(Number), rule], [Type(String)])], '7', { ...TEXT, context: [8] }),
    ).toBe('7');
  });

  test('awaits asynchronous lists in turn, and only those that can still pass', async () => {
    const { rule, seen } = watched('Free', async (value) => value.startsWith('ok'), {
      async: true,
    });
    const type = classWith({ value: [AnyOf([Email(), rule], [Length({ max: 3 }), rule])] });
    const check = async (value) => summary((await validator.bindAsync(type, { value })).violations);
    expect([await check('ok'), await check('a@b'), await check('too long')]).toEqual([
      [],
      ['value: AnyOf'],
      ['value: AnyOf'],
    ]);
    expect(seen).toEqual(['ok', 'a@b', 'a@b']);
    expect(() => validator.validate(make(type, { value: 'ok' }))).toThrow(/Free is asynchronous/);
  });

  test.each([true, false])('does linear work on lists that recur (valid: %s)', (isValid) => {
    const { rule, seen } = watched('Counted', () => true);
    const child = () => [rule, AnyOf([Valid(() => left)], [Valid(() => right)])];
    const left = classWith({ child: child(), left: [NotNull(), Type(Number)] });
    const right = classWith({ child: child(), right: [NotNull(), Type(Number)] });
    const callsAt = (depth) => {
      let input = isValid ? { right: 1 } : {};
      for (let level = 0; level < depth; level++) input = { child: input, right: 1 };
      expect(validator.bind(right, input).violations).toHaveLength(isValid ? 0 : 1);
      expect(validator.validate(input, { as: right })).toHaveLength(isValid ? 0 : 1);
      return seen.splice(0).length;
    };
    expect(callsAt(40)).toBeLessThan(callsAt(20) * 2.2);
  });

  test('ends on a cycle', () => {
    const node = classWith({
      next: [AnyOf([Valid(() => node)], [Valid(() => node)])],
      name: [NotBlank()],
    });
    const [first, second] = [make(node, { name: 'a' }), make(node, { name: 'b' })];
    [first.next, second.next] = [second, first];
    expect(validator.validate(first)).toEqual([]);
    second.name = '';
    expect(summary(validator.validate(first))).toEqual(['next: AnyOf']);
  });
});

onBothBackEnds('Tuple', ({ validator }) => {
  const place = [Tuple([Type(Number), Max(180)], [Type(Date)])];

  test('has rules and conversions by position', () => {
    expect(validator.bind(place, [1, '2020-01-01'])).toEqual({
      value: [1, new Date('2020-01-01')],
      violations: [],
    });
    expect(validator.bind(place, { 1: '2020-01-01', 0: '1' }, TEXT).value).toEqual([
      1,
      new Date('2020-01-01'),
    ]);
    expect(
      validator
        .bind(place, [181, 'x'])
        .violations.map(({ path, constraint }) => [path.pointer, path.leaf.index, constraint]),
    ).toEqual([
      ['/0', 0, 'Max'],
      ['/1', 1, 'Type'],
    ]);
  });

  test('has exactly its length, and in text a blank keeps its place', () => {
    for (const input of [[], [999], [1, null, 3]])
      expect(validator.bind(place, input).violations.map(({ message }) => message)).toEqual([
        'must have exactly 2 elements',
      ]);
    expect(summary(checkValue(validator, place, 'ab'))).toEqual(['value: Type']);
    expect(validator.bind(place, ['', '2020-01-01'], TEXT).value).toEqual([
      undefined,
      new Date('2020-01-01'),
    ]);
  });

  test('works on parameters and results, beside Each', () => {
    class Maps {
      @Returns(Tuple([Min(1)], [Email()])) move(
        by: number,
        @Tuple([Max(1)], [Max(2)]) @Each(Min(0)) to: number[],
      ) {}
    }
    const { validateParameters, validateReturnValue } = validator.executables;
    expect(summary(validateParameters(new Maps(), 'move', [9, [-1, 3]]))).toEqual([
      'move.to[0].<list element>: Min',
      'move.to[1].<list element>: Max',
    ]);
    expect(summary(validateReturnValue(new Maps(), 'move', [1, 'x']))).toEqual([
      'move.<return value>[1].<list element>: Email',
    ]);
  });
});

onBothBackEnds('SameAs', ({ validator }) => {
  @WireName(snakeCase)
  class Change {
    @IfPresent() @Type(String) newPassword?: string;
    @IfPresent() @SameAs('newPassword') again?: string;
  }
  const messages = (type, input, options?) =>
    validator
      .bind(type, input, options)
      .violations.map(({ path, message }) => `${path.pointer} ${message}`);

  test('compares with a sibling, which the message names as the client does', () => {
    expect(messages(Change, { new_password: 'a', again: 'a' })).toEqual([]);
    expect(messages(Change, {})).toEqual([]);
    for (const input of [{ new_password: 'a', again: 'b' }, { again: 'a' }])
      expect(messages(Change, input)).toEqual(['/again must be the same as new_password']);
  });

  test('cannot be escaped by leaving it out, even where the property is optional', () => {
    for (const [type, options] of [[Change], [PartialOf(Change)], [Change, { partial: true }]])
      expect(messages(type, { new_password: 'a' }, options)).toEqual([
        '/again must be the same as new_password',
      ]);
  });

  test('compares dates and lists by value', () => {
    const type = classWith({ a: [Allow()], b: [SameAs('a')] });
    const isSame = (a, b) => validator.validate(make(type, { a, b })).length === 0;
    expect([isSame(new Date(5), new Date(5)), isSame([1], [1]), isSame(null, undefined)]).toEqual([
      true,
      true,
      true,
    ]);
    expect([isSame(new Date(5), new Date(6)), isSame([1], [2]), isSame(1, '1')]).toEqual([
      false,
      false,
      false,
    ]);
  });

  test('compares parameters, and a result with a property of its object', () => {
    class Accounts {
      @Allow() id = 1;
      @Returns(SameAs('id')) reset(
        password: string,
        @SameAs('password') again: string,
        @SameAs('password') third: string,
      ) {}
    }
    const { validateParameters, validateReturnValue } = validator.executables;
    expect(validateParameters(new Accounts(), 'reset', ['a', 'a', 'a'])).toEqual([]);
    expect(summary(validateParameters(new Accounts(), 'reset', ['a', 'b']))).toEqual([
      'reset.again: SameAs',
      'reset.third: SameAs',
    ]);
    expect([1, 2].map((id) => validateReturnValue(new Accounts(), 'reset', id).length)).toEqual([
      0, 1,
    ]);
  });

  test('must name something that is there', () => {
    const refusal = (type) => thrownBy(() => validator.verify(type)).message;
    expect(refusal(classWith({ password: [NotBlank()], again: [SameAs('pasword')] }))).toMatch(
      /Did you mean password/,
    );
    expect(refusal(PickOf(Change, ['again']))).toMatch(
      /SameAs names newPassword, which is not beside it/,
    );
    class Job {
      run(a, @SameAs('other') b) {}
    }
    expect(refusal(Job)).toMatch(/Name another parameter/);
  });
});

onBothBackEnds('the holder', ({ validator }) => {
  const AtMostLimit = defineConstraint({
    name: 'AtMostLimit',
    isValid: (value, { holder }) => value <= holder.limit,
  });

  test('reaches custom constraints of every form, in containers too', async () => {
    const isValid = (value, { holder }) => value <= holder.limit;
    const forms = [
      { isValid },
      { async: true, isValid: async (...call) => isValid(...call) },
      {
        validatedBy: class {
          isValid = isValid;
        },
      },
      { composedOf: () => [AtMostLimit()], reportAsSingleViolation: true },
    ];
    for (const form of forms) {
      const rule = defineConstraint({ name: 'Capped', ...form })();
      const type = classWith({ limit: [Type(Number)], one: [rule], many: [Each(rule)] });
      expect(
        summary(await validator.validateAsync(make(type, { limit: 2, one: 3, many: [2, 3] }))),
      ).toEqual(['one: Capped', 'many[1].<list element>: Capped']);
    }
  });

  test('counts for a long list that two objects share', () => {
    const shelf = classWith({ limit: [Type(Number)], sizes: [Each(AtMostLimit())] });
    const sizes = Array(200).fill(5);
    const shelves = [9, 9, 1].map((limit) => make(shelf, { limit, sizes }));
    expect(checkValue(validator, [Each(Valid())], shelves)).toHaveLength(200);
  });

  test('reaches a Transform as it was sent', () => {
    const seen = [];
    const scaled = Transform((value, { holder }) => (seen.push(holder), value * holder.unit_size));
    const type = classWith(
      {
        unitSize: [Type(Number)],
        total: [scaled, Type(Number)],
        parts: [Each(scaled, Type(Number))],
      },
      { rules: [WireName(snakeCase)] },
    );
    const input = { unit_size: '10', total: '2', 'parts[]': '3' };
    expect(validator.bind(type, input, TEXT).value).toEqual({
      unitSize: 10,
      total: 20,
      parts: [30],
    });
    expect(seen.map((holder) => holder === input)).toEqual([true, true]);
    expect(validator.bind([Transform((_, context) => context.holder)], 1).value).toEqual({});
  });

  test('is kept from a function that has other uses for a second argument', () => {
    const read = (transform, text) => validator.bind([Transform(transform), Allow()], text).value;
    expect(read((text, separator = ',') => text.split(separator), 'a,b')).toEqual(['a', 'b']);
    expect([read(Array.from, 'ab'), read(parseInt, '010'), read(JSON.parse, '[1]')]).toEqual([
      ['a', 'b'],
      10,
      [1],
    ]);
  });
});

onBothBackEnds('IntersectionOf', ({ validator, create }) => {
  @Required()
  @WireName(snakeCase)
  @ScriptAssert((paging) => paging.pageSize !== 13)
  class Paging {
    @Type(Number) @Min(1) pageSize = 20;
    @Type(String) sortBy: string;
  }
  class Filter {
    @Length({ min: 2 }) searchText?: string;
    @IfPresent() @Length({ max: 3 }) sortBy?: string;
    @Type(Boolean) inStock = true;
  }
  const found = (type, input) => summary(validator.bind(type, input).violations);

  test('has the properties, defaults, conventions and class-level constraints of each', () => {
    const query = IntersectionOf(Paging, Filter);
    expect(validator.bind(query, { sort_by: 'id' })).toEqual({
      value: { pageSize: 20, sortBy: 'id', inStock: true },
      violations: [],
    });
    expect(found(query, { page_size: 13, sort_by: 'name', searchText: 'a' })).toEqual([
      ': ScriptAssert',
      'sortBy: Length',
      'searchText: Length',
    ]);
    expect(found(PartialOf(query), { page_size: 0 })).toEqual(['pageSize: Min']);
  });

  test('does not let one class loosen the rules of another', () => {
    expect(found(IntersectionOf(Filter, Paging), {})).toEqual(['sortBy: NotNull']);
    const never = classWith({ a: [When(() => false), Length({ min: 5 })] });
    expect(found(IntersectionOf(never, classWith({ a: [Email()] })), { a: 'x' })).toEqual([
      'a: Email',
    ]);
  });

  test('applies the rules of a common ancestor once', () => {
    const base = classWith(
      { a: [Transform((text) => `${text}!`), Length({ max: 1 })] },
      { rules: [ScriptAssert(() => false)] },
    );
    const { value, violations } = validator.bind(
      IntersectionOf(class extends base {}, class extends base {}),
      { a: 'x' },
    );
    expect([value.a, summary(violations)]).toEqual(['x!', [': ScriptAssert', 'a: Length']]);
  });

  const Late = group('Late');
  const Item = classWith({ n: [Min(1, { groups: [Late] })] });
  const exclaim = () => Transform((text) => `${text}!`);
  const converting = () => [Valid(() => Item), ConvertGroup({ from: Default, to: Late })];

  test.each([
    ['a Transform in Each', [Each(exclaim(), Type(String))], ['x'], ['x!'], []],
    ['a Transform in Tuple', [Tuple([exclaim(), Type(String)])], ['x'], ['x!'], []],
    ['a conversion in Each', [Each(...converting())], [{ n: 0 }], [{ n: 0 }], ['a[0].n: Min']],
    ['a conversion in When', [When(() => true, ...converting())], { n: 0 }, { n: 0 }, ['a.n: Min']],
  ])('applies %s of a common ancestor once', (_, rules, input, bound, expected) => {
    const base = classWith({ a: rules });
    const joined = IntersectionOf(class extends base {}, classWith({ a: [NotNull()] }, { base }));
    for (const type of [joined, IntersectionOf(base, base), IntersectionOf(joined, base)]) {
      const { value, violations } = validator.bind(type, { a: input });
      expect([value.a, summary(violations)]).toEqual([bound, expected]);
    }
  });

  test('takes what one class overrides in a common ancestor, in either order', () => {
    const base = classWith({ a: [IfPresent(), Valid(() => Item)] });
    const Named = classWith({ name: [NotNull(), Type(String)] }, { base: Item });
    const heir = classWith({ a: [Required(), Valid(() => Named)] }, { base });
    for (const type of [IntersectionOf(heir, base), IntersectionOf(base, heir)]) {
      expect(found(type, {})).toEqual(['a: NotNull']);
      expect(found(type, { a: {} })).toEqual(['a.name: NotNull']);
    }
  });

  test("applies a common ancestor's rule wherever one of the classes does", () => {
    const base = classWith({ a: [Length({ min: 2 })], mode: [Type(Number)] });
    const when = (mode) => classWith({ a: [When((holder) => holder.mode === mode)] }, { base });
    const failing = (type) => [1, 2, 3].filter((mode) => found(type, { a: 'x', mode }).length > 0);
    expect(failing(IntersectionOf(when(1), when(2)))).toEqual([1, 2]);
    expect(failing(IntersectionOf(when(1), base))).toEqual([1, 2, 3]);
  });

  test('keeps a Required that overrides IfPresent, beside a class where it is optional', () => {
    const optional = () => classWith({ a: [IfPresent(), Type(String)] });
    const required = classWith({ a: [Required()] }, { base: optional() });
    expect(found(IntersectionOf(required, optional()), {})).toEqual(['a: NotNull']);
    expect(found(IntersectionOf(optional(), required), {})).toEqual(['a: NotNull']);
  });

  test.each([
    ['PartialOf', (base) => PartialOf(base)],
    ['PickOf', (base) => PickOf(base, ['a'])],
    ['OmitOf', (base) => OmitOf(base, ['b'])],
    ['IntersectionOf', (base) => IntersectionOf(base, classWith({ c: [Type(String)] }))],
  ])('applies once what a mapping puts on a class made by %s', (_, derive) => {
    const derived = derive(classWith({ a: [Type(String)], b: [Type(String)] }));
    const mapping = createMapping();
    mapping
      .type(derived)
      .field('a')
      .constraint(Length({ max: 1 }));
    const mapped = create({ mappings: [mapping] });
    const others = [classWith({ a: [NotNull()] }), derived, PartialOf(derived)];
    for (const other of others)
      for (const type of [IntersectionOf(derived, other), IntersectionOf(other, derived)])
        expect(summary(mapped.validate(make(type, { a: 'xy' })))).toEqual(['a: Length']);
  });

  test('refuses what cannot be joined, and warns of a getter that is lost', () => {
    const holding = (type, name) => classWith({ items: [Each(Valid(() => type))] }, { name });
    expect(() =>
      validator.verify(IntersectionOf(holding(Paging, 'A'), holding(Filter, 'B'))),
    ).toThrow(/A and B give it different types/);
    const ordered = (name) =>
      classWith({}, { name, rules: [DefaultSequence(Self, group('Late'))] });
    expect(() => validator.verify(IntersectionOf(ordered('A'), ordered('B')))).toThrow(
      /both A and B redefine Default/,
    );
    class Summed {
      @Min(1) get total() {
        return 1;
      }
    }
    const warnings = [];
    create({ onWarning: ({ message }) => warnings.push(message) }).verify(
      IntersectionOf(Summed, Filter),
      IntersectionOf(Paging, Summed, { dropObjectRules: true }),
    );
    expect(warnings).toEqual([
      expect.stringMatching(
        /IntersectionOfSummedAndFilter is derived without the rules of the getter total/,
      ),
    ]);
  });
});
