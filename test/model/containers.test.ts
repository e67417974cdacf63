import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  ConstraintDefinitionError,
  ConvertGroup,
  Default,
  defineValueExtractor,
  Each,
  Elements,
  group,
  Keys,
  Max,
  Min,
  NotNull,
  registerValueExtractor,
  ScriptAssert,
  sequence,
  Size,
  Skip,
  Type,
  Unwrap,
  Valid,
  Values,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { Box, Multimap, Optional, Pair, valueExtractors } from '../support/containers.js';
import { checkValue, classWith, fails, make, nodesOf } from '../support/fixtures.js';

const [A, B] = [group('A'), group('B')];

class Line {
  @NotNull() sku;
  @NotNull({ groups: [A] }) a;
  @NotNull({ groups: [B] }) b;
}

class Bag {
  constructor(readonly items) {}
  *[Symbol.iterator]() {
    yield* this.items;
  }
}

onBothBackEnds('element constraints', ({ validator }) => {
  const check = (rules, value, options?) => summary(checkValue(validator, rules, value, options));

  test('need no cascade, follow groups, and report the element', () => {
    const rules = [Each(Min(5), Max(0, { groups: [A] }))];
    expect(checkValue(validator, rules, [9, 1]).map(({ invalidValue }) => invalidValue)).toEqual([
      1,
    ]);
    expect(check(rules, [1], { groups: [A] })).toEqual(['value[0].<list element>: Max']);
  });

  test.each([
    ['an array', Each, [9, 1], 'value[1].<list element>'],
    ['a Set', Each, new Set([9, 1]), 'value[].<iterable element>'],
    ['an iterable', Each, new Bag([9, 1]), 'value[].<iterable element>'],
    ["a Map's keys", Keys, new Map([[1, 9]]), 'value<K>[1].<map key>'],
    ["a Map's values", Values, new Map([[9, 1]]), 'value[9].<map value>'],
    ["a record's keys", Keys, { 1: 9 }, 'value<K>[1].<map key>'],
    ["a record's values", Values, { eu: 1 }, 'value[eu].<map value>'],
  ])('reach %s', (_, slot, container, path) => {
    expect(check([slot(Min(5))], container)).toEqual([`${path}: Min`]);
  });

  test('pass a null container at any depth, and see null elements and holes', () => {
    expect(check([Each(NotNull())], null)).toEqual([]);
    expect(check([Values(Each(NotNull()))], { eu: null, us: [null] })).toEqual([
      'value[us].<map value>[0].<list element>: NotNull',
    ]);
    expect(check([Each(NotNull())], Array(1))).toEqual(['value[0].<list element>: NotNull']);
  });

  test('nest, with constraints and cascades at any level', () => {
    const rules = [Keys(NotNull(), Valid()), Values(Size({ min: 1 }), Each(NotNull(), Valid()))];
    const key = make(Line, { toString: () => 'key' });
    expect(
      check(
        rules,
        new Map([
          [null, []],
          [key, [null, new Line()]],
        ]),
      ),
    ).toEqual([
      'value<K>[].<map key>: NotNull',
      'value<K>[key].sku: NotNull',
      'value[].<map value>: Size',
      'value[key].<map value>[0].<list element>: NotNull',
      'value[key].<map value>[1].sku: NotNull',
    ]);
    expect(check([Each(Each(Each(Valid(() => Line))))], [[[{}]]])).toEqual([
      'value[0].<list element>[0].<list element>[0].sku: NotNull',
    ]);
  });

  test.each([
    ['Each', 'text', Each],
    ['Each', 5, Each],
    ['Each', { length: 1 }, Each],
    ['Each', new Map(), Each],
    ['Values', [], Values],
    ['Values', 'text', Values],
    ['Keys', new Set(), Keys],
  ])('of %s report %p as of the wrong kind, and nothing else', (_, value, slot) => {
    expect(check([fails('Other'), slot(NotNull())], value)).toEqual(['value: Type']);
  });

  test.each([
    ['a generator', () => new Bag([1, 9])[Symbol.iterator]()],
    ["an array's iterator", () => [1, 9].values()],
    ["a Set's iterator", () => new Set([1, 9]).values()],
    [
      "a Map's iterator",
      () =>
        new Map([
          [1, 0],
          [9, 0],
        ]).keys(),
    ],
  ])('do not use up %s', (_, iterate) => {
    const iterator = iterate();
    const groups = [sequence('Twice', [A, Default])];
    expect(check([Each(Min(0, { groups: [A] }), Min(5))], iterator, { groups })).toEqual([
      'value[].<iterable element>: Min',
    ]);
    expect([...iterator]).toEqual([1, 9]);
  });
});

onBothBackEnds('a value extractor', ({ create }) => {
  const validator = create({ valueExtractors });
  const check = (rules, value, own = validator) => summary(checkValue(own, rules, value));
  const naming = (container, name, traits = {}) =>
    defineValueExtractor({
      container,
      ...traits,
      extract: (_, receiver) => receiver.value(name, null),
    });

  test('serves each slot of a pair', () => {
    const rules = [
      Elements(Pair, 0, Min(5)),
      Elements(
        Pair,
        1,
        Valid(() => Line),
      ),
    ];
    expect(check(rules, new Pair(1, {}))).toEqual(['value.<left>: Min', 'value.sku: NotNull']);
    expect(check(rules, [1, {}])).toEqual(['value: Type']);
  });

  test('serves a multimap', () => {
    const lists = new Multimap({ eu: [1, 9, 2] });
    const expected = [
      'value<K>[eu].<multimap key>: Size',
      'value[eu].<multimap value>: Min',
      'value[eu].<multimap value>: Min',
    ];
    expect(
      check([Elements(Multimap, 0, Size({ min: 3 })), Elements(Multimap, 1, Min(5))], lists),
    ).toEqual(expected);
    expect(check([Keys(Size({ min: 3 })), Values(Min(5))], lists)).toEqual(expected);
  });

  test('for an optional adds no node, and yields null if it is empty', () => {
    const rules = [Elements(Optional, 0, NotNull())];
    expect(checkValue(validator, rules, new Optional()).map(nodesOf)).toEqual([['property value']]);
    expect(check(rules, new Optional(1))).toEqual([]);
    expect(check(rules, null)).toEqual([]);
  });

  test('emits values as plain, iterable, indexed or keyed', () => {
    class Mixed {}
    const extract = (_, receiver) => {
      receiver.value('plain', null);
      receiver.iterableValue('iterable', null);
      receiver.indexedValue('indexed', 4, null);
      receiver.keyedValue('keyed', 'eu', null);
      receiver.indexedValue(null, 5, null);
    };
    const violations = checkValue(
      create({ valueExtractors: [{ container: Mixed, extract }] }),
      [Each(NotNull())],
      new Mixed(),
    );
    expect(violations.map((each) => [String(each.path), ...nodesOf(each).slice(1)])).toEqual([
      ['value.plain', 'container-element plain'],
      ['value[].iterable', 'container-element iterable {}'],
      ['value[4].indexed', 'container-element indexed {4}'],
      ['value[eu].keyed', 'container-element keyed {eu}'],
      ['value[5]'],
    ]);
  });

  test.each([
    [{ container: undefined }],
    [{ slot: [0, 1] }],
    [{ slot: -1 }],
    [{ extract: undefined }],
  ])('with %p is a faulty definition', (change) => {
    expect(() => defineValueExtractor({ container: Pair, extract() {}, ...change })).toThrow(
      ConstraintDefinitionError,
    );
  });

  test("is the most specific one for the value's class", () => {
    class Special extends Optional {}
    class Stack extends Array {}
    const own = validator.with({
      valueExtractors: [naming(Special, 'special'), naming(Stack, 'stack')],
    });
    expect(
      check([Each(Elements(Optional, 0, NotNull()))], [new Optional(), new Special()], own),
    ).toEqual(['value[0].<list element>: NotNull', 'value[1].<list element>.special: NotNull']);
    expect(check([Each(NotNull())], new Stack(), own)).toEqual(['value.stack: NotNull']);
  });

  test('must be the only best one, until a more specific one is given', () => {
    const shape = (key) =>
      class {
        static [Symbol.hasInstance] = (value) => key in Object(value);
      };
    class Both {
      left() {}
      right() {}
    }
    const rivals = create({
      valueExtractors: [naming(shape('left'), 'left'), naming(shape('right'), 'right')],
    });
    const error = thrownBy(() => check([Each(NotNull())], new Both(), rivals));
    expect(error).toBeInstanceOf(ConstraintDeclarationError);
    expect(error.code).toBe('AMBIGUOUS_EXTRACTOR');
    expect(
      check(
        [Each(NotNull())],
        new Both(),
        rivals.with({ valueExtractors: [naming(Both, 'both')] }),
      ),
    ).toEqual(['value.both: NotNull']);
  });

  test('is needed for the slot that Elements names', () => {
    expect(thrownBy(() => check([Elements(Optional, 1, NotNull())], null)).code).toBe(
      'NO_EXTRACTOR',
    );
    expect(thrownBy(() => check([Elements(Pair, 0, NotNull())], null, create())).code).toBe(
      'NO_EXTRACTOR',
    );
  });

  test('that throws ends the call', () => {
    const own = create({ valueExtractors: [{ container: Pair, extract: () => JSON.parse('{') }] });
    expect(thrownBy(() => check([Each(NotNull())], new Pair(), own))).toMatchObject({
      name: 'ValidationError',
      cause: { name: 'SyntaxError' },
    });
  });

  test('from with beats one from createValidator, a registered one, and a built-in one', () => {
    class Shelf extends Set {}
    const leaf = (own) => check([Each(NotNull())], new Shelf([null]), own);
    expect(leaf(create())).toEqual(['value[].<iterable element>: NotNull']);
    registerValueExtractor(naming(Shelf, 'registered'));
    expect(leaf(create())).toEqual(['value.registered: NotNull']);
    const created = create({ valueExtractors: [naming(Shelf, 'created')] });
    expect(leaf(created.with({ valueExtractors: [naming(Shelf, 'derived')] }))).toEqual([
      'value.derived: NotNull',
    ]);
    expect(leaf(created)).toEqual(['value.created: NotNull']);
    expect(
      check([Each(NotNull())], [1], create({ valueExtractors: [naming(Array, 'mine')] })),
    ).toEqual(['value.mine: NotNull']);
  });

  test('may not have a twin in the same source', () => {
    const twins = { valueExtractors: [naming(Pair, 'a'), naming(Pair, 'b')] };
    expect(thrownBy(() => create(twins)).code).toBe('INVALID_EXTRACTOR');
    expect(thrownBy(() => validator.with(twins)).code).toBe('INVALID_EXTRACTOR');
  });

  test('that unwraps by default hands its content to the constraints on the container', () => {
    const [violation] = checkValue(validator, [Min(5)], new Box(1));
    expect([String(violation.path), violation.constraint, violation.invalidValue]).toEqual([
      'value',
      'Min',
      1,
    ]);
    expect(check([Min(5)], new Box(9))).toEqual([]);
    expect(check([NotNull()], new Box(null))).toEqual(['value: NotNull']);
    expect(check([NotNull()], new Optional())).toEqual([]);
    expect(check([Size({ max: 1 })], [1, 2])).toEqual(['value: Size']);
  });

  test('that unwraps by default changes no path of another value', () => {
    const rules = [Each(ScriptAssert(() => false, { reportOn: 'to' }))];
    expect(check(rules, [{}])).toEqual(check(rules, [{}], create()));
  });

  test('may not unwrap by default beside another', () => {
    const own = create({
      valueExtractors: [0, 1].map((slot) => naming(Pair, null, { slot, unwrapByDefault: true })),
    });
    expect(thrownBy(() => check([NotNull()], new Pair(), own)).code).toBe('AMBIGUOUS_EXTRACTOR');
  });

  test('is passed over by Skip and forced by Unwrap', () => {
    const forced = [Min(5, { payload: [Unwrap] })];
    expect(check([NotNull({ payload: [Skip] })], new Box(null))).toEqual([]);
    expect(check(forced, new Optional(1))).toEqual(['value: Min']);
    expect(check(forced, [9, 1])).toEqual(['value[1].<list element>: Min']);
    expect(check(forced, 9)).toEqual(['value: Type']);
  });

  test.each([
    ['a Map', [Min(5, { payload: [Unwrap] })], new Map()],
    ['two slots', [Min(5, { payload: [Unwrap] })], new Pair()],
    ['no extractor', [Min(5, { payload: [Unwrap] })], new Line()],
    ['a type without content', [Type(Number), Min(5, { payload: [Unwrap] })], null],
    ['Skip', [Min(5, { payload: [Unwrap, Skip] })], null],
  ])('cannot be forced with %s', (_, rules, value) => {
    expect(() => check(rules, value)).toThrow(ConstraintDeclarationError);
  });

  test('is not asked about a null wrapper, so NotNull on a declared one needs Skip', () => {
    expect(check([Type(Box), NotNull()], null)).toEqual([]);
    expect(check([NotNull({ payload: [Unwrap] })], null)).toEqual([]);
    expect(check([Type(Box), NotNull({ payload: [Skip] })], null)).toEqual(['value: NotNull']);
    expect(check([NotNull()], null)).toEqual(['value: NotNull']);
  });
});

onBothBackEnds('Valid on a container', ({ create }) => {
  const run = (rules, value, options?) => {
    const warnings = [];
    const validator = create({ valueExtractors, onWarning: (warning) => warnings.push(warning) });
    const subject = make(classWith({ value: rules }), { value });
    validator.validate(subject, options);
    return { found: summary(validator.validate(subject, options)), warnings };
  };
  const warnedOnce = [
    {
      code: 'LEGACY_CONTAINER_CASCADE',
      message: expect.stringMatching(/^Subject\.value: .*Each\(Valid\(\)\)/),
    },
  ];

  test.each([
    [Array, [new Line()], 'value[0].sku'],
    [Set, new Set([new Line()]), 'value[].sku'],
    [Bag, new Bag([new Line()]), 'value[].sku'],
    [Map, new Map([[make(Line, { toString: () => 'key' }), new Line()]]), 'value[key].sku'],
    [Optional, new Optional(new Line()), 'value.sku'],
  ])(
    'cascades to what %p holds and warns once, declared or found at run time',
    (type, value, path) => {
      for (const rules of [[Type(type), Valid()], [Valid()]]) {
        expect(run(rules, value)).toEqual({ found: [`${path}: NotNull`], warnings: warnedOnce });
      }
    },
  );

  test('warns of a declared container before it meets one', () => {
    expect(run([Type(Array), Valid()], null).warnings).toEqual(warnedOnce);
    expect(run([Each(Valid())], [new Line()]).warnings).toEqual([]);
  });

  test('with a class checks plain elements, if it is declared as a container', () => {
    expect(run([Type(Array), Valid(() => Line)], [{}]).found).toEqual(['value[0].sku: NotNull']);
    expect(run([Valid(() => Line)], [{}]).found).toEqual(['value: Type']);
  });

  test("checks the container's own rules too, and does not descend into nested ones", () => {
    class Page extends Array {
      @NotNull() cursor;
    }
    expect(run([Valid()], Page.of(new Line())).found).toEqual([
      'value.cursor: NotNull',
      'value[0].sku: NotNull',
    ]);
    expect(run([Valid()], [[new Line()]]).found).toEqual([]);
  });

  test("and on its elements reports once, and the elements' conversions win", () => {
    const both = (...inner) =>
      run([Valid(), ConvertGroup({ to: A }), Each(Valid(), ...inner)], [new Line()]);
    expect(both()).toEqual({ found: ['value[0].a: NotNull'], warnings: warnedOnce });
    expect(both(ConvertGroup({ to: B })).found).toEqual(['value[0].b: NotNull']);
  });
});
