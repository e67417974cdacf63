import { expect, test } from '@jest/globals';
import {
  ConstraintDefinitionError,
  CrossParameter,
  Default,
  defineConstraint,
  Email,
  group,
  Length,
  Min,
  NotBlank,
  NotNull,
  ParameterScriptAssert,
  Pattern,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { checkValue, watched } from '../support/fixtures.js';

const composed = (parts, traits = {}) =>
  defineConstraint({ name: 'Whole', message: 'as a whole', composedOf: () => parts, ...traits });

onBothBackEnds('a composed constraint', ({ validator }) => {
  const check = (rule, value, options?) => checkValue(validator, [rule], value, options);
  const names = (rule, value, options?) =>
    check(rule, value, options).map(({ constraint }) => constraint);
  const digits = [Length({ min: 5, max: 5 }), Pattern(/\d+/)];

  test('reports each failed part, at any depth, and its own validator', () => {
    const rule = composed([composed(digits)(), NotBlank({ message: 'blank' })], {
      isValid: () => false,
    })();
    const violations = check(rule, ' ');
    expect(summary(violations)).toEqual([
      'value: Length',
      'value: Pattern',
      'value: NotBlank',
      'value: Whole',
    ]);
    expect(violations.slice(2).map(({ message }) => message)).toEqual(['blank', 'as a whole']);
  });

  test('gives its groups and payload to its parts, whatever they say', () => {
    const [Outer, Inner] = [group('Outer'), group('Inner')];
    const rule = composed([composed([Min(5, { groups: [Inner], payload: ['inner'] })])()])({
      groups: [Outer],
      payload: ['outer'],
    });
    expect(check(rule, 1, { groups: [Inner, Default] })).toEqual([]);
    expect(check(rule, 1, { groups: [Outer] })).toMatchObject([
      { constraint: 'Min', payload: ['outer'] },
    ]);
  });

  test('fails a value of a kind that a part cannot handle', () => {
    expect(names(composed([NotNull(), Email()])(), 5)).toEqual(['Email']);
  });

  test('reported as one stops at the first failed part', () => {
    const later = watched('Later', () => false);
    const own = [];
    const rule = composed([Min(5), later.rule], {
      reportAsSingleViolation: true,
      isValid: (value) => !own.push(value),
    })();
    expect(check(rule, 1)).toMatchObject([{ constraint: 'Whole', message: 'as a whole' }]);
    expect([later.seen, own]).toEqual([[], []]);
  });

  test("reported as one keeps its own validator's violations", () => {
    const rule = composed([Min(0)], {
      reportAsSingleViolation: true,
      isValid: (_, context) => (context.buildViolation('custom').addViolation(), false),
    })();
    expect(check(rule, 1).map(({ message }) => message)).toEqual(['as a whole', 'custom']);
  });

  test('passes its attributes, and their defaults, to its parts', () => {
    const Code = defineConstraint({
      name: 'Code',
      attributes: {
        size: { type: 'integer', default: 5 },
        hint: { type: 'text', default: 'exactly {max}' },
      },
      composedOf: ({ size, hint }) => [Length({ min: size, max: size, message: hint })],
    });
    expect(check(Code(), 'ab')).toMatchObject([
      { attributes: { min: 5, max: 5 }, message: 'exactly 5' },
    ]);
    expect(check(Code({ size: 3, hint: 'short' }), 'ab')).toMatchObject([
      { attributes: { min: 3, max: 3 }, message: 'short' },
    ]);
    expect(check(Code({ size: 2 }), 'ab')).toEqual([]);
  });

  const Circle = defineConstraint({ name: 'Circle', composedOf: () => [composed([Circle()])()] });
  const onArguments = ParameterScriptAssert(() => true);

  test.each([
    ['an unknown attribute on a part', composed([Length({ least: 1 })])],
    ['an attribute of the wrong type on a part', composed([Length({ min: 'one' })])],
    ['itself among its parts', Circle],
    ['parts of both targets', composed([NotNull(), onArguments])],
    ['a part of another target than its own', composed([onArguments], { isValid: () => true })],
  ])('with %s is a faulty definition', (_, constraint) => {
    expect(thrownBy(() => check(constraint(), 1))).toBeInstanceOf(ConstraintDefinitionError);
  });

  test('with OR stops at the first part that passes, and otherwise reports all', () => {
    const later = watched('Later', () => false);
    const rule = composed([Min(5), later.rule], { composition: 'OR' })();
    expect(names(rule, 9)).toEqual([]);
    expect(later.seen).toEqual([]);
    expect(names(rule, 1)).toEqual(['Min', 'Later']);
    expect(
      names(composed(digits, { composition: 'OR', reportAsSingleViolation: true })(), 'x'),
    ).toEqual(['Whole']);
  });

  test('counts its own validator as one more operand', () => {
    const isValid = (value) => value === 1;
    const either = composed([Min(5)], { composition: 'OR', isValid })();
    const neither = composed([Min(5)], { composition: 'ALL_FALSE', isValid })();
    expect([1, 2, 5].map((value) => names(either, value))).toEqual([[], ['Min', 'Whole'], []]);
    expect([1, 2, 5].map((value) => names(neither, value))).toEqual([['Whole'], [], ['Whole']]);
  });

  test('with ALL_FALSE refuses what any part passes, null too, and values of a foreign kind', () => {
    const rule = composed(digits, { composition: 'ALL_FALSE' })();
    expect(['abc', '12', '12345', null, true].map((value) => names(rule, value))).toEqual([
      [],
      ['Whole'],
      ['Whole'],
      ['Whole'],
      ['Whole'],
    ]);
  });

  test('without a validator may name its target, which its parts then take', () => {
    const Dual = defineConstraint({ name: 'Dual', target: 'both', isValid: () => false });
    class Service {
      @(composed([Dual()], { target: 'parameters' })()) takes(a) {}
      @(composed([Dual()], { target: 'element' })()) gives(a) {}
      @CrossParameter(composed([Dual()])()) told(a) {}
    }
    const { validateParameters, validateReturnValue } = validator.executables;
    const halves = (name) =>
      summary([
        ...validateParameters(new Service(), name, [1]),
        ...validateReturnValue(new Service(), name, 1),
      ]);
    expect(['takes', 'gives', 'told'].map(halves)).toEqual([
      ['takes.<cross-parameter>: Dual'],
      ['gives.<return value>: Dual'],
      ['told.<cross-parameter>: Dual'],
    ]);
  });
});
