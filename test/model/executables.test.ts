import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  CrossParameter,
  DefaultSequence,
  defineConstraint,
  Each,
  group,
  Max,
  Min,
  NotNull,
  Null,
  ParameterScriptAssert,
  Params,
  Returns,
  ScriptAssert,
  Self,
  sequence,
  Size,
  Valid,
  ValidateOnCall,
  ValidationError,
} from 'validate-on-call';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { fails } from '../support/fixtures.js';

const [A, B] = [group('A'), group('B')];
const Dual = defineConstraint({ name: 'Dual', target: 'both', isValid: () => false });

class Line {
  @NotNull() sku;
  @NotNull({ groups: [A] }) a;
}

@ValidateOnCall({ mode: 'NONE' })
@ParameterScriptAssert((owner) => owner !== 'nobody')
@Returns(ScriptAssert((shop) => shop.isOpen === true))
class Shop {
  @NotNull() name;
  calls = 0;

  constructor(@NotNull() owner?) {}

  @ParameterScriptAssert((line, count) => count > 0)
  @Returns(NotNull(), Valid(() => Line))
  order(@NotNull() @Valid(() => Line) line, @Min(1) count, @Each(NotNull()) tags?) {
    this.calls++;
  }

  @Min(0) getTotal() {
    return -1;
  }

  free(anything) {}

  static find(@NotNull() id) {}
}

onBothBackEnds('an executable', ({ create, validator }) => {
  const {
    validateParameters,
    validateReturnValue,
    validateConstructorParameters,
    validateConstructorReturnValue,
  } = validator.executables;
  const shop = new Shop();

  test('has its parameters, cross-parameter constraints and cascades checked together, without being called', () => {
    expect(summary(validateParameters(shop, 'order', [{}, 0]))).toEqual([
      'order.<cross-parameter>: ParameterScriptAssert',
      'order.line.sku: NotNull',
      'order.count: Min',
    ]);
    expect(summary(validateParameters(shop, 'order', [null, null]))).toEqual([
      'order.<cross-parameter>: ParameterScriptAssert',
      'order.line: NotNull',
    ]);
    expect(shop.calls).toBe(0);
  });

  test('has only its return rules checked for a result', () => {
    expect(summary(validateReturnValue(shop, 'order', null))).toEqual([
      'order.<return value>: NotNull',
    ]);
    expect(summary(validateReturnValue(shop, 'order', {}))).toEqual([
      'order.<return value>.sku: NotNull',
    ]);
  });

  test('takes a bare constraint for the one target that it has', () => {
    class Service {
      @NotNull() @ParameterScriptAssert(() => false) run(a) {}
    }
    expect(summary(validateParameters(new Service(), 'run', [null]))).toEqual([
      'run.<cross-parameter>: ParameterScriptAssert',
    ]);
    expect(summary(validateReturnValue(new Service(), 'run', null))).toEqual([
      'run.<return value>: NotNull',
    ]);
  });

  test('must be told the target of a constraint that has two, which elsewhere checks the element', () => {
    @Dual()
    class Told {
      @Dual() field = 1;
      @Returns(Dual()) @CrossParameter(Dual()) run(@Dual() a) {}
    }
    class Untold {
      @Dual() run() {}
    }
    expect(summary(validator.validate(new Told()))).toEqual([': Dual', 'field: Dual']);
    expect(summary(validateParameters(new Told(), 'run', [1]))).toEqual([
      'run.<cross-parameter>: Dual',
      'run.a: Dual',
    ]);
    expect(summary(validateReturnValue(new Told(), 'run', 1))).toEqual([
      'run.<return value>: Dual',
    ]);
    expect(() => validateParameters(new Untold(), 'run', [])).toThrow(ConstraintDeclarationError);
  });

  test('has the validator class for its target', () => {
    const only = (target, verdict) =>
      class {
        static target = target;
        isValid = () => verdict;
      };
    const Split = defineConstraint({
      name: 'Split',
      target: 'both',
      validatedBy: [only('element', true), only('parameters', false)],
    });
    class Service {
      @Returns(Split()) @CrossParameter(Split()) run() {}
    }
    expect(summary(validateParameters(new Service(), 'run', []))).toEqual([
      'run.<cross-parameter>: Split',
    ]);
    expect(validateReturnValue(new Service(), 'run', 1)).toEqual([]);
  });

  test('that is a constructor has the new object checked by its own rules only under Valid', () => {
    @Returns(Valid())
    @fails('Whole')
    class Cascading extends Line {}
    expect(summary(validateConstructorReturnValue(Shop, shop))).toEqual([
      'Shop.<return value>: ScriptAssert',
    ]);
    expect(summary(validateConstructorReturnValue(Cascading, new Cascading()))).toEqual([
      'Cascading.<return value>: Whole',
      'Cascading.<return value>.sku: NotNull',
    ]);
  });

  test('that is a getter is a property too', () => {
    expect(summary(validator.validate(shop))).toEqual(['name: NotNull', 'total: Min']);
    expect(summary(validateReturnValue(shop, 'getTotal', -1))).toEqual([
      'getTotal.<return value>: Min',
    ]);
  });

  test('without rules has no violations, and a static one is checked on its class', () => {
    expect(validateParameters(shop, 'free', [null])).toEqual([]);
    expect(validateReturnValue(shop, 'free', null)).toEqual([]);
    expect(validateConstructorParameters(Line, [null])).toEqual([]);
    expect(summary(validateParameters(Shop, 'find', [null]))).toEqual(['find.id: NotNull']);
  });

  test.each([
    ['receiver', () => validateParameters(null, 'order', [])],
    ['name', () => validateReturnValue(shop, null, 1)],
    ["method of the receiver's", () => validateParameters(new Line(), 'order', [])],
    ['argument list', () => validateParameters(shop, 'order', null)],
    ['group', () => validateParameters(shop, 'order', [], { groups: [null] })],
    ['class', () => validateConstructorParameters(null, [])],
    ['created object', () => validateConstructorReturnValue(Shop, null)],
  ])('is not checked without a %s', (_, call) => {
    expect(call).toThrow(TypeError);
  });

  test('takes any number of arguments; a default stands in for undefined, and a rest parameter is a list', () => {
    class Service {
      run(@NotNull() first, @NotNull() second = 1, @Size({ max: 1 }) @Each(Min(1)) ...others) {}
    }
    const run = (...args) => summary(validateParameters(new Service(), 'run', args));
    expect(run()).toEqual(['run.first: NotNull']);
    expect(run(1, null, 1, 0)).toEqual([
      'run.second: NotNull',
      'run.others: Size',
      'run.others[1].<list element>: Min',
    ]);
  });

  test('names its parameters from its source, from Params, or by the provider', () => {
    class Service {
      run(@Null() { id }, /* ) , */ @Null() text = '(,)') {}
      @Params({ id: [Null()], text: [] }) minified(a, b) {}
    }
    const paths = (own, name) =>
      own.executables
        .validateParameters(new Service(), name, [{}, 'x'])
        .map(({ path }) => String(path));
    expect(paths(validator, 'run')).toEqual(['run.arg0', 'run.text']);
    expect(paths(validator, 'minified')).toEqual(['minified.id']);
    const parameterNameProvider = ({ type, name, names }) =>
      names.map((each) => `${type.name}_${name}_${each}`);
    expect(paths(validator.with({ parameterNameProvider }), 'minified')).toEqual([
      'minified.Service_minified_id',
    ]);
    for (const broken of [() => JSON.parse('{'), () => []]) {
      expect(() => paths(create({ parameterNameProvider: broken }), 'run')).toThrow(
        ValidationError,
      );
    }
  });

  test('tells each violation its root, leaf, value, and arguments or result', () => {
    class Branch extends Shop {}
    const branch = new Branch();
    const line = new Line();
    const args = [line, 0, [null]];
    const facts = (violations) =>
      violations.map((each) => [
        each.rootBean,
        each.rootBeanClass,
        each.leafBean,
        each.invalidValue,
        each.executableParameters,
        each.executableReturnValue,
      ]);
    expect(facts(validateParameters(branch, 'order', args))).toStrictEqual([
      [branch, Branch, branch, args, args, null],
      [branch, Branch, line, undefined, args, null],
      [branch, Branch, branch, 0, args, null],
      [branch, Branch, branch, null, args, null],
    ]);
    expect(facts(validateReturnValue(branch, 'getTotal', -1))).toStrictEqual([
      [branch, Branch, branch, -1, null, -1],
    ]);
    expect(facts(validateReturnValue(branch, 'order', line))).toStrictEqual([
      [branch, Branch, line, undefined, null, line],
    ]);
    expect(facts(validateConstructorParameters(Shop, [null]))).toStrictEqual([
      [null, Shop, null, null, [null], null],
    ]);
    expect(facts(validateConstructorReturnValue(Shop, shop))).toStrictEqual([
      [null, Shop, shop, shop, null, shop],
    ]);
    expect(facts(validator.validate(line))).toStrictEqual([
      [line, Line, line, undefined, null, null],
    ]);
  });

  test('runs each step of a sequence over all of its arguments', () => {
    class Service {
      @ParameterScriptAssert(() => false, { groups: [B] })
      run(@NotNull({ groups: [B] }) first, @Valid(() => Line) line) {}
    }
    const run = (line) =>
      summary(
        validateParameters(new Service(), 'run', [null, line], {
          groups: [sequence('AB', [A, B])],
        }),
      );
    expect(run({})).toEqual(['run.line.a: NotNull']);
    expect(run({ a: 1 })).toEqual([
      'run.<cross-parameter>: ParameterScriptAssert',
      'run.first: NotNull',
    ]);
  });

  test("follows its class's redefined Default, which its cascades do not get", () => {
    @DefaultSequence(A, Self)
    class Service {
      constructor(@NotNull() first?, @NotNull({ groups: [A] }) second?) {}
      @Returns(Min(5), Max(0, { groups: [A] }))
      run(@NotNull() first, @NotNull({ groups: [A] }) second, @Valid(() => Line) line) {}
    }
    class Inheriting extends Service {}
    for (const service of [new Service(), new Inheriting()]) {
      expect(summary(validateParameters(service, 'run', [null, null, {}]))).toEqual([
        'run.second: NotNull',
        'run.line.sku: NotNull',
      ]);
      expect(summary(validateReturnValue(service, 'run', 1))).toEqual(['run.<return value>: Max']);
    }
    expect(summary(validateConstructorParameters(Service, []))).toEqual([
      'Service.second: NotNull',
    ]);
    expect(summary(validateConstructorParameters(Service, [null, 1]))).toEqual([
      'Service.first: NotNull',
    ]);
  });

  test('cascades to its own receiver', () => {
    class Builder {
      @NotNull() name;
      @Valid() merge(@Valid() other) {}
    }
    const builder = new Builder();
    expect(summary(validateParameters(builder, 'merge', [builder]))).toEqual([
      'merge.other.name: NotNull',
    ]);
    expect(summary(validateReturnValue(builder, 'merge', builder))).toEqual([
      'merge.<return value>.name: NotNull',
    ]);
  });

  test('fails fast', () => {
    expect(summary(validateParameters(shop, 'order', [null, 0], { failFast: true }))).toEqual([
      'order.line: NotNull',
    ]);
  });

  test('skips its cross-parameter constraints beside an argument of the wrong kind', () => {
    expect(summary(validateParameters(shop, 'order', [5, 0]))).toEqual([
      'order.line: Type',
      'order.count: Min',
    ]);
  });
});
