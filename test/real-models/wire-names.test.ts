import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import {
  defineConstraint,
  Each,
  Email,
  kebabCase,
  Min,
  NotBlank,
  NotNull,
  OneOf,
  PartialOf,
  PickOf,
  Returns,
  schemaOf,
  snakeCase,
  Type,
  Valid,
  WireName,
} from 'validate-on-call';
import { onBothBackEnds, thrownBy } from '../support/back-ends.js';
import { classWith, make } from '../support/fixtures.js';

@WireName(snakeCase)
class OrderLine {
  @Min(1) @Type(Number) unitCount: number;
}
@WireName(snakeCase)
class Order {
  @NotBlank() firstName: string;
  @WireName('e/mail') @Email() emailAddress: string;
  @Each(Valid(() => OrderLine)) orderLines: OrderLine[];
}

const pointers = ({ violations }) =>
  violations.map(({ path, constraint }) => `${path.pointer} ${constraint}`);

test.each([
  ['name', 'name', 'name'],
  ['firstName', 'first_name', 'first-name'],
  ['userID', 'user_id', 'user-id'],
  ['userIDs', 'user_ids', 'user-ids'],
  ['HTMLParser', 'html_parser', 'html-parser'],
  ['line2Text', 'line2_text', 'line2-text'],
  ['already_snake', 'already_snake', 'already-snake'],
  ['_id', '_id', '_id'],
  ['großeÄnderung', 'große_änderung', 'große-änderung'],
])('%s is %s and %s', (name, snake, kebab) => {
  expect([snakeCase(name), kebabCase(name)]).toEqual([snake, kebab]);
});

onBothBackEnds('WireName', ({ validator, create }) => {
  test('is the key in JSON, in text and in headers', () => {
    const expected = { firstName: 'a', emailAddress: 'a@b', orderLines: [{ unitCount: 2 }] };
    expect(
      validator.bind(Order, { first_name: 'a', 'e/mail': 'a@b', order_lines: [{ unit_count: 2 }] }),
    ).toEqual({ value: expected, violations: [] });
    const text = { FIRST_NAME: 'a', 'e/mail': 'a@b', 'order_lines[0][unit_count]': '2' };
    expect(validator.bind(Order, text, { source: 'text', ignoreKeyCase: true }).value).toEqual(
      expected,
    );
  });

  test('is in pointers and in the issues of a schema, while paths keep the name in code', () => {
    const input = { 'e/mail': 'x', order_lines: [{ unit_count: 0 }] };
    const result = validator.bind(Order, input);
    expect(pointers(result)).toEqual([
      '/first_name NotBlank',
      '/e~1mail Email',
      '/order_lines/0/unit_count Min',
    ]);
    expect(result.violations.map(({ path }) => String(path))).toEqual([
      'firstName',
      'emailAddress',
      'orderLines[0].unitCount',
    ]);
    expect(schemaOf(Order, { validator })['~standard'].validate(input).issues[2].path).toEqual([
      'order_lines',
      0,
      'unit_count',
    ]);
  });

  test('makes the name in code an unknown key, which never fills the property', () => {
    expect(pointers(validator.bind(Order, { firstName: 'a' }, { unknownKeys: 'reject' }))).toEqual([
      '/first_name NotBlank',
      '/firstName UnknownKey',
    ]);
    expect(
      validator.bind(Order, { first_name: 'a', firstName: 'b' }, { unknownKeys: 'keep' }).value
        .firstName,
    ).toBe('a');
  });

  test('is kept by subclasses and derived classes, which may change it', () => {
    const keys = (type) => validator.describe(type).inputKeys();
    expect(
      keys(classWith({ lastName: [NotBlank()] }, { base: PickOf(Order, ['firstName']) })),
    ).toEqual(['first_name', 'last_name']);
    expect(keys(PartialOf(Order))).toEqual(['first_name', 'e/mail', 'order_lines']);
    expect(keys(classWith({}, { base: Order, rules: [WireName(kebabCase)] }))).toEqual([
      'first-name',
      'e/mail',
      'order-lines',
    ]);
  });

  test('may swap two names, or be one of Object.prototype', () => {
    const type = classWith({
      a: [WireName('b'), Type(Number)],
      b: [WireName('a'), Type(Number)],
      c: [WireName('__proto__'), Type(Number)],
      d: [WireName('toString'), Type(Number)],
    });
    const text = '{"b":1,"a":2,"__proto__":3}';
    const { value, violations } = validator.bind(type, JSON.parse(text));
    expect([violations, { ...value }]).toEqual([[], { a: 1, b: 2, c: 3 }]);
    expect(JSON.stringify(validator.serialize(type, value))).toBe(text);
  });

  test('names the tag of a union, and a tag under its name in code does not pass', () => {
    const named = (fields) => classWith(fields, { rules: [WireName(snakeCase)] });
    const [card, bank] = [
      named({ payKind: [OneOf(['card'])] }),
      named({ bankCode: [Type(String)] }),
    ];
    const rules = [
      Valid({ discriminator: 'payKind', types: { card: () => card, bank: () => bank } }),
    ];
    const bound = validator.bind(
      rules,
      { pay_kind: 'bank', payKind: 'card', bank_code: 'x' },
      { unknownKeys: 'keep' },
    );
    expect(bound).toStrictEqual({
      value: make(bank, { payKind: 'bank', bankCode: 'x' }),
      violations: [],
    });
    expect(validator.serialize(rules, bound.value)).toEqual({ pay_kind: 'bank', bank_code: 'x' });
    expect(validator.bind(rules, bound.value).value).toBe(bound.value);
    expect(pointers(validator.bind(rules, { payKind: 'card', admin: true }))).toEqual([
      '/pay_kind OneOf',
    ]);
    const odd = [
      Valid({ discriminator: 'payKind', types: { card: () => card, cash: () => classWith({}) } }),
    ];

    expect(() => validator.bind(odd, {})).toThrow(/send payKind as pay_kind and as payKind/);
  });

  test('is in the pointer that a custom violation builds, and in that of a parameter', () => {
    const Blame = defineConstraint({
      name: 'Blame',
      isValid(_, context) {
        context.disableDefaultViolation();
        context.buildViolation().addPropertyNode('firstName').addViolation();
        return false;
      },
    });
    const blamed = classWith({}, { base: Order, rules: [Blame()] });
    expect(pointers(validator.bind(blamed, { first_name: 'a' }))).toEqual(['/first_name Blame']);
    class Shop {
      list(@WireName('page_size') @Min(1) pageSize: number) {}
    }
    expect(validator.executables.validateParameters(new Shop(), 'list', [0])[0].path.pointer).toBe(
      '/page_size',
    );
  });

  test('beats a propertyNodeNameProvider in pointers only', () => {
    const [{ path }] = create({ propertyNodeNameProvider: (name) => name.toUpperCase() }).validate(
      new Order(),
    );
    expect([String(path), path.pointer]).toEqual(['FIRSTNAME', '/first_name']);
  });

  test.each([
    [
      classWith({ a: [WireName('b')], b: [NotNull()] }),
      /Subject.b: its wire name b is also that of a/,
    ],
    [
      classWith({ userId: [NotNull()], userID: [NotNull()] }, { rules: [WireName(snakeCase)] }),
      /user_id is also that of userId/,
    ],
    [classWith({}, { rules: [WireName('x')] }), /on a class, WireName takes a function/],
    [classWith({ a: [Each(WireName('x'))] }), /WireName does not work here/],
    [
      classWith({ a: [WireName(() => '')] }),
      /WireName function, asked for Subject.a, threw: it must return a name/,
    ],
    [
      class {
        @Returns(WireName('x')) find(id) {}
      },
      /WireName does not work here/,
    ],
  ])('is refused where it makes no sense %#', (type, message) => {
    expect(thrownBy(() => validator.verify(type)).message).toMatch(message);
  });
});
