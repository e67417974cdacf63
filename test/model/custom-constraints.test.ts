import { expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  Default,
  defineConstraint,
  Each,
  group,
  Max,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  ScriptAssert,
  Valid,
  ValidationError,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, classWith, make, nodesOf, watched } from '../support/fixtures.js';

/** A rule that fails after `speak` has had the context. */
const custom = (speak, traits = {}) =>
  defineConstraint({
    name: 'Custom',
    message: 'default',
    ...traits,
    isValid(_, context) {
      speak(context);
      return false;
    },
  })();

const texts = (violations) => violations.map(({ path, message }) => `${path}: ${message}`);

onBothBackEnds('a custom validator', ({ create, validator }) => {
  const check = (rules, value, options?) => checkValue(validator, rules, value, options);
  const failing = (accepts, log) =>
    class {
      static accepts = accepts;
      isValid() {
        log.push(accepts?.name ?? 'any');
        return false;
      }
    };

  test('is chosen by the value: only the most specific one runs', () => {
    class Animal {}
    class Dog extends Animal {}
    const log = [];
    const validatedBy = [Animal, Dog, String, Date, undefined].map((type) => failing(type, log));
    const rule = defineConstraint({ name: 'Typed', validatedBy })();
    for (const value of [new Dog(), new Animal(), 'text', new Date(), 5]) {
      expect(summary(check([rule], value))).toEqual(['value: Typed']);
    }
    expect(log).toEqual(['Dog', 'Animal', 'String', 'Date', 'any']);
  });

  test('that does not accept the value gives a violation without being asked', () => {
    const log = [];
    const rule = defineConstraint({ name: 'Typed', validatedBy: failing(String, log) })();
    expect(summary(check([rule], 5))).toEqual(['value: Typed']);
    expect(log).toEqual([]);
  });

  test('must be the only best one', () => {
    const shape = (key) =>
      class {
        static [Symbol.hasInstance] = (value) => key in value;
      };
    const validatedBy = [failing(shape('fly'), []), failing(shape('swim'), [])];
    const rule = defineConstraint({ name: 'Typed', validatedBy })();
    expect(summary(check([rule], { fly: 1 }))).toEqual(['value: Typed']);
    expect(thrownBy(() => check([rule], { fly: 1, swim: 1 })).code).toBe('AMBIGUOUS_VALIDATOR');
  });

  test('sees null and undefined only if it asks to', () => {
    const shy = watched('Shy', () => false);
    const bold = watched('Bold', () => false, { acceptsNull: true });
    const rules = [shy.rule, bold.rule, NotNull(), NotEmpty(), NotBlank(), Min(1)];
    for (const value of [null, undefined]) {
      expect(check(rules, value).map(({ constraint }) => constraint)).toEqual([
        'Bold',
        'NotNull',
        'NotEmpty',
        'NotBlank',
      ]);
    }
    expect(shy.seen).toEqual([]);
    expect(bold.seen).toEqual([null, undefined]);
  });

  test('runs once for a value, valid or not', () => {
    const { rule, seen } = watched('Even', (value) => value % 2 === 0);
    expect(summary(check([Each(rule)], [1, 2]))).toEqual(['value[0].<list element>: Even']);
    expect(seen).toEqual([1, 2]);
  });

  test('is initialized once for each use, with its attributes', () => {
    const initialized = [];
    class StepValidator {
      initialize({ step }) {
        initialized.push((this.step = step));
      }
      isValid(value) {
        return value % this.step === 0;
      }
    }
    const Step = defineConstraint({ name: 'Step', validatedBy: StepValidator });
    const type = classWith({ value: [Step({ step: 2 }), Step({ step: 3 })] });
    const stepsOf = (value) =>
      validator.validate(make(type, { value })).map(({ attributes }) => attributes.step);
    expect([stepsOf(4), stepsOf(9), stepsOf(1)]).toEqual([[3], [2], [2, 3]]);
    expect(initialized).toEqual([2, 3]);
  });

  test('comes from the factory, which must give one', () => {
    class FreeValidator {
      constructor(readonly taken) {}
      isValid(name) {
        return !this.taken.includes(name);
      }
    }
    const rules = [defineConstraint({ name: 'Free', validatedBy: FreeValidator })()];
    const under = (constraintValidatorFactory) =>
      checkValue(create({ constraintValidatorFactory }), rules, 'root');
    expect(summary(under((type) => new type(['root'])))).toEqual(['value: Free']);
    expect(under((type) => new type([]))).toEqual([]);
    expect(thrownBy(() => under(() => null))).toBeInstanceOf(ValidationError);
    expect(thrownBy(() => under(() => JSON.parse('{')))).toMatchObject({
      code: 'CALLBACK_FAILED',
      cause: { name: 'SyntaxError' },
    });
  });

  test('fails separately at each repetition; only exact repeats merge', () => {
    const Strict = group('Strict');
    const rules = [
      Min(5),
      Min(5),
      Min(6),
      Min(5, { message: 'small' }),
      Min(7, { groups: [Strict] }),
    ];
    const minima = (groups) =>
      check(rules, 1, { groups }).map(({ attributes }) => attributes.value);
    expect(minima([Default])).toEqual([5, 6, 5]);
    expect(minima([Strict])).toEqual([7]);
  });

  test.each(['initialize', 'isValid'])('that throws in %s ends the call, as the cause', (step) => {
    const cause = new Error('broken');
    class Broken {
      isValid() {}
    }
    Broken.prototype[step] = () => {
      throw cause;
    };
    const error = thrownBy(() =>
      check([defineConstraint({ name: 'Odd', validatedBy: Broken })()], 1),
    );
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.cause).toBe(cause);
    expect(error.message).toContain('Odd on Subject.value');
  });

  test('may throw a declaration error, which is not wrapped', () => {
    const error = new ConstraintDeclarationError('INVALID_DECLARATION', 'misplaced');
    const rule = custom(() => {
      throw error;
    });
    expect(thrownBy(() => check([rule], 1))).toBe(error);
  });

  test('may itself validate', () => {
    const { rule } = watched(
      'Nested',
      (value) => check([Min(5)], value, { failFast: true }).length === 0,
    );
    expect(summary(check([rule, Max(0)], 1))).toEqual(['value: Nested', 'value: Max']);
  });

  test('hands its payload to the violation', () => {
    const Warning = Symbol('Warning');
    expect(
      check([Min(5, { payload: [Warning] }), Max(0)], 1).map(({ payload }) => payload),
    ).toEqual([[Warning], []]);
  });

  test("reads its attributes, the clock, the caller's context and the validator's payload", () => {
    const seen = [];
    const rule = custom(({ attributes, clock, context, validatorPayload }) =>
      seen.push([attributes, clock().getTime(), context, validatorPayload]),
    );
    const base = create({ clock: () => new Date(7) });
    checkValue(base, [rule], 1);
    checkValue(base.with({ validatorPayload: 'a' }), [rule], 1, { context: 'user' });
    checkValue(
      base
        .with({ validatorPayload: 'a' })
        .with({ validatorPayload: 'b', ambient: () => ({ context: 'request' }) }),
      [rule],
      1,
    );
    expect(seen).toEqual([
      [{}, 7, undefined, null],
      [{}, 7, 'user', 'a'],
      [{}, 7, 'request', 'b'],
    ]);
  });

  test("leaves the validator's payload to the interpolator too", () => {
    const own = create({
      validatorPayload: 'shop',
      messageInterpolator: (_, context) => context.validatorPayload,
    });
    expect(texts(checkValue(own, [Min(5)], 1))).toEqual(['value: shop']);
  });

  test('shares data with the others of its validator and of those derived from it', () => {
    const read = [];
    let made = 0;
    class Sharing {
      initialize(_, setup) {
        read.push([setup.sharedData('missing'), setup.sharedData(Sharing, () => ++made)]);
      }
      isValid = () => true;
    }
    const rules = [defineConstraint({ name: 'Sharing', validatedBy: Sharing })()];
    const first = create();
    for (const each of [first, first.with({}), create()]) checkValue(each, rules, 1);
    expect(read).toEqual([
      [null, 1],
      [null, 1],
      [null, 2],
    ]);
  });
});

onBothBackEnds('a custom violation', ({ validator }) => {
  const check = (speak, value = {}) => checkValue(validator, [custom(speak)], value);
  const only = (extend) => (context) => {
    context.disableDefaultViolation();
    extend(context.buildViolation('custom')).addViolation();
  };

  test('comes beside the default one, unless that is disabled', () => {
    expect(texts(check((context) => context.buildViolation('more').addViolation()))).toEqual([
      'value: default',
      'value: more',
    ]);
    expect(texts(check(only((builder) => builder)))).toEqual(['value: custom']);
  });

  test('counts only once it is committed', () => {
    expect(texts(check((context) => context.buildViolation('lost')))).toEqual(['value: default']);
  });

  test('is needed once the default one is disabled', () => {
    const error = thrownBy(() => check((context) => context.disableDefaultViolation()));
    expect(error).toBeInstanceOf(ValidationError);
    expect(error.message).toContain('addViolation');
  });

  test('is dropped if the validator passes the value', () => {
    const { rule } = watched(
      'Kind',
      (_, context) => (context.buildViolation('no').addViolation(), true),
    );
    expect(checkValue(validator, [rule], 1)).toEqual([]);
  });

  test('has its own template and path, and the constraint, leaf and value of the default one', () => {
    const home = { zip: 'x' };
    const [standard, own] = check(
      (context) =>
        context.buildViolation('{NotNull.message}').addPropertyNode('zip').addViolation(),
      home,
    );
    expect(own).toMatchObject({
      constraint: 'Custom',
      messageTemplate: '{NotNull.message}',
      message: 'must not be null',
    });
    expect(String(own.path)).toBe('value.zip');
    expect(own.invalidValue).toBe(home);
    expect(own.leafBean).toBe(standard.leafBean);
  });

  test.each([
    ['value.zip', ['property zip'], (at) => at.addPropertyNode('zip')],
    ['value', ['bean'], (at) => at.addBeanNode()],
    ['value[2]', ['bean {2}'], (at) => at.addBeanNode().atIndex(2)],
    [
      'value.tags[3].text',
      ['property tags', 'property text {3}'],
      (at) => at.addPropertyNode('tags').addPropertyNode('text').inIterable().atIndex(3),
    ],
    ['value[].text', ['property text {}'], (at) => at.addPropertyNode('text').inIterable()],
    [
      'value[eu].<map value>',
      ['container-element <map value> {eu}'],
      (at) => at.addContainerElementNode('<map value>', Map, 1).atKey('eu'),
    ],
  ])('extends the path to %s', (text, added, extend) => {
    const [violation] = check(only(extend));
    expect(String(violation.path)).toBe(text);
    expect(nodesOf(violation)).toEqual(['property value', ...added]);
  });

  test('names the container of the node just added', () => {
    const [{ path }] = check(
      only((at) => at.addPropertyNode('sku').inContainer(Map, 1).atKey('eu')),
    );
    expect(path.leaf).toMatchObject({ name: 'sku', container: Map, slot: 1, key: 'eu' });
  });

  test('ends at a bean node', () => {
    expect(
      thrownBy(() => check(only((at) => at.addBeanNode().addPropertyNode('x')))).message,
    ).toContain('A bean node ends the path');
  });

  test.each([
    ['value[1].to', 'property to {1}', (at) => at.addPropertyNode('to')],
    [
      'value[1].<cell>',
      'container-element <cell> {1}',
      (at) => at.addContainerElementNode('<cell>'),
    ],
  ])('of a class takes the place of its bean node: %s', (text, leaf, extend) => {
    const Row = classWith({}, { rules: [custom(only(extend))] });
    const [violation] = checkValue(validator, [Each(Valid(() => Row))], [null, new Row()]);
    expect(String(violation.path)).toBe(text);
    expect(nodesOf(violation)).toEqual(['property value', leaf]);
  });

  test('of ScriptAssert lies on the property in reportOn', () => {
    @ScriptAssert((stay) => stay.from < stay.to, { reportOn: 'to' })
    class Stay {
      from = 2;
      to = 1;
    }
    expect(validator.validate(new Stay()).map(nodesOf)).toEqual([['property to']]);
  });

  test('lies on a parameter only for a cross-parameter constraint', () => {
    const onSecond = only((at) => at.addParameterNode(1));
    class Mover {
      @custom(onSecond, { target: 'parameters' }) move(from, to) {}
      @custom(only((at) => at.addPropertyNode('span')), { target: 'parameters' }) jump(from, to) {}
    }
    const [violation] = validator.executables.validateParameters(new Mover(), 'move', [2, 1]);
    expect(nodesOf(violation)).toEqual(['method move', 'parameter to']);
    expect(violation.invalidValue).toEqual([2, 1]);
    expect(summary(validator.executables.validateParameters(new Mover(), 'jump', []))).toEqual([
      'jump.<cross-parameter>.span: Custom',
    ]);
    expect(thrownBy(() => check(onSecond))).toBeInstanceOf(ValidationError);
  });

  test('takes the payload, parameters and variables as they are when it is committed', () => {
    let calls = 0;
    const rule = custom(
      (context) => {
        if (calls++ > 0) return;
        context
          .withDynamicPayload('first')
          .addMessageParameter('n', 1)
          .addExpressionVariable('v', 'a');
        context.buildViolation('{n} ${v}').enableExpressions().addViolation();
        context
          .withDynamicPayload('last')
          .addMessageParameter('n', 2)
          .addExpressionVariable('v', 'b');
      },
      { message: '{n} ${v}' },
    );
    const violations = checkValue(validator, [Each(rule)], [1, 2]);
    expect(violations.map(({ message, dynamicPayload }) => [message, dynamicPayload])).toEqual([
      ['2 b', 'last'],
      ['1 a', 'first'],
      ['{n} ${v}', null],
    ]);
  });
});
