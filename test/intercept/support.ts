import { beforeEach, expect } from '@jest/globals';
import { configure, ConstraintViolationError } from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';

/** Declares tests for both back ends, each with a new default validator and its warnings. */
export function onBothDefaults(title, declare) {
  onBothBackEnds(title, ({ backEnd, create }) => {
    const warnings = [];
    const reconfigure = (options = {}) =>
      configure({ onWarning: (warning) => warnings.push(warning), ...backEnd, ...options });
    beforeEach(() => {
      warnings.length = 0;
      reconfigure();
    });
    declare({ create, reconfigure, warnings });
  });
}

function violationsOf(error) {
  expect(error).toBeInstanceOf(ConstraintViolationError);
  return summary(error.violations);
}

/** The violations that a call throws. */
export function refused(call) {
  return violationsOf(thrownBy(call));
}

/** The violations that a promise rejects with. */
export async function rejected(promise) {
  return violationsOf(
    await promise.then(
      () => 'It was fulfilled.',
      (error) => error,
    ),
  );
}
