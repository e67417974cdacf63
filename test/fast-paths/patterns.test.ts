import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createValidator, Pattern } from 'validate-on-call';

const CHARACTERS = [...'aAbzZ059_-.^$]\\/ ,@[`:{é\n', '😀'];
const CLASS_ITEMS = [
  'a',
  'z',
  'A-Z',
  '0-9',
  'a-b',
  '\\d',
  '\\w',
  '\\s',
  '-',
  '^',
  '\\]',
  '\\-',
  '\\\\',
  '.',
  '$',
  ',-.',
  '\\.-9',
  '+--',
  '[',
];

const atom = fc.oneof(
  fc.constantFrom('a', 'Z', '0', '-', ' ', ',', '\\d', '\\w', '\\.', '\\$', '\\\\', '\\/'),
  fc
    .array(fc.constantFrom(...CLASS_ITEMS), { minLength: 1, maxLength: 3 })
    .map((items) => `[${items.join('')}]`),
  fc.constantFrom('a', '\\d', '[a-z]', '.', '\\D', '\\b', 'é', '(a)', '|', '$', '^', '{', ']'),
);
const count = fc.constantFrom(
  '',
  '',
  '',
  '',
  '',
  '',
  '{2}',
  '{2}',
  '{1}',
  '{0}',
  '?',
  '{1,2}',
  '{2}?',
);
const patterns = fc.tuple(
  fc.constantFrom('', '^'),
  fc.array(fc.tuple(atom, count), { maxLength: 2 }).map((parts) => parts.flat().join('')),
  fc.constantFrom('', '$'),
);

/** Every text of up to two characters, and longer ones made of two runs. */
const TEXTS = [
  '',
  ...CHARACTERS,
  ...CHARACTERS.flatMap((one) =>
    CHARACTERS.flatMap((two) => [
      one + two,
      one + one + two,
      one + two + two,
      one + one + two + two,
    ]),
  ),
];

test('a pattern that is lowered to character comparisons agrees with RegExp', () => {
  let lowered = 0;
  const validator = createValidator({
    onCompile: (source) => (lowered += Number(source.includes('charCodeAt'))),
  });
  const numRuns = Number(process.env.PROPERTY_RUNS ?? 400);
  fc.assert(
    fc.property(patterns, fc.constantFrom('', '', '', 'u', 'i', 'm', 'mu'), (parts, flags) => {
      const source = parts.join('');
      let whole;
      try {
        whole = new RegExp(`(?:${new RegExp(source, flags).source})(?![^])`, `${flags}y`);
      } catch {
        return;
      }
      class Coded {}
      Pattern({ regexp: source, flags })(Coded.prototype, 'code');
      const check = validator.compile(Coded);
      expect(
        TEXTS.filter((code) => (check({ code }).length === 0) !== (code.search(whole) === 0)),
      ).toEqual([]);
    }),
    { seed: 3, numRuns },
  );
  expect(lowered).toBeGreaterThan(numRuns / 8);
});
