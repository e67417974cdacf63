import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import { PartialType } from '@nestjs/mapped-types';
import * as t from 'class-transformer';
import * as v from 'class-validator';
import {
  AnyOf,
  ConstraintViolationError,
  createValidator,
  Default,
  Each,
  group,
  intercept,
  Max,
  NotNull,
  PartialOf,
  Returns,
  schemaOf,
  sequence,
  Transform,
  Type,
  Valid,
  ValidateOnCall,
} from 'validate-on-call';
import { classValidator } from 'validate-on-call/class-validator';
import { faults, validatorWith } from './support.js';

class Line {
  @v.IsString() sku;
  @v.Min(1, { context: { code: 7 } }) quantity;
}

class Order {
  @v.IsString() @t.Expose({ name: 'order_id' }) id;
  @v.ValidateNested({ each: true }) @t.Type(() => Line) lines;
}

const ruled = (validate) => (target, propertyName) =>
  v.registerDecorator({
    name: 'ruled',
    target: target.constructor,
    propertyName,
    validator: { validate },
  });

describe.each([true, false])('with jit: %s', (jit) => {
  const made = (options, own) => validatorWith(options, { jit, ...own });

  test("a violation has the library's name, message and context, and our path", () => {
    const { validator, warnings } = made();
    const { value, violations } = validator.bind(Order, {
      order_id: 5,
      lines: [{ sku: 'a', quantity: 0 }],
    });
    expect(
      violations.map(({ path, constraint, message }) => [
        `${path}`,
        path.pointer,
        constraint,
        message,
      ]),
    ).toEqual([
      ['id', '/order_id', 'isString', 'id must be a string'],
      ['lines[0].quantity', '/lines/0/quantity', 'min', 'quantity must not be less than 1'],
    ]);
    expect(violations[1]).toMatchObject({
      invalidValue: 0,
      payload: ['class-validator'],
      dynamicPayload: { code: 7 },
    });
    expect(violations[1].leafBean).toBe(value.lines[0]);
    expect(value.lines[0]).toBeInstanceOf(Line);
    expect(warnings).toEqual([]);
  });

  test('validate takes instances and plain data, and changes neither', () => {
    const { validator } = made({ whitelist: true, forbidNonWhitelisted: true });
    const plain = { id: 'a', lines: [{ quantity: 1, extra: 1 }] };
    expect(faults(validator.validate(plain, { as: Order }))).toEqual(['lines[0].sku isString']);
    expect(faults(validator.validate(new Line()))).toEqual(['sku isString', 'quantity min']);
    expect(plain.lines[0].extra).toBe(1);
  });

  test('validateProperty and validateValue check one property', () => {
    const { validator } = made();
    expect(faults(validator.validateProperty(new Line(), 'sku'))).toEqual(['sku isString']);
    expect(faults(validator.validateValue(Line, 'quantity', 0))).toEqual(['quantity min']);
    expect(validator.validateValue(Line, 'quantity', 1)).toEqual([]);
  });

  test('Valid and Returns check calls, and schemaOf validates', () => {
    @ValidateOnCall()
    class Shop {
      @Returns(Valid(() => Line))
      add(@Each(Valid(() => Line)) lines) {
        return { ...lines[0], sku: undefined };
      }
    }
    const { validator } = made();
    const shop = intercept(new Shop(), { validator });
    expect(() => shop.add([{ sku: 'a', quantity: 0 }])).toThrow(
      'add.lines[0].quantity: quantity must not be less than 1',
    );
    expect(() => shop.add([{ sku: 'a', quantity: 1 }])).toThrow(ConstraintViolationError);
    const { validate } = schemaOf(Line, { validator })['~standard'];
    expect(validate({ sku: 'a', quantity: 0 }).issues).toMatchObject([{ path: ['quantity'] }]);
    expect(validate({ sku: 'a', quantity: 1 }).value).toBeInstanceOf(Line);
  });

  test('classes of the two kinds nest either way', () => {
    class Ours {
      @NotNull() @Type(Number) @Max(5) size;
      @Valid(() => Line) line;
    }
    class Theirs {
      @v.ValidateNested() @t.Type(() => Ours) parts;
    }
    const { validator, warnings } = made({ whitelist: true });
    const bad = { parts: [{ size: 9 }, { size: '1', line: { sku: 'a' } }] };
    expect(faults(validator.bind(Theirs, bad).violations)).toEqual([
      'parts[0].size Max',
      'parts[1].size Type',
      'parts[1].line.quantity min',
    ]);
    const { value, violations } = validator.bind(Theirs, {
      parts: { size: 1, x: 1, line: { sku: 'a', quantity: 1, x: 1 } },
    });
    expect([violations, warnings]).toEqual([[], []]);
    expect(value.parts).toStrictEqual(
      Object.assign(new Ours(), {
        size: 1,
        line: Object.assign(new Line(), { sku: 'a', quantity: 1 }),
      }),
    );
  });

  test('one class may have both, and each library keeps the keys of the other', () => {
    class Both {
      @v.IsString() @t.Transform(({ value }) => `${value}!`) theirs;
      @Type(Number) @Max(5) ours;
      @v.IsInt() @Type(Number) @Max(5) shared;
    }
    const { validator, warnings } = made({ whitelist: true, forbidNonWhitelisted: true });
    const good = validator.bind(Both, { theirs: 'a', ours: '1', shared: '2' }, { source: 'text' });
    expect([{ ...good.value }, good.violations, warnings]).toEqual([
      { theirs: 'a!', ours: 1, shared: 2 },
      [],
      [],
    ]);
    expect(
      faults(validator.bind(Both, { ours: 6, shared: 6.5, extra: 1 }).violations).sort(),
    ).toEqual(['extra UnknownKey', 'ours Max', 'shared Max', 'shared isInt', 'theirs isString']);
  });

  test('such a class may be a member of a union or of AnyOf', () => {
    const { validator } = made({ whitelist: true, forbidNonWhitelisted: true });
    const union = [Valid({ discriminator: 'kind', types: { line: () => Line } })];
    const line = { kind: 'line', sku: 'a', quantity: 1 };
    expect(validator.bind(union, line)).toEqual({ value: line, violations: [] });
    expect(faults(validator.bind(union, { ...line, sku: 1, x: 1 }).violations)).toEqual([
      'sku isString',
      'x UnknownKey',
    ]);
    const either = [AnyOf([Valid(() => Line)], [Valid(() => Order)])];
    expect(validator.bind(either, { order_id: 'a' }).value).toBeInstanceOf(Order);
    expect(validator.bind(either, {}).violations).not.toEqual([]);
  });

  test('groups go by name, and a call may set partial and unknownKeys', () => {
    class Staged {
      @v.IsString() plain = 'preset';
      @v.IsInt({ groups: ['first'] }) one;
      @v.IsInt({ groups: ['second'] }) two;
    }
    const [first, second] = [group('first'), group('second')];
    const { validator } = made({ whitelist: true });
    const check = (input, options) => faults(validator.bind(Staged, input, options).violations);
    expect(check({ plain: 1 })).toEqual(['plain isString', 'one isInt', 'two isInt']);
    expect(check({ plain: 1 }, { groups: [second] })).toEqual(['two isInt']);
    expect(check({ plain: 1 }, { groups: [Default, first] })).toEqual([
      'plain isString',
      'one isInt',
    ]);
    expect(check({}, { groups: [sequence('both', [first, second])] })).toEqual(['one isInt']);
    expect(check({ one: 1, two: 2 }, { groups: [sequence('both', [first, second])] })).toEqual([]);
    expect(check({ one: 1, two: 2, x: 1 }, { unknownKeys: 'reject' })).toEqual([
      'x whitelistValidation',
    ]);
    const patch = validator.bind(Staged, { one: 1 }, { partial: true });
    expect([Object.keys(patch.value), patch.violations]).toEqual([['one'], []]);
  });

  test('validators and transforms run once, whether the input is valid or not', () => {
    const calls = [];
    class Counted {
      @ruled((value) => calls.push('rule') && value === 'a')
      @t.Transform(({ value }) => (calls.push('transform'), value))
      value;
    }
    class Holder {
      @Valid(() => Counted) counted;
      @Max(1) last;
    }
    const { validator } = made();
    const inputs = [
      ['a', 1],
      ['a', 1],
      ['b', 1],
      ['a', 2],
      ['b', 2],
    ];
    const found = inputs.map(
      ([value, last]) => validator.bind(Holder, { counted: { value }, last }).violations.length,
    );
    expect(found).toEqual([0, 0, 1, 1, 2]);
    expect(calls).toEqual(inputs.flatMap(() => ['transform', 'rule']));
  });

  test('an asynchronous validator is awaited, and never skipped by a synchronous call', async () => {
    class Slow {
      @ruled(
        async (value) =>
          value === 'a' || (value === 'b' ? false : Promise.reject(new Error('down'))),
      )
      value;
      @v.ValidatePromise() @v.IsOptional() @v.IsInt() later;
    }
    const { validator } = made();
    expect(faults((await validator.bindAsync(Slow, { value: 'b' })).violations)).toEqual([
      'value ruled',
    ]);
    expect(
      faults(
        await validator.validateAsync({ value: 'a', later: Promise.resolve('x') }, { as: Slow }),
      ),
    ).toEqual(['later isInt']);
    await expect(validator.bindAsync(Slow, { value: 'c' })).rejects.toThrow(
      'A validator of Slow threw: down',
    );
    expect(() => validator.bind(Slow, { value: 'c' })).toThrow(
      expect.objectContaining({ code: 'ASYNC_IN_SYNC_CALL' }),
    );
  });

  test('decorators that are added after the first use count', () => {
    class Base {}
    class Late extends Base {
      @v.IsString() a;
    }
    class Ours {
      @Max(1) size;
    }
    const { validator } = made();
    const check = () => [
      faults(validator.bind(Late, { a: 'a', b: '1' }).violations),
      faults(validator.validate(new Ours())),
    ];
    for (let round = 0; round < 3; round++) expect(check()).toEqual([[], []]);
    v.IsInt()(Base.prototype, 'b');
    v.IsDefined()(Ours.prototype, 'size');
    expect(check()).toEqual([['b isInt'], ['size isDefined']]);
    t.Type(() => Number)(Base.prototype, 'b');
    expect(check()[0]).toEqual([]);
    t.Type(() => String)(Base.prototype, 'b');
    expect(check()[0]).toEqual(['b isInt']);
  });

  test('what a transform or a validator throws on bad input is a violation, and a bug stays an error', () => {
    class Inner {
      @v.Allow() @t.Transform(({ value }) => JSON.parse(value)) json;
    }
    class Fragile {
      @v.IsString() @ruled((value) => value.trim() !== '') name;
      @v.IsOptional() @v.IsEmail() email;
      @t.Type(() => Inner) inners;
    }
    class Broken {
      @ruled(() => undefined.find()) name;
    }
    const { validator } = made();
    const check = (input) => faults(validator.bind(Fragile, input).violations);
    expect(check({ name: 5 })).toEqual(['name isString']);
    expect(check({ name: 'a', email: '\ud800@example.com' })).toEqual(['email isEmail']);
    expect(check({ name: 'a', inners: [{ json: '1' }, { json: '{' }] })).toEqual([
      'inners[1].json transform',
    ]);
    expect(() => validator.bind(Broken, {})).toThrow(
      expect.objectContaining({ code: 'CALLBACK_FAILED' }),
    );
  });

  describe('limits', () => {
    class Tree {
      @v.IsOptional() @v.ValidateNested() @t.Type(() => Tree) next;
      @v.IsOptional() @v.IsInt() size;
    }
    const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, {});
    const tooDeep = expect.objectContaining({ code: 'DEPTH_LIMIT' });

    test.each([
      ['objects', (next) => ({ next })],
      ['lists', (item) => [item]],
      ['keys without rules', (free) => ({ free })],
    ])('%s may not nest past the depth limit', (_, wrap) => {
      const { validator } = made();
      expect(validator.bind(Tree, { next: nest(200, wrap) }).violations).toEqual([]);
      expect(() => validator.bind(Tree, { next: nest(100_000, wrap) })).toThrow(tooDeep);
    });

    test('the depth limit is exact, for binding and for validate', () => {
      const { validator } = made({}, { limits: { depth: 4 } });
      const [fits, over] = [3, 4].map((depth) => nest(depth, (next) => ({ next })));
      expect([
        validator.bind(Tree, fits).violations,
        validator.validate(fits, { as: Tree }),
      ]).toEqual([[], []]);
      expect(() => validator.bind(Tree, over)).toThrow(tooDeep);
      expect(() => validator.validate(over, { as: Tree })).toThrow(tooDeep);
    });

    test('checking stops at the limit on violations', () => {
      let checked = 0;
      class Item {
        @ruled(() => ++checked < 0) value;
      }
      class Many {
        @v.ValidateNested() @t.Type(() => Item) items;
      }
      const { validator } = made({}, { limits: { violations: 10 } });
      const items = Array.from({ length: 5000 }, () => ({}));
      expect([validator.bind(Many, { items }).violations.length, checked]).toEqual([10, 10]);
    });

    test('a cycle ends, and a densely shared graph takes no exponential time', () => {
      const { validator } = made();
      const ring = Object.assign(new Tree(), { size: 'a' });
      ring.next = Object.assign(new Tree(), { next: ring });
      expect(faults(validator.validate(ring))).toEqual(['size isInt']);
      expect(
        validator.validate(
          nest(60, (next) => ({ next: [next, next] })),
          { as: Tree },
        ),
      ).toEqual([]);
    });

    test('an object with a length is made neither a long list nor a large Buffer', () => {
      class Sized {
        @v.IsOptional() @v.IsInt({ each: true }) list: number[];
        @v.Allow() @t.Type(() => Buffer) bytes;
      }
      const { validator } = made({ transformOptions: { enableImplicitConversion: true } });
      const { value, violations } = validator.bind(Sized, {
        list: { length: 4e9, 7: 1 },
        bytes: { length: 1e9 },
      });
      expect([value.list, faults(violations)]).toEqual([[1], ['bytes transform']]);
    });
  });

  test('a Map keeps every entry, and targetMaps gives types', () => {
    class Stock {
      @v.ValidateNested() @t.Type(() => Line) byName: Map<string, Line>;
      @v.ValidateNested() mapped;
    }
    const { validator } = made({
      transformOptions: { targetMaps: [{ target: Stock, properties: { mapped: Line } }] },
    });
    const { violations } = validator.bind(Stock, {
      byName: { size: { quantity: 1 } },
      mapped: { sku: 'a' },
    });
    expect(faults(violations)).toEqual(['byName[size].sku isString', 'mapped.quantity min']);
  });
});

describe('warnings', () => {
  function warningsOf(use, options = {}) {
    const warnings = [];
    use(
      createValidator({
        ...options,
        onWarning: ({ code, message }) => warnings.push(`${code} ${message}`),
      }),
    );
    return warnings;
  }

  class Holder {
    @Valid(() => Line) line;
  }
  class Service {
    take(@Valid() line) {
      return line;
    }
  }

  test.each([
    ['validate', (validator) => validator.validate(new Line())],
    ['validateProperty', (validator) => validator.validateProperty(new Line(), 'sku')],
    ['compile', (validator) => validator.compile(Line)(new Line())],
    ['bind', (validator) => validator.bind(Line, {})],
    ['Valid on a property', (validator) => validator.bind(Holder, { line: {} })],
    [
      'Valid on a parameter',
      (validator) => validator.executables.validateParameters(new Service(), 'take', [new Line()]),
    ],
    ['schemaOf', (validator) => schemaOf(Line, { validator })['~standard'].validate({})],
  ])('%s names such a class, unless classValidator is on', (_, use) => {
    expect(warningsOf(use)).toEqual([
      expect.stringMatching(/^CLASS_VALIDATOR_DECORATORS Line .*classValidator\(\)/),
    ]);
    expect(warningsOf(use, classValidator())).toEqual([]);
  });

  class Ours {
    @Type(Number) @Max(1) size;
  }
  class Untyped {
    @v.ValidateNested() line;
  }
  class Unnested {
    @v.IsObject() @t.Type(() => Ours) part;
  }
  class Unregistered {
    @v.Validate(class Forgotten {}) value;
  }
  class TwoReaders {
    @v.IsInt() @t.Type(() => Number) @Transform(Number) @Type(Number) size;
  }
  class Derived extends PartialOf(Line) {}

  test.each([
    [Untyped, /^UNKNOWN_TYPE Untyped.line has ValidateNested and no class/],
    [Unnested, /^MISSING_VALID Unnested.part is a Ours/],
    [Unregistered, /^NO_RULES Unregistered.value names the validator Forgotten/],
    [Derived, /^CLASS_VALIDATOR_DECORATORS Derived is derived from Line/],
  ])('what would go unchecked in %p is told of, and is an error under strict', (type, warning) => {
    const use = (validator) => validator.bind(type, {});
    expect(warningsOf(use, classValidator())).toEqual([expect.stringMatching(warning)]);
    expect(() => warningsOf(use, { ...classValidator(), strict: true })).toThrow(type.name);
  });

  test('a property is read by one library, and the other says so', () => {
    expect(warningsOf((validator) => validator.bind(TwoReaders, {}), classValidator())).toEqual([
      expect.stringMatching(/^CLASS_TRANSFORMER_DECORATORS TwoReaders.size/),
    ]);
  });

  test('ValidateNested needs no Type for instances, and mapped types draw no warning', () => {
    const check = (line) => (validator) =>
      validator.validate(Object.assign(new Untyped(), { line }));
    expect(warningsOf(check(new Line()), classValidator())).toEqual([]);
    expect(warningsOf(check({}), classValidator())).toEqual([
      expect.stringContaining('Untyped.line'),
    ]);
    expect(
      warningsOf((validator) => validator.bind(PartialType(Line), {}), classValidator()),
    ).toEqual([]);
  });

  test('serialize says that it does not go by such a class', () => {
    const use = (validator) => validator.serialize(Holder, { line: new Line() });
    expect(warningsOf(use, classValidator())).toEqual([
      expect.stringContaining('Line has rules of class-validator, which serialize'),
    ]);
  });
});

test.each([
  [{ strict: true }, 'there is no option strict'],
  [{ whitelist: 'yes' }, 'whitelist must be of type boolean'],
  [{ transformOptions: { implicit: true } }, 'there is no option transformOptions.implicit'],
  [{ validatorPackage: { validate: () => [] } }, 'validatorPackage is not the installed package'],
  [null, 'it takes an object'],
])('classValidator(%j) is an error', (options, message) => {
  expect(() => classValidator(options)).toThrow(message);
});
