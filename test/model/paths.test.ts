import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import {
  ConstraintViolationError,
  defineConstraint,
  Each,
  Elements,
  Keys,
  Length,
  Min,
  NotNull,
  Null,
  ParameterScriptAssert,
  Returns,
  Valid,
  Values,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { Optional, valueExtractors } from '../support/containers.js';
import { checkValue, fails, make, nodesOf } from '../support/fixtures.js';

class Line {
  @NotNull() sku;
}
@fails('Whole')
class Stay {}

const line = Valid(() => Line);
const stay = Valid(() => Stay);
const shown = (violations) =>
  violations.map((each) => [String(each.path), each.path.pointer, ...nodesOf(each)]);

onBothBackEnds('a path', ({ create }) => {
  const validator = create({ valueExtractors });
  const element = 'container-element';

  test.each([
    ['value', '/value', [], NotNull(), null],
    ['value.sku', '/value/sku', ['property sku'], line, {}],
    ['value', '/value', ['bean'], stay, {}],
    ['value[1]', '/value/1', ['bean {1}'], Each(stay), [null, {}]],
    [
      'value[1].<list element>',
      '/value/1',
      [`${element} <list element> {1}`],
      Each(NotNull()),
      [1, null],
    ],
    [
      'value[].<iterable element>',
      '/value/1',
      [`${element} <iterable element> {}`],
      Each(NotNull()),
      new Set([1, null]),
    ],
    [
      'value[eu].<map value>',
      '/value/eu',
      [`${element} <map value> {eu}`],
      Values(NotNull()),
      new Map([['eu', null]]),
    ],
    [
      'value<K>[eu].<map key>',
      '/value/eu',
      [`${element} <map key> {eu}`],
      Keys(Null()),
      new Map([['eu', 1]]),
    ],
    [
      'value[].<map value>',
      '/value/null',
      [`${element} <map value> {}`],
      Values(Null()),
      new Map([[null, 1]]),
    ],
    [
      'value[a/b~].<map value>',
      '/value/a~1b~0',
      [`${element} <map value> {a/b~}`],
      Values(Null()),
      { 'a/b~': 1 },
    ],
    ['value[1].sku', '/value/1/sku', ['property sku {1}'], Each(line), [null, {}]],
    ['value[].sku', '/value/0/sku', ['property sku {}'], Each(line), new Set([{}])],
    ['value[eu].sku', '/value/eu/sku', ['property sku {eu}'], Values(line), { eu: {} }],
    [
      'value<K>[eu].sku',
      '/value/eu/sku',
      ['property sku {eu}'],
      Keys(line),
      new Map([[{ toString: () => 'eu' }, 1]]),
    ],
    [
      'value[eu].<map value>[0].<list element>',
      '/value/eu/0',
      [`${element} <map value> {eu}`, `${element} <list element> {0}`],
      Values(Each(NotNull())),
      { eu: [null] },
    ],
    [
      'value[eu].<map value>[0].sku',
      '/value/eu/0/sku',
      [`${element} <map value> {eu}`, 'property sku {0}'],
      Values(Each(line)),
      { eu: [{}] },
    ],
    [
      'value[1].<list element>[0].sku',
      '/value/1/0/sku',
      [`${element} <list element> {1}`, 'property sku {0}'],
      Each(Each(line)),
      [[], [{}]],
    ],
    ['value', '/value', [], Elements(Optional, 0, NotNull()), new Optional()],
    ['value.sku', '/value/sku', ['property sku'], Elements(Optional, 0, line), new Optional({})],
  ])('reads %s and points to %s (%#)', (text, pointer, nodes, rule, value) => {
    expect(shown(checkValue(validator, [rule], value))).toEqual([
      [text, pointer, 'property value', ...nodes],
    ]);
  });

  test('to the root is one bean node without a name', () => {
    expect(shown(validator.validate(new Stay()))).toEqual([['', '', 'bean']]);
    expect(validator.validate(new Stay())[0].path.leaf.name).toBeNull();
  });

  test('into a method starts with the method', () => {
    class Service {
      @ParameterScriptAssert(() => false)
      save(@Null() @line dto, @stay trip, @Each(NotNull(), line) rows) {}
      @Returns(Null(), line) load() {}
      @Returns(Each(NotNull(), line)) list() {}
    }
    const { validateParameters, validateReturnValue } = validator.executables;
    const violations = validateParameters(new Service(), 'save', [{}, {}, [null, {}]]);
    expect(shown(violations)).toEqual([
      ['save.<cross-parameter>', '', 'method save', 'cross-parameter <cross-parameter>'],
      ['save.dto', '/dto', 'method save', 'parameter dto'],
      ['save.dto.sku', '/dto/sku', 'method save', 'parameter dto', 'property sku'],
      ['save.trip', '/trip', 'method save', 'parameter trip', 'bean'],
      [
        'save.rows[0].<list element>',
        '/rows/0',
        'method save',
        'parameter rows',
        `${element} <list element> {0}`,
      ],
      ['save.rows[1].sku', '/rows/1/sku', 'method save', 'parameter rows', 'property sku {1}'],
    ]);
    expect(violations[4].path.at(1).parameterIndex).toBe(2);
    expect(violations[4].path.root.parameterTypes).toHaveLength(3);
    const result = 'return-value <return value>';
    expect(
      shown([
        ...validateReturnValue(new Service(), 'load', {}),
        ...validateReturnValue(new Service(), 'list', [null, {}]),
      ]),
    ).toEqual([
      ['load.<return value>', '', 'method load', result],
      ['load.<return value>.sku', '/sku', 'method load', result, 'property sku'],
      [
        'list.<return value>[0].<list element>',
        '/0',
        'method list',
        result,
        `${element} <list element> {0}`,
      ],
      ['list.<return value>[1].sku', '/1/sku', 'method list', result, 'property sku {1}'],
    ]);
  });

  test("into a constructor starts with the class's name", () => {
    @ParameterScriptAssert(() => false)
    @Returns(Null(), Valid())
    class Shop {
      constructor(@NotNull() name?) {}
      @NotNull() owner;
    }
    const violations = [
      ...validator.executables.validateConstructorParameters(Shop, []),
      ...validator.executables.validateConstructorReturnValue(Shop, new Shop()),
    ];
    expect(violations.map(({ path }) => String(path))).toEqual([
      'Shop.<cross-parameter>',
      'Shop.name',
      'Shop.<return value>',
      'Shop.<return value>.owner',
    ]);
    expect(violations.map(({ path }) => path.root.kind)).toEqual(Array(4).fill('constructor'));
  });

  test.each([
    [Array, 0, true, Each(line), [{}]],
    [Set, 0, true, Each(line), new Set([{}])],
    [Map, 0, true, Keys(line), new Map([[{}, 1]])],
    [Map, 1, true, Values(line), new Map([[1, {}]])],
    [Object, 1, true, Values(line), { eu: {} }],
    [Optional, 0, false, Elements(Optional, 0, line), new Optional({})],
  ])(
    'puts the container %p and slot %p on the node after it',
    (container, slot, inIterable, rule, value) => {
      const [{ path }] = checkValue(validator, [rule], value);
      expect(path.root).toMatchObject({
        container: null,
        slot: null,
        inIterable: false,
        index: null,
        key: null,
      });
      expect(path.leaf).toMatchObject({ container, slot, inIterable });
    },
  );

  test('tells the members of a Set apart by the value on its nodes', () => {
    const set = new Set([1, 2]);
    const violations = checkValue(validator, [Each(Min(5))], set);
    expect(violations.map(({ path }) => [path.root.value, path.leaf.value])).toEqual([
      [set, 1],
      [set, 2],
    ]);
  });

  test('takes the names of properties from a provider', () => {
    const own = create({ propertyNodeNameProvider: (name, type) => `${type.name}_${name}` });
    expect(shown(checkValue(own, [Each(line)], [{}]))).toEqual([
      [
        'Subject_value[0].Line_sku',
        '/Subject_value/0/Line_sku',
        'property Subject_value',
        'property Line_sku {0}',
      ],
    ]);
    expect(summary(own.validateValue(Line, 'sku', null))).toEqual(['Line_sku: NotNull']);
    expect(
      thrownBy(() => create({ propertyNodeNameProvider() {} }).validate(new Line())).code,
    ).toBe('CALLBACK_FAILED');
  });

  test('gives access to any node, and cannot be changed', () => {
    const [{ path }] = checkValue(validator, [Each(Each(line))], [[{}]]);
    expect([
      path.length,
      path.root.name,
      path.at(1).name,
      path.at(-1).name,
      path.leaf.name,
    ]).toEqual([3, 'value', '<list element>', 'sku', 'sku']);
    expect(() => path.at(3)).toThrow(RangeError);
    expect(path.leaf.as('property')).toBe(path.leaf);
    expect(() => path.leaf.as('parameter')).toThrow(TypeError);
    expect(Reflect.set(path.leaf, 'name', 'other') || Reflect.set(path, 'length', 1)).toBe(false);
  });
});

onBothBackEnds('a violation', ({ validator }) => {
  test('has as its leaf the object that holds the property, or that fails as a whole', () => {
    const [trip, row] = [new Stay(), new Line()];
    const [ofElement, ofRow, ofTrip] = checkValue(
      validator,
      [Each(NotNull(), Valid())],
      [null, row, trip],
    );
    expect(ofElement.leafBean).toBe(ofElement.rootBean);
    expect(ofRow.leafBean).toBe(row);
    expect(ofTrip.leafBean).toBe(trip);
    expect(ofTrip.invalidValue).toBe(trip);
  });

  test('shows no validated value when it or its error is logged or serialised', () => {
    class Login {
      signIn(@Length({ min: 20 }) password, @Valid(() => Line) extra) {}
    }
    const extra = { token: 'hunter2', big: 1n, toJSON: () => JSON.parse('{') };
    extra.self = extra;
    const violations = validator.executables.validateParameters(
      make(Login, { key: 'hunter2' }),
      'signIn',
      ['hunter2', extra],
    );
    const error = new ConstraintViolationError(violations);
    for (const subject of [error, violations, { ...violations[0] }, [...violations[0].path]]) {
      for (const text of [
        JSON.stringify(subject),
        inspect(subject, { depth: null }),
        inspect(subject, { depth: null, customInspect: false }),
      ]) {
        expect(text).toMatch(/password|Length/);
        expect(text).not.toContain('hunter2');
      }
    }
    expect(error.message).toBe(
      `signIn.password: ${violations[0].message}; signIn.extra.sku: must not be null`,
    );
  });

  test('can be serialised whatever its attributes and keys are', () => {
    const circle = {};
    circle.circle = circle;
    const Odd = defineConstraint({ name: 'Odd', message: 'odd', isValid: () => false });
    const [violation] = checkValue(
      validator,
      [Values(Odd({ big: 1n, circle, code() {} }))],
      new Map([[Object.create(null), 1]]),
    );
    expect(JSON.parse(JSON.stringify(violation))).toMatchObject({
      constraint: 'Odd',
      path: 'value[[object]].<map value>',
      attributes: { big: '1' },
    });
  });
});
