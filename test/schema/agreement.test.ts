import { expect, test } from '@jest/globals';
import Ajv07 from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import * as v from 'validate-on-call';
import { classOf, Extra, Full, models, objectsOf } from '../support/json-models.js';

test.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv07],
])('ajv, given the %s schema, agrees with bind', (target, Ajv) => {
  const ajv = addFormats(new Ajv({ strict: false }));
  // JSON cannot hold a file.
  ajv.addFormat('binary', () => false);
  const validator = v.createValidator({ onWarning() {} });
  const settings = fc.record({
    groups: fc.constantFrom([v.Default], [Extra], [Full]),
    partial: fc.boolean(),
    unknownKeys: fc.constantFrom('strip', 'reject', 'keep'),
  });
  const cases = models.chain((fields) =>
    fc.tuple(
      fc.constant(fields),
      settings,
      fc.array(objectsOf(fields), { minLength: 25, maxLength: 25 }),
    ),
  );
  const verdicts = { true: 0, false: 0 };
  fc.assert(
    fc.property(cases, ([fields, options, inputs]) => {
      const type = classOf(fields);
      const standard = v.schemaOf(type, { ...options, validator })['~standard'];
      const schema = standard.jsonSchema.input({ target });
      const accepts = ajv.compile(schema);
      for (const input of JSON.parse(JSON.stringify(inputs))) {
        const isValid = validator.bind(type, input, options).violations.length === 0;
        verdicts[isValid]++;
        if (accepts(input) !== isValid)
          throw new Error(`bind says ${isValid} for ${JSON.stringify({ input, schema })}`);
      }
    }),
    { seed: 11, numRuns: Number(process.env.PROPERTY_RUNS ?? 200), endOnFailure: true },
  );
  expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(
    (verdicts.true + verdicts.false) / 5,
  );
});
