import { describe, expect, test } from '@jest/globals';
import {
  ConstraintDeclarationError,
  createValidator,
  ParameterScriptAssert,
  ScriptAssert,
  ValidationError,
} from 'validate-on-call';
import { linesOf, passes } from './support.js';

describe.each([true, false])('with jit %s', (jit) => {
  const validator = createValidator({ jit });

  test.each([
    [
      'a function',
      ScriptAssert((stay: { from: Date; to: Date }) => stay.from < stay.to, { reportOn: 'to' }),
    ],
    ['a script', ScriptAssert({ script: '_this.from < _this.to', reportOn: 'to' })],
    ['an alias', ScriptAssert({ script: 'it.from < it.to', alias: 'it', reportOn: 'to' })],
  ])('ScriptAssert with %s reports on a property', (_, rule) => {
    @rule
    class Stay {
      constructor(
        readonly from: Date,
        readonly to: Date,
      ) {}
    }
    expect(validator.validate(new Stay(new Date(0), new Date(1)))).toEqual([]);
    expect(linesOf(validator.validate(new Stay(new Date(1), new Date(0))))).toEqual([
      'to: does not meet a required condition',
    ]);
  });

  function checkOf(rule) {
    class Shop {
      @rule
      move(from: number, to: number) {}
    }
    return (...args) => linesOf(validator.executables.validateParameters(new Shop(), 'move', args));
  }

  test.each([
    ['a function', (from: number, to: number) => from < to],
    ['parameter names', 'from < to'],
    ['_args', '_args[0] < _args[1]'],
  ])('ParameterScriptAssert sees the arguments through %s', (_, script) => {
    const check = checkOf(ParameterScriptAssert(script));
    expect(check(1, 2)).toEqual([]);
    expect(check(2, 1)).toEqual([
      'move.<cross-parameter>: the arguments do not meet a required condition',
    ]);
  });

  test('an unknown parameter name is an error that lists the known ones', () => {
    expect(() => checkOf(ParameterScriptAssert('start < to'))(1, 2)).toThrow(/start.*from, to/);
  });
});

test.each([
  '_this.name.trim().toUpperCase().startsWith("A")',
  '_this.tags.includes("x") && ["a", " a"].includes(_this.name)',
  '_this.seen.has(1) && _this.seen.size === 1',
  '_this.missing?.deep.deeper == null',
  '(_this.missing ?? 2) * 3 % 4 === 2',
  '_this.at.getTime() === 5 && _this.at - 1 === 4;',
  'typeof _this.name === "string" ? !(_this.tags.length > 1) : false',
  '!(_this.odd < 1) && !(_this.odd >= 1)',
])('a script can say %s', (script) => {
  const value = {
    name: ' a',
    tags: ['x'],
    seen: new Set([1]),
    at: new Date(5),
    odd: { valueOf: 1, toString: 1 },
  };
  expect(
    [script, `!(${script.replace(';', '')})`].map((each) => passes(ScriptAssert(each))(value)),
  ).toEqual([true, false]);
});

test.each([
  '_this.a = 1',
  '_this.a++',
  'delete _this.a',
  'globalThis.a',
  'this.a',
  'import("a")',
  'new Date()',
  '(() => true)()',
  '_this.run()',
  '_this["trim"]()',
  '`${_this}`',
  '/a/',
  'true; false',
])('the script %s is refused when it is declared', (script) => {
  expect(() => passes(ScriptAssert(script))(null)).toThrow(ConstraintDeclarationError);
});

test.each([
  '_this.constructor != null',
  '_this["__pro" + "to__"] != null',
  '_this[["__proto__"]] != null',
  '_this.toString != null',
  '_this.global != null',
  '_this.includes(1)',
  '_this.missing.deep',
  '1',
])('the script %s fails with an error and never passes', (script) => {
  const value = { global: globalThis, includes: () => true };
  expect(() => passes(ScriptAssert(script))(value)).toThrow(ValidationError);
});

test('a function that returns a promise is an error', () => {
  expect(() => passes(ScriptAssert((async () => true) as never))({})).toThrow(ValidationError);
});
