import { test } from '@jest/globals';
import fc from 'fast-check';
import * as rules from 'validate-on-call';
import { SAMPLES } from './samples.js';
import { checker, SEEDED } from './support.js';

/** Each run compiles a rule, which is slow under Jest, and then tries this many values on it. */
const VALUES = 30;

const EDGES = [0, -0, 1, -1, 0.1, 3, 100, 2 ** 53, 2 ** 63, 1e21, 5e-324, Infinity, -Infinity];

const number = fc.oneof(fc.constantFrom(...EDGES), fc.integer({ min: -4, max: 4 }));
const bound = fc.oneof(
  number,
  fc.constantFrom('0.1', '0.10000000000000000001', '1e400', '-1e-400', 2n ** 53n + 1n),
);
const sizes = fc.tuple(fc.nat(3), fc.nat(3)).map(([min, more]) => [{ min, max: min + more }]);
const choice = fc.oneof(number, fc.constantFrom('', 'a', '"', '1', 1n, true, NaN));
const decimalBound = fc.tuple(bound, fc.record({ inclusive: fc.boolean() }));

const ARGUMENTS = {
  Min: fc.tuple(bound),
  Max: fc.tuple(bound),
  DecimalMin: decimalBound,
  DecimalMax: decimalBound,
  Range: fc.tuple(number, number).map(([a, b]) => [{ min: Math.min(a, b), max: Math.max(a, b) }]),
  Size: sizes,
  Length: sizes,
  OneOf: fc.tuple(fc.array(choice, { minLength: 1, maxLength: 20 })),
  Pattern: fc.tuple(fc.constantFrom(/a/g, /a|/y, /^a$/m, /[a-z]+/i, /.@./u)),
};

const value = fc.oneof(
  choice,
  fc.constantFrom(null, undefined, false, {}, { length: 1 }, '2024-02-29', '2024-02-29T00:00Z'),
  fc.string({ unit: fc.constantFrom(...'aA1 \n\u0085\u00a0\ufeff@.-_+'), maxLength: 6 }),
  fc.nat(70).map((length) => `a@${'b'.repeat(length)}`),
  fc.nat(70).map((length) => `${'a'.repeat(length)}@b`),
  fc.array(fc.nat(), { maxLength: 5 }),
  fc.emailAddress(),
  fc.uuid(),
);

// The compiler uses a constraint's inline form and the interpreter does not; `checker` compares.
test.each([...SAMPLES, { name: 'NotNull', rule: rules.NotNull() }])(
  'the compiler and the interpreter agree on $name',
  ({ name, rule }) => {
    const check =
      ARGUMENTS[name]?.map((args) => checker(rules[name](...args))) ?? fc.constant(checker(rule));
    fc.assert(
      fc.property(
        check,
        fc.array(value, { minLength: VALUES, maxLength: VALUES }),
        (both, values) => values.forEach((each) => both(each)),
      ),
      { ...SEEDED, numRuns: Math.ceil(SEEDED.numRuns / (name in ARGUMENTS ? 5 : VALUES)) },
    );
  },
);
