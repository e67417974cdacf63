import { describe } from '@jest/globals';
import { createValidator } from 'validate-on-call';

export const backEnds = [
  ['compiler', { jit: true }],
  ['interpreter', { jit: false }],
] as const;

/** Declares the same tests for both back ends. `create` makes a validator that warns nobody. */
export function onBothBackEnds(title, declare) {
  describe.each(backEnds)(`${title} (%s)`, (_, backEnd) => {
    const create = (options = {}) => createValidator({ onWarning() {}, ...backEnd, ...options });
    declare({ create, validator: create(), backEnd });
  });
}

/** Violations as `path: Constraint`, in order. */
export function summary(violations) {
  return violations.map(({ path, constraint }) => `${path}: ${constraint}`);
}

/** What a function throws. Fails the test if it throws nothing. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
