import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  ConvertGroup,
  Default,
  DefaultSequence,
  defineConstraint,
  Each,
  group,
  Keys,
  Length,
  Max,
  Min,
  NotBlank,
  NotNull,
  ParameterScriptAssert,
  Returns,
  Self,
  sequence,
  Skip,
  Valid,
  ValidateOnCall,
  Values,
} from 'validate-on-call';
import { onBothBackEnds } from '../support/back-ends.js';
import { classWith, fails } from '../support/fixtures.js';

const [A, B] = [group('A'), group('B')];
const names = (list) => list.map(({ name }) => name);

class Line {
  @NotNull() sku;
}
@fails('OfBase')
class Base {
  @NotNull() total;
}
@fails('OfOrder')
@ValidateOnCall({ types: ['NONE'] })
class Order extends Base {
  @Min(1, { groups: [A] }) total = 0;
  @Valid(() => Line) @ConvertGroup({ to: A }) first;
  @Keys(NotBlank())
  @Values(
    Each(
      NotNull(),
      Valid(() => Line),
      ConvertGroup({ from: A, to: B }),
    ),
  )
  byRegion;
  note = '';

  constructor(@NotNull() owner) {
    super();
  }

  @Max(9, { groups: [B] }) getTotal() {}
  place(free, @Valid(() => Line) @ConvertGroup({ to: B }) line) {}
  @ParameterScriptAssert(() => true) move(from, to) {}
  @Returns(Valid(() => Line)) load() {}
  plain() {}
}

onBothBackEnds('a description', ({ validator }) => {
  const order = validator.describe(Order);

  test('exists for a class without rules, and needs a class and names', () => {
    class Plain {}
    expect(validator.describe(Plain)).toEqual({
      type: Plain,
      isBeanConstrained: false,
      hasConstraints: false,
      constraints: [],
      properties: [],
      methods: [],
      ctor: null,
    });
    for (const misuse of [
      () => validator.describe(null),
      () => order.property(null),
      () => order.method(null),
    ]) {
      expect(misuse).toThrow(TypeError);
    }
    expect(() => validator.describe(classWith({ id: [Min('x')] }))).toThrow(
      ConstraintDeclarationError,
    );
  });

  test('counts class-level and property rules as constraining the bean, and only the first as its own', () => {
    class Service {
      run(@NotNull() id) {}
    }
    const types = [
      classWith({}, { rules: [fails('Whole')] }),
      classWith({ line: [Valid()] }),
      classWith({}, { base: Line }),
      Service,
    ];
    expect(
      types.map(validator.describe).map((each) => [each.isBeanConstrained, each.hasConstraints]),
    ).toEqual([
      [true, true],
      [true, false],
      [true, false],
      [false, false],
    ]);
  });

  test('has no entry for a member without rules, but one for a mere cascade', () => {
    expect([
      order.property('note'),
      order.property('missing'),
      order.method('plain'),
      order.method('missing'),
      validator.describe(Line).ctor,
    ]).toEqual(Array(5).fill(null));
    expect(order.property('first')).toMatchObject({ cascaded: true, constraints: [], type: Line });
  });

  test('merges field, getter and ancestors, and lists methods by kind whatever is intercepted', () => {
    expect(names(order.properties)).toEqual(['total', 'first', 'byRegion']);
    expect(names(order.property('total').constraints)).toEqual(['NotNull', 'Min', 'Max']);
    expect(order.methods.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
      'getter getTotal',
      'method place',
      'method move',
      'method load',
    ]);
    expect(order.ctor).toMatchObject({
      kind: 'constructor',
      name: 'Order',
      parameters: [{ name: 'owner', constraints: [{ name: 'NotNull' }] }],
    });
  });

  test('of an executable has every part, even an empty one', () => {
    expect(order.method('place')).toMatchObject({
      parameters: [
        { index: 0, name: 'free', cascaded: false, hasConstraints: false },
        { index: 1, name: 'line', cascaded: true, conversions: [{ from: Default, to: B }] },
      ],
      crossParameter: { constraints: [] },
      returnValue: { constraints: [], cascaded: false },
    });
    expect(names(order.method('move').crossParameter.constraints)).toEqual([
      'ParameterScriptAssert',
    ]);
    expect(
      order.methods.map((each) => [each.hasConstrainedParameters, each.hasConstrainedReturnValue]),
    ).toEqual([
      [false, true],
      [true, false],
      [true, false],
      [false, true],
    ]);
  });

  test('shows cascades, conversions and container elements at any depth', () => {
    expect(order.property('first').conversions).toEqual([{ from: Default, to: A }]);
    expect(order.property('byRegion')).toMatchObject({
      cascaded: false,
      containerElements: [
        { container: Map, slot: 0, constraints: [{ name: 'NotBlank' }] },
        {
          container: Map,
          slot: 1,
          containerElements: [
            {
              container: Array,
              slot: 0,
              cascaded: true,
              conversions: [{ from: A, to: B }],
              constraints: [{ name: 'NotNull' }],
            },
          ],
        },
      ],
    });
  });

  test('finds constraints by group, scope and place', () => {
    const find = (filter, description = order) =>
      names(description.property('total').findConstraints(filter));
    expect(find()).toEqual(['NotNull', 'Min', 'Max']);
    expect(find({ groups: [group('Full', { extends: [Default, A] })] })).toEqual([
      'NotNull',
      'Min',
    ]);
    expect(find({ groups: [sequence('BA', [B, A])] })).toEqual(['Min', 'Max']);
    expect(find({ scope: 'local' })).toEqual(['Min', 'Max']);
    expect(find({ declaredOn: ['getter'] })).toEqual(['Max']);
    expect(
      find(
        { groups: [Default] },
        validator.describe(classWith({}, { base: Order, rules: [DefaultSequence(Self, B)] })),
      ),
    ).toEqual(['NotNull', 'Max']);
    expect(names(order.findConstraints({ scope: 'local' }))).toEqual(['OfOrder']);
  });

  test('of a constraint has all that was declared, and its parts show what they were given', () => {
    class CodeValidator {
      isValid = () => true;
    }
    const Code = defineConstraint({
      name: 'Code',
      message: 'bad code',
      validatedBy: CodeValidator,
      reportAsSingleViolation: true,
      composedOf: ({ size }) => [Length({ max: size })],
    });
    const Dual = defineConstraint({ name: 'Dual', target: 'both', isValid: () => true });
    const type = classWith({ code: [Code({ size: 3, groups: [A], payload: [Skip] }), Dual()] });
    expect(validator.describe(type).property('code').constraints).toMatchObject([
      {
        name: 'Code',
        attributes: { size: 3 },
        messageTemplate: 'bad code',
        groups: [A],
        payload: [Skip],
        target: null,
        validators: [CodeValidator],
        reportAsSingleViolation: true,
        unwrap: 'skip',
        declaredBy: type,
        parts: [{ name: 'Length', attributes: { max: 3 }, groups: [A], payload: [Skip] }],
      },
      { name: 'Dual', groups: [Default], target: 'element', unwrap: 'default', parts: [] },
    ]);
  });
});
