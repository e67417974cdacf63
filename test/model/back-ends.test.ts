import { expect, test } from '@jest/globals';
import {
  configure,
  ConstraintViolationError,
  createValidator,
  defineConstraint,
  Each,
  Min,
  NotNull,
  Null,
  ValidateOnCall,
} from 'validate-on-call';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { checkValue, classWith } from '../support/fixtures.js';

function framesUnder(options) {
  let stack;
  const createCheck = () => () => Boolean((stack = new Error().stack));
  checkValue(createValidator(options), [defineConstraint({ name: 'Traced', createCheck })()], 1);
  return stack;
}

test('generated code runs by default, and the interpreter only without jit', () => {
  expect(framesUnder({})).toMatch(/validate-on-call-compiled-\d+\.js/);
  expect(framesUnder({})).not.toMatch(/interpreter\.ts/);
  expect(framesUnder({ jit: false })).toMatch(/interpreter\.ts/);
  expect(framesUnder({ jit: false })).not.toMatch(/validate-on-call-compiled/);
});

test('generated code checks an intercepted call by default', () => {
  const subjects = [];
  configure({ onCompile: (_, subject) => subjects.push(subject) });
  @ValidateOnCall()
  class Service {
    run(@NotNull() id) {}
  }
  expect(() => new Service().run(null)).toThrow(ConstraintViolationError);
  expect(subjects).toEqual(['Service.run(...)', 'Service.run called']);
});

test('onCompile gets the source of each function once, and none without jit', () => {
  const type = classWith({ sku: [NotNull()] }, { name: 'Line' });
  for (const [jit, expected] of [
    [undefined, [[expect.stringContaining('"sku"'), 'Line']]],
    [false, []],
  ]) {
    const compiled = [];
    const validator = createValidator({ jit, onCompile: (...args) => compiled.push(args) });
    validator.validate(new type());
    validator.validate(new type());
    expect(compiled).toEqual(expected);
  }
});

onBothBackEnds('a back end', ({ validator }) => {
  test.each([
    'a"b',
    "a'b",
    'a`${b}',
    'a\\',
    'a\nb',
    'a\u2028b',
    '*/',
    '',
    '0',
    'run',
    'ref0',
    '__proto__',
  ])('takes %j as the name of a property and as a message', (name) => {
    const type = classWith({ [name]: [Min(5, { message: () => name })] }, { name });
    const violations = validator.validate({ [name]: 1 }, { as: type });
    expect(violations.map(({ path, message }) => [path.leaf.name, message])).toEqual([
      [name, name],
    ]);
    expect(validator.validate({}, { as: type })).toEqual([]);
  });

  test('finds the elements of a vast sparse array', () => {
    const sparse = Object.assign([9, 1], { [2 ** 31]: 1 });
    expect(summary(checkValue(validator, [Each(Min(5))], sparse))).toEqual([
      'value[1].<list element>: Min',
      `value[${2 ** 31}].<list element>: Min`,
    ]);
  });

  test('gives a list that the caller may change, except from compile', () => {
    const type = classWith({ id: [Null()] });
    expect(Object.isFrozen(validator.validate(new type()))).toBe(false);
    expect(Object.isFrozen(validator.compile(type)(new type()))).toBe(true);
  });
});
