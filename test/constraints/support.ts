import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import { createValidator } from 'validate-on-call';

export const SEEDED = { seed: 2024, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) };

/** A class whose property `value` carries the rule. */
export function holderOf(rule) {
  class Holder {
    declare value: unknown;
  }
  rule(Holder.prototype, 'value');
  return Holder;
}

/** Validates values against a rule on both back ends, which must agree. */
export function checker(rule, options = {}) {
  const Holder = holderOf(rule);
  const validators = [true, false].map((jit) => createValidator({ ...options, jit }));
  return (value, callOptions = {}) => {
    const holder = Object.assign(new Holder(), { value });
    const [compiled, interpreted] = validators.map((each) => each.validate(holder, callOptions));
    // Jest's matchers are too slow for the many calls of a property test.
    assert.deepEqual(linesOf(compiled), linesOf(interpreted));
    return compiled;
  };
}

export function linesOf(violations) {
  return violations.map(({ path, message }) => `${path}: ${message}`);
}

export function passes(rule, options = {}) {
  const check = checker(rule, options);
  return (value) => check(value).length === 0;
}

export function messageOf(rule, value, options = {}, locale?: string) {
  const violations = checker(rule, options)(value, { locale });
  expect(violations).toHaveLength(1);
  return violations[0].message;
}

/** A test that the rule passes all of `valid` and none of `invalid`. */
export function verdicts(name: string, rule, valid: unknown[], invalid: unknown[], options = {}) {
  test(name, () => {
    const isValid = passes(rule, options);
    const show = (value) => inspect(value, { maxStringLength: 80, maxArrayLength: 8 });
    expect({
      refused: valid.filter((value) => !isValid(value)).map(show),
      passed: invalid.filter(isValid).map(show),
    }).toEqual({ refused: [], passed: [] });
  });
}

/** Texts that are separated by white space. */
export function words(text: string) {
  return text.trim().split(/\s+/);
}
