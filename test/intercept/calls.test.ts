import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  Default,
  defaultValidator,
  Each,
  group,
  intercept,
  Length,
  Max,
  Min,
  NotBlank,
  NotNull,
  ParameterScriptAssert,
  Params,
  Positive,
  Returns,
  Valid,
  ValidateOnCall,
  validateOnCall,
  ValidationError,
} from 'validate-on-call';
import { summary, thrownBy } from '../support/back-ends.js';
import { fails, watched } from '../support/fixtures.js';
import { onBothDefaults, refused, rejected } from './support.js';

/** Wraps a method as logging and transaction decorators do, and leaves metadata on the wrapper. */
const Logged = (log) => (holder, key, descriptor) => {
  const { value } = descriptor;
  descriptor.value = function (...args) {
    log.push(key);
    return value.apply(this, args);
  };
  Reflect.defineMetadata('route', '/orders', descriptor.value);
};

onBothDefaults('an intercepted method', () => {
  @ValidateOnCall()
  class Calculator {
    #calls = 0;
    get calls() {
      return this.#calls;
    }
    @Returns(Positive()) subtract(@NotNull() from, @Min(0) amount) {
      this.#calls++;
      return from - amount;
    }
    negate(amount) {
      return this.subtract(0, amount);
    }
    static of(@NotNull() seed) {
      return this;
    }
  }

  test('has its arguments checked, then runs, then has its result checked', () => {
    const calculator = new Calculator();
    expect(refused(() => calculator.subtract(null, -1))).toEqual([
      'subtract.from: NotNull',
      'subtract.amount: Min',
    ]);
    expect(calculator.calls).toBe(0);
    expect(refused(() => calculator.subtract(1, 2))).toEqual(['subtract.<return value>: Positive']);
    expect(calculator.subtract(3, 1)).toBe(2);
    expect(calculator.calls).toBe(2);
    expect(() => calculator.subtract()).toThrow(ValidationError);
  });

  test('is checked when its own object calls it', () => {
    expect(refused(() => new Calculator().negate(-1))).toEqual(['subtract.amount: Min']);
  });

  test('is checked when it is called without its object', () => {
    const { subtract } = new Calculator();
    expect(refused(() => subtract(null, 1))).toEqual(['subtract.from: NotNull']);
  });

  test('keeps its name and length, and an unconstrained one is left alone', () => {
    const { subtract, negate } = Calculator.prototype;
    expect([subtract.name, subtract.length]).toEqual(['subtract', 2]);
    expect(String(negate)).toContain('this.subtract(0, amount)');
    expect(Object.keys(Calculator.prototype)).toEqual([]);
  });

  test('may be static, also through a subclass', () => {
    class Sub extends Calculator {}
    expect([Calculator.of(1), Sub.of(1)]).toEqual([Calculator, Sub]);
    expect(refused(() => Sub.of(null))).toEqual(['of.seed: NotNull']);
  });

  test('that is static is checked when its own class names it', () => {
    @ValidateOnCall()
    class Registry {
      static find(@NotNull() id) {}
      static first() {
        return Registry.find(null);
      }
    }
    expect(refused(() => Registry.first())).toEqual(['find.id: NotNull']);
  });

  test('lets its own errors through', () => {
    const error = new RangeError('own');
    class Service {
      @ValidateOnCall() @NotNull() run() {
        throw error;
      }
    }
    expect(thrownBy(() => new Service().run())).toBe(error);
  });

  test('works in either order with a decorator that wraps it, whose metadata survives', () => {
    const log = [];
    class Service {
      @ValidateOnCall() @Logged(log) outside(@NotNull() id) {}
      @Logged(log) @ValidateOnCall() inside(@NotNull() id) {}
    }
    @ValidateOnCall()
    class Covered {
      @Logged(log) byClass(@NotNull() id) {}
    }
    for (const [type, name] of [
      [Service, 'outside'],
      [Service, 'inside'],
      [Covered, 'byClass'],
    ]) {
      expect(refused(() => new type()[name](null))).toEqual([`${name}.id: NotNull`]);
      expect(Reflect.getMetadata('route', type.prototype[name])).toBe('/orders');
    }
    expect(log).toEqual(['inside']);
  });

  test('takes rules from above and below its decorator, and runs each once', () => {
    const { rule, seen } = watched('Counted', () => true);
    @ValidateOnCall()
    class Service {
      @Min(5) @ValidateOnCall() @Max(0) run(@rule value) {
        return value;
      }
    }
    expect(refused(() => new Service().run(1))).toEqual([
      'run.<return value>: Min',
      'run.<return value>: Max',
    ]);
    expect(seen).toEqual([1]);
  });

  test('gets the whole of a one-shot iterator', () => {
    class Service {
      @ValidateOnCall() @Each(Min(1)) echo(@Each(Min(0)) items) {
        return items;
      }
    }
    expect([...new Service().echo([1, 2].values())]).toEqual([1, 2]);
    expect(refused(() => new Service().echo([0].values()))).toEqual([
      'echo.<return value>[].<iterable element>: Min',
    ]);
  });

  test('can be declared in plain JavaScript', () => {
    class Service {
      run(a) {}
    }
    Params({ id: [NotNull()] })(Service.prototype, 'run');
    ValidateOnCall()(Service.prototype, 'run');
    expect(refused(() => new Service().run(null))).toEqual(['run.id: NotNull']);
  });

  test('is not intercepted without a setting, and explicit validation never throws violations', () => {
    class Service {
      run(@NotNull() id) {
        return 'ran';
      }
    }
    expect(new Service().run(null)).toBe('ran');
    expect(
      summary(defaultValidator().executables.validateParameters(new Calculator(), 'subtract', [])),
    ).toEqual(['subtract.from: NotNull']);
  });
});

onBothDefaults('an intercepted class', ({ warnings }) => {
  const Tagged = (type) => Reflect.defineMetadata('tag', 'shop', type);

  @ValidateOnCall()
  @Tagged
  @Returns(Valid())
  class Shop {
    static kind = 'shop';
    @NotBlank() name;
    constructor(@NotNull() name: string) {
      this.name = name;
    }
    rename(@NotBlank() name) {
      return 'shop';
    }
  }

  test('has the arguments of its constructor and the new object checked', () => {
    expect(refused(() => new Shop(null))).toEqual(['Shop.name: NotNull']);
    expect(refused(() => new Shop(' '))).toEqual(['Shop.<return value>.name: NotBlank']);
  });

  test('keeps its name, length, statics, instances and metadata', () => {
    const shop = new Shop('a');
    expect([Shop.name, Shop.length, Shop.kind, shop.constructor, shop instanceof Shop]).toEqual([
      'Shop',
      1,
      'shop',
      Shop,
      true,
    ]);
    expect([
      Reflect.getOwnMetadata('tag', Shop),
      Reflect.getOwnMetadata('design:paramtypes', Shop),
    ]).toEqual(['shop', [String]]);
    expect(() => Shop('a')).toThrow(TypeError);
  });

  test('takes rules from above its decorator', () => {
    @Params({ size: [Min(1)] })
    @ValidateOnCall()
    class Crate {}
    expect(refused(() => new Crate(0))).toEqual(['Crate.size: Min']);
  });

  test("covers an undecorated subclass's overrides, new methods and call of super", () => {
    class Branch extends Shop {
      @Length({ max: 4 }) rename(title) {
        return title;
      }
      close(@NotNull() reason) {}
    }
    const branch = new Branch('a');
    expect(refused(() => branch.rename(' '))).toEqual(['rename.title: NotBlank']);
    expect(refused(() => branch.rename('too long'))).toEqual(['rename.<return value>: Length']);
    expect(refused(() => branch.close(null))).toEqual(['close.reason: NotNull']);
    expect(refused(() => new Branch(null))).toEqual(['Shop.name: NotNull']);
  });

  test("checks a call of super by the ancestor's rules alone", () => {
    class Branch extends Shop {
      @Length({ min: 5 }) rename(name) {
        return `${super.rename(name.slice(1))} branch`;
      }
    }
    expect(new Branch('a').rename('ab')).toBe('shop branch');
    expect(refused(() => new Branch('a').rename('a'))).toEqual(['rename.name: NotBlank']);
  });

  test('covers what it inherits from an undecorated class, which stays as it is', () => {
    class Base {
      save(@NotNull() item) {}
      static find(@NotNull() id) {}
    }
    @ValidateOnCall()
    class Store extends Base {}
    expect(refused(() => new Store().save(null))).toEqual(['save.item: NotNull']);
    expect(refused(() => Store.find(null))).toEqual(['find.id: NotNull']);
    expect([new Base().save(null), Base.find(null)]).toEqual([undefined, undefined]);
  });

  test("warns that an undecorated subclass's own constructor rules are not checked", () => {
    class Branch extends Shop {
      constructor(@NotNull() city) {
        super('branch');
      }
    }
    expect([new Branch(null), new Branch(null)]).toHaveLength(2);
    expect(warnings).toEqual([
      { code: 'CONSTRUCTOR_NOT_VALIDATED', message: expect.stringContaining('new Branch') },
    ]);
  });

  test('checks a method that its constructor has bound', () => {
    class Branch extends Shop {
      rename = this.rename.bind(this);
    }
    expect(refused(() => new Branch('a').rename(''))).toEqual(['rename.name: NotBlank']);
  });
});

onBothDefaults('intercept', ({ create }) => {
  const Strict = group('Strict');
  class Service {
    save(@NotNull() item, @NotNull({ groups: [Strict] }) reason?) {
      return this;
    }
  }

  test('covers one object, and leaves its class and its keys alone', () => {
    const service = new Service();
    expect(intercept(service)).toBe(service);
    expect(refused(() => service.save(null))).toEqual(['save.item: NotNull']);
    expect(Object.keys(service)).toEqual([]);
    expect(new Service().save(null)).toBeInstanceOf(Service);
  });

  test('uses its own validator, and defaults that rank below the class', () => {
    @ValidateOnCall({ groups: [Strict] })
    class Module {}
    @ValidateOnCall({ groups: [Default] })
    class Own extends Service {}
    const options = {
      validator: create({ parameterNameProvider: () => ['first', 'second'] }),
      defaults: [Module, { groups: [Default] }],
    };
    expect(refused(() => intercept(new Service(), options).save(null))).toEqual([
      'save.second: NotNull',
    ]);
    expect(refused(() => intercept(new Own(), options).save(null))).toEqual([
      'save.first: NotNull',
    ]);
  });

  test('checks once however often it is applied, a bound method too', () => {
    const { rule, seen } = watched('Counted', () => true);
    class Bound {
      constructor() {
        this.run = this.run.bind(this);
      }
      run(@rule value) {
        return this;
      }
    }
    const bound = intercept(intercept(new Bound()));
    const { run } = bound;
    expect(run(1)).toBe(bound);
    expect(seen).toEqual([1]);
  });

  test('refuses an object that it cannot change', () => {
    expect(() => intercept(Object.freeze(new Service()))).toThrow(/Service is frozen/);
  });
});

onBothDefaults('validateOnCall', ({ create }) => {
  function span(from, to) {
    return to - from + (this?.offset ?? 0);
  }

  test('checks parameters, their relation and the result, and keeps name, length and this', () => {
    const checked = validateOnCall(span, {
      params: [[Min(0)]],
      crossParameter: ParameterScriptAssert((from, to) => from <= to),
      returns: [Positive()],
    });
    expect(refused(() => checked(-1, -2))).toEqual([
      'span.<cross-parameter>: ParameterScriptAssert',
      'span.from: Min',
    ]);
    expect(refused(() => checked(1, 1))).toEqual(['span.<return value>: Positive']);
    expect([checked.name, checked.length, checked.call({ offset: 10 }, 1, 2)]).toEqual([
      'span',
      2,
      11,
    ]);
  });

  test('takes names, a mode, groups and a validator', () => {
    const Strict = group('Strict');
    const rules = {
      params: { start: [Min(0, { groups: [Strict] })] },
      returns: fails('Never', Strict),
      groups: [Strict],
    };
    expect(refused(() => validateOnCall(span, rules)(-1, 0))).toEqual(['span.start: Min']);
    expect(validateOnCall(span, { ...rules, mode: 'PARAMETERS' })(1, 2)).toBe(1);
    expect(
      validateOnCall(span, {
        ...rules,
        validator: create({ executableValidation: { enabled: false } }),
      })(-1, 0),
    ).toBe(1);
    expect(() => validateOnCall(span, { parameters: [] })).toThrow(/no option parameters/);
  });

  test('checks a function that is named like a getter', () => {
    const getAll = () => null;
    expect(refused(validateOnCall(getAll, { returns: NotNull() }))).toEqual([
      'getAll.<return value>: NotNull',
    ]);
  });

  test('makes an async function reject, for a faulty declaration too', async () => {
    const load = async (id) => id;
    expect(await rejected(validateOnCall(load, { params: [[NotNull()]] })(null))).toEqual([
      'load.id: NotNull',
    ]);
    await expect(validateOnCall(load, { params: [[Min('x')]] })(1)).rejects.toBeInstanceOf(
      ConstraintDeclarationError,
    );
  });
});
