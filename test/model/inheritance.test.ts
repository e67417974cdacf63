import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  ConvertGroup,
  Each,
  group,
  Max,
  Min,
  NotNull,
  ParameterScriptAssert,
  Params,
  Pattern,
  Positive,
  Returns,
  Valid,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { fails } from '../support/fixtures.js';

const Extra = group('Extra');

class Line {
  @NotNull() sku;
  @NotNull({ groups: [Extra] }) extra;
}

class Base {
  @ParameterScriptAssert((line, count) => count !== 0)
  @Returns(NotNull(), Valid(() => Line))
  save(@Valid(() => Line) @ConvertGroup({ to: Extra }) line, @Min(1) count) {}

  free(value) {}
}

onBothBackEnds('a subclass', ({ create, validator }) => {
  const parameters = (type, name, args, own = validator) =>
    summary(own.executables.validateParameters(new type(), name, args));
  const result = (type, value, own = validator) =>
    summary(own.executables.validateReturnValue(new type(), 'save', value));
  const inherited = [
    'save.<cross-parameter>: ParameterScriptAssert',
    'save.line.extra: NotNull',
    'save.count: Min',
  ];

  test('adds to the class-level and property constraints of all its ancestors', () => {
    @fails('OfTop')
    class Top {
      @Min(5) size = 1;
      @NotNull() get label() {
        return 'top';
      }
    }
    class Middle extends Top {}
    @fails('OfBottom')
    class Bottom extends Middle {
      @Max(0) size = 1;
      get label() {
        return null;
      }
    }
    expect(summary(validator.validate(new Bottom()))).toEqual([
      ': OfTop',
      ': OfBottom',
      'size: Min',
      'size: Max',
      'label: NotNull',
    ]);
    expect(summary(validator.validate(new Top()))).toEqual([': OfTop', 'size: Min']);
  });

  test('inherits all rules of a method that it overrides', () => {
    class Sub extends Base {
      save(line, count) {}
    }
    expect(parameters(Sub, 'save', [{}, 0])).toEqual(inherited);
    expect(result(Sub, {})).toEqual(['save.<return value>.sku: NotNull']);
  });

  test('keeps each rule on its argument however the override spells its parameters', () => {
    class Single {
      one(@NotNull() id) {}
      many(@Each(NotNull()) ...ids) {}
      paged(@NotNull() page = 1) {}
    }
    class Sub extends Single {
      one(...args) {}
      many(first, second) {}
      paged(number) {}
    }
    expect(parameters(Sub, 'one', [null])).toEqual(['one.id: NotNull']);
    expect(parameters(Sub, 'many', [1, null])).toEqual(['many.ids[1].<list element>: NotNull']);
    expect(parameters(Sub, 'paged', [])).toEqual([]);
    expect(parameters(Sub, 'paged', [null])).toEqual(['paged.number: NotNull']);
  });

  const overriding = (name, ...rules) => {
    class Sub extends Base {
      @NotNull() field;
      save(line, count) {}
      free(value) {}
    }
    for (const rule of rules) rule(Sub.prototype, name);
    return Sub;
  };

  test.each([
    ['a constraint', Params({ value: [NotNull()] })],
    ['a cross-parameter constraint', ParameterScriptAssert(() => true)],
    ['an element constraint', Params({ value: [Each(NotNull())] })],
    ['a cascade', Params({ value: [Valid()] })],
  ])('may not add %s to the parameters, and any use of it says so', (_, rule) => {
    const Sub = overriding('free', rule);
    for (const use of [
      () => parameters(Sub, 'save', []),
      () => validator.validate(new Sub()),
      () => validator.describe(Sub),
    ]) {
      expect(thrownBy(use)).toMatchObject({
        name: 'ConstraintDeclarationError',
        code: 'INVALID_OVERRIDE',
      });
    }
  });

  test('may repeat the rules of the parameters exactly', () => {
    class Parent {
      run(@Min(1) @Each(Pattern(/a/)) count) {}
    }
    class Same extends Parent {
      run(@Min(1) @Each(Pattern(/a/)) count) {}
    }
    class Fewer extends Parent {
      run(@Min(1) count) {}
    }
    expect(parameters(Same, 'run', [['b']])).toEqual([
      'run.count: Min',
      'run.count[0].<list element>: Pattern',
    ]);
    expect(() => parameters(Fewer, 'run', [])).toThrow(ConstraintDeclarationError);
  });

  test('may add rules to the parameters under the switch, and both apply', () => {
    const Sub = overriding('save', Params({ line: [], count: [Positive()] }));
    const own = create({ allowOverridingMethodAlterParameterConstraint: true });
    expect(parameters(Sub, 'save', [{}, 0], own)).toEqual([...inherited, 'save.count: Positive']);
  });

  test('may add constraints to the result', () => {
    expect(result(overriding('save', Returns(fails('Added'))), null)).toEqual([
      'save.<return value>: NotNull',
      'save.<return value>: Added',
    ]);
  });

  test('may repeat a cascade on the result only under the switch, and it reports once', () => {
    const Sub = overriding('save', Returns(Valid()));
    expect(() => result(Sub, {})).toThrow(ConstraintDeclarationError);
    expect(() => result(overriding('save', Returns(Each(Valid()))), [])).toThrow(
      ConstraintDeclarationError,
    );
    expect(
      result(Sub, {}, create({ allowMultipleCascadedValidationOnReturnValues: true })),
    ).toEqual(['save.<return value>.sku: NotNull']);
  });

  test('is not changed by the switch for parallel methods', () => {
    const own = create({ allowParallelMethodsDefineParameterConstraints: true });
    expect(() => own.verify(overriding('free', Params({ value: [NotNull()] })))).toThrow(
      ConstraintDeclarationError,
    );
  });

  test('has only its own constructor rules', () => {
    @Returns(Valid(), fails('OfParent'))
    class Parent {
      constructor(@NotNull() name?) {}
    }
    @Returns(Valid())
    class Child extends Parent {
      constructor(name?, @NotNull() age?) {
        super(name);
      }
    }
    expect(summary(validator.executables.validateConstructorParameters(Child, []))).toEqual([
      'Child.age: NotNull',
    ]);
    expect(validator.executables.validateConstructorReturnValue(Child, new Child())).toEqual([]);
  });
});
