import { expect, test } from '@jest/globals';
import {
  ConvertGroup,
  createValidator,
  CrossParameter,
  Default,
  DefaultSequence,
  defineConstraint,
  Each,
  Elements,
  group,
  IfPresent,
  Min,
  NotNull,
  ParameterScriptAssert,
  Params,
  Returns,
  Self,
  sequence,
  Size,
  Skip,
  Type,
  Unwrap,
  Valid,
  ValidateOnCall,
  ValidationError,
} from 'validate-on-call';
import { onBothBackEnds, thrownBy } from '../support/back-ends.js';
import { Pair } from '../support/containers.js';
import { classWith } from '../support/fixtures.js';

const [A, B] = [group('A'), group('B')];
const Loop = group('Loop', { extends: () => [Loop] });
const Dual = defineConstraint({ name: 'Dual', target: 'both', isValid: () => true });
const onArguments = ParameterScriptAssert(() => true);
const Circle = defineConstraint({ name: 'Circle', composedOf: () => [Circle()] });
class Twin {
  isValid = () => true;
}

/** A class named Order with these rules on one member, or on itself. */
function orderWith(member, rules) {
  class Parent {
    inherited(id) {}
    @Valid() load() {}
  }
  class Order extends Parent {
    save(id) {}
    inherited(id) {}
    load() {}
    set secret(value) {}
  }
  for (const rule of rules) rule(...(member === '' ? [Order] : [Order.prototype, member]));
  return Order;
}

const DECLARATION = 'ConstraintDeclarationError';
const DEFINITION = 'ConstraintDefinitionError';
const GROUP = 'GroupDefinitionError';

onBothBackEnds('a faulty declaration', ({ create }) => {
  test.each([
    ['id', 'It takes min, max', DECLARATION, 'INVALID_ATTRIBUTE', [Size({ least: 1 })]],
    ['id', 'needs its attribute value', DECLARATION, 'INVALID_ATTRIBUTE', [Min()]],
    ['id', 'needs a whole number as min', DECLARATION, 'INVALID_ATTRIBUTE', [Size({ min: 'one' })]],
    ['id', 'max', DECLARATION, 'INVALID_ATTRIBUTE', [Size({ min: 2, max: 1 })]],
    ['id', 'needs a list as groups', DECLARATION, 'INVALID_ATTRIBUTE', [NotNull({ groups: A })]],
    [
      'id',
      'needs text or a function as message',
      DECLARATION,
      'INVALID_ATTRIBUTE',
      [NotNull({ message: 5 })],
    ],
    ['id', 'Put it on a method', DECLARATION, 'INVALID_TARGET', [onArguments]],
    ['id', 'Put it on a method or a class', DECLARATION, 'INVALID_TARGET', [Returns(NotNull())]],
    ['id', 'Put it on a class', DECLARATION, 'INVALID_TARGET', [DefaultSequence(Self)]],
    ['save', 'Put it on a method', DECLARATION, 'INVALID_TARGET', [Returns(onArguments)]],
    [
      'save',
      'Put it on a parameter or in Returns',
      DECLARATION,
      'INVALID_TARGET',
      [CrossParameter(NotNull())],
    ],
    ['save', 'Put Valid on a parameter', DECLARATION, 'INVALID_TARGET', [CrossParameter(Valid())]],
    [
      'save',
      'Write CrossParameter(Dual()) or Returns(Dual())',
      DECLARATION,
      'INVALID_TARGET',
      [Dual()],
    ],
    ['secret', "put them on the setter's parameter", DECLARATION, 'INVALID_TARGET', [NotNull()]],
    ['', 'Put it on a member', DECLARATION, 'INVALID_TARGET', [Valid()]],
    ['id', 'Put Valid beside it', DECLARATION, 'INVALID_CONVERSION', [ConvertGroup({ to: A })]],
    [
      'id',
      'Keep one ConvertGroup',
      DECLARATION,
      'INVALID_CONVERSION',
      [Valid(), ConvertGroup({ to: A }), ConvertGroup({ to: B })],
    ],
    [
      'id',
      'Convert its steps',
      DECLARATION,
      'INVALID_CONVERSION',
      [Valid(), ConvertGroup({ from: sequence('AB', [A, B]), to: A })],
    ],
    [
      'id',
      'Write Default',
      DECLARATION,
      'INVALID_CONVERSION',
      [Valid(), ConvertGroup({ to: Self })],
    ],
    [
      'inherited',
      'Move them to Parent',
      DECLARATION,
      'INVALID_OVERRIDE',
      [Params({ id: [NotNull()] })],
    ],
    ['load', 'Keep the one in Parent', DECLARATION, 'INVALID_OVERRIDE', [Valid()]],
    ['id', 'Write Valid(() => Class)', DECLARATION, 'UNKNOWN_CLASS', [Valid(() => undefined)]],
    ['id', 'Write Type(() => Class)', DECLARATION, 'UNKNOWN_CLASS', [Type('string')]],
    ['id', 'Write Type(Date)', DECLARATION, 'INVALID_DECLARATION', [Valid(() => Date)]],
    [
      'id',
      'is written Valid({ discriminator',
      DECLARATION,
      'INVALID_DECLARATION',
      [Valid({ types: {} })],
    ],
    ['id', 'Keep one', DECLARATION, 'INVALID_DECLARATION', [Min(1, { payload: [Unwrap, Skip] })]],
    ['id', 'Use Each on an array', DECLARATION, 'NO_EXTRACTOR', [Type(String), Each(NotNull())]],
    [
      'id',
      'Define one with defineValueExtractor',
      DECLARATION,
      'NO_EXTRACTOR',
      [Elements(Pair, 0, NotNull())],
    ],
    [
      'id',
      'use Keys or Values',
      DECLARATION,
      'AMBIGUOUS_EXTRACTOR',
      [Type(Map), Min(1, { payload: [Unwrap] })],
    ],
    [
      'id',
      'its own static accepts',
      DECLARATION,
      'AMBIGUOUS_VALIDATOR',
      [defineConstraint({ name: 'Twice', validatedBy: [Twin, Twin] })()],
    ],
    ['id', 'Break the circle', DEFINITION, 'INVALID_DEFINITION', [Circle()]],
    [
      'id',
      'Use only constraints',
      DEFINITION,
      'INVALID_DEFINITION',
      [defineConstraint({ name: 'Odd', composedOf: () => [Valid()] })()],
    ],
    [
      'id',
      "Make one with group('Name')",
      GROUP,
      'INVALID_GROUP',
      [NotNull({ groups: ['create'] })],
    ],
    ['id', "Make one with group('Name')", GROUP, 'INVALID_GROUP', [Valid(), ConvertGroup({})]],
    [
      'id',
      'List plain groups',
      GROUP,
      'INVALID_GROUP',
      [NotNull({ groups: [sequence('AB', [A, B])] })],
    ],
    ['id', 'Break the circle', GROUP, 'INVALID_GROUP', [NotNull({ groups: [Loop] })]],
    [
      'id',
      'Drop one',
      GROUP,
      'INVALID_GROUP',
      [Valid(), ConvertGroup({ to: sequence('Again', [A, B, A]) })],
    ],
    ['', 'Write Self instead', GROUP, 'INVALID_GROUP', [DefaultSequence(Default, A)]],
    ['', 'lacks Self. Add it', GROUP, 'INVALID_GROUP', [DefaultSequence(A)]],
    ['', 'Break the circle', GROUP, 'INVALID_GROUP', [DefaultSequence(Self, Loop)]],
    [
      '',
      'Keep one DefaultSequence',
      GROUP,
      'INVALID_GROUP',
      [DefaultSequence(Self), DefaultSequence(Self, A)],
    ],
  ])('on Order (%s) says: %s', (member, cure, name, code, rules) => {
    const Order = orderWith(member, rules);
    for (const error of [
      thrownBy(() => create().validate(new Order())),
      thrownBy(() => create().verify(Order)),
    ]) {
      expect(error).toBeInstanceOf(ValidationError);
      expect(error).toMatchObject({ name, code });
      expect(error.message).toContain(member === '' ? 'Order' : `Order.${member}`);
      expect(error.message).toContain(cure);
    }
  });

  test('is listed with all others by verify, which follows cascades, types and methods', () => {
    const faulty = (name) => classWith({ id: [Min('x')] }, { name });
    const [Line, Note, Receipt] = ['Line', 'Note', 'Receipt'].map(faulty);
    class Order {
      @ConvertGroup({ to: A }) first;
      @Each(Valid(() => Line)) lines;
      @Type(() => Note) note;
      @Returns(Valid(() => Receipt)) pay() {}
    }
    const { message } = thrownBy(() => create().verify(Order, faulty('Other')));
    expect(message.match(/(?<=^- )[\w.]+/gm)).toEqual([
      'Order.first',
      'Other.id',
      'Line.id',
      'Note.id',
      'Receipt.id',
    ]);
    expect(create().verify(orderWith('id', [NotNull()]))).toBeUndefined();
  });

  test('includes, for verify, a validator class that cannot be set up', () => {
    class Broken extends Twin {
      initialize = () => JSON.parse('{');
    }
    const Order = orderWith('id', [defineConstraint({ name: 'Odd', validatedBy: Broken })()]);
    expect(() => create().verify(Order)).toThrow(/Broken for Odd on Order\.id/);
  });

  test('on a static field draws a warning', () => {
    class Order {
      @NotNull() static count;
    }
    const warnings = [];
    expect(
      create({ onWarning: (warning) => warnings.push(warning) }).validate(new Order()),
    ).toEqual([]);
    expect(warnings).toEqual([
      { code: 'STATIC_FIELD_IGNORED', message: expect.stringContaining('Order.count') },
    ]);
  });
});

test.each([NotNull, Min, Valid, IfPresent, ValidateOnCall])(
  '%p without its parentheses says so at once',
  (decorator) => {
    expect(() => {
      class Order {
        @decorator save() {}
      }
      return Order;
    }).toThrow(`Order.save: ${decorator.name} needs its parentheses`);
  },
);

test.each([
  ['Call a constraint to make one', () => Each(NotNull)],
  ['for a class write Valid(() => Class)', () => Each(Twin)],
  ['takes its options as an object', () => Min(1, 'too small')],
  ['Give it a plain name', () => NotNull()(Twin.prototype, Symbol('id'))],
  ['give it isValid', () => defineConstraint({ name: 'Idle' })],
  [
    'keep one of them',
    () => defineConstraint({ name: 'Both', isValid: () => true, validatedBy: Twin }),
  ],
  ['It takes types, mode, groups', () => ValidateOnCall({ type: ['ALL'] })],
  ['mode must be one of', () => ValidateOnCall({ mode: 'ALL' })],
  ['types must be a list of', () => ValidateOnCall({ types: ['IMPLICIT', 'ALL'] })],
  [
    'Twin.id: ValidateOnCall goes on a class, method or accessor',
    () => ValidateOnCall()(Twin.prototype, 'id'),
  ],
  ['has no option failfast', () => createValidator({ failfast: true })],
  ['must be of type function', () => createValidator({ clock: new Date() })],
])('a misuse says at once: %s', (cure, misuse) => {
  expect(misuse).toThrow(cure);
});
