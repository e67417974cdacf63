import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as v from 'validate-on-call';
import { classOf, Extra, Full, models, objectsOf, rulesOf } from '../support/json-models.js';

const numRuns = Number(process.env.PROPERTY_RUNS ?? 200);
const cases = models.chain((fields) =>
  fc.tuple(
    fc.constant(fields),
    fc.constantFrom([v.Default], [Extra], [Full]),
    fc.array(objectsOf(fields), { minLength: 12, maxLength: 12 }),
  ),
);

/** Checks that both back ends give the same outcomes, and that `fastPath` was often generated. */
function compare(fastPath, outcomesOf) {
  let generated = 0;
  const onCompile = (source) => (generated += Number(fastPath.test(source)));
  const [compiled, interpreted] = [true, false].map((jit) =>
    v.createValidator({ jit, onCompile, onWarning() {} }),
  );
  fc.assert(
    fc.property(cases, ([fields, groups, inputs]) => {
      const run = outcomesOf(fields, groups, JSON.parse(JSON.stringify(inputs)));
      expect(run(compiled)).toStrictEqual(run(interpreted));
    }),
    { seed: 7, numRuns, endOnFailure: true },
  );
  expect(generated).toBeGreaterThan(numRuns / 10);
}

const listed = (violations) =>
  violations.map((each) => [each.toJSON(), each.path.pointer, each.invalidValue]);

test('the single test for a whole object agrees with the interpreter', () => {
  compare(/function isValid/, (fields, groups, inputs) => {
    const type = classOf(fields);
    return (validator) => inputs.map(validator.compile(type, { groups })).map(listed);
  });
});

test('binding and checking in one pass agrees with the interpreter, defaults included', () => {
  compare(/function bindValid/, (fields, groups, inputs) => {
    const Plain = classOf(fields);
    class Preset extends Plain {
      constructor() {
        super();
        Object.assign(this, inputs[0]);
      }
    }
    return (validator) =>
      [Plain, Preset].flatMap((type) =>
        inputs.map((input) => {
          const { value, violations } = validator.bind(type, input, { groups });
          return [value, listed(violations)];
        }),
      );
  });
});

test('the shortcut of a repeated call agrees with the interpreter', () => {
  compare(/break checks/, (fields, groups, inputs) => {
    const names = Object.keys(fields);
    const rules = names.map((name) => rulesOf(fields[name][0]));
    return (validator) => {
      let result;
      const params = Object.fromEntries(names.map((name, index) => [name, rules[index]]));
      const echo = v.validateOnCall(() => result, { params, returns: rules[0], groups, validator });
      return inputs.map((input, index) => {
        result = inputs.at(index - 1)[names[0]];
        try {
          return echo(...names.map((name) => input[name]));
        } catch (error) {
          return listed(error.violations);
        }
      });
    };
  });
});
