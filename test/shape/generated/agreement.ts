// What must hold between the back ends, for one model.
import { isDeepStrictEqual } from 'node:util';
import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import * as v from 'validate-on-call';

const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false }));
const json = (value) => JSON.parse(JSON.stringify(value));
const isObject = (value) => typeof value === 'object' && value !== null;
const isPlain = (value) =>
  isObject(value) && Object.getPrototypeOf(value)?.constructor.name === 'Object';
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** As a query has it. `undefined` for data that text cannot hold. */
function asText(data) {
  if (!isObject(data)) return data === null ? undefined : String(data);
  const made = Array.isArray(data) ? data.map(asText) : mapValues(data, asText);
  return Object.values(made).includes(undefined) ? undefined : made;
}

/** The value as a server might hold it: each instance has a secret, and may be a plain row. */
function withSecrets(value, asRows) {
  const inner = (each) => withSecrets(each, asRows);
  if (!isObject(value) || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Set) return new Set([...value].map(inner));
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, inner(each)]));
  if (isPlain(value)) return mapValues(value, inner);
  return Object.assign(
    asRows ? {} : Object.create(Object.getPrototypeOf(value)),
    mapValues(value, inner),
    { secret: 'hash' },
  );
}

const pointersOf = (data, above = '') =>
  isObject(data)
    ? Object.entries(data).flatMap(([key, value]) => [
        `${above}/${key}`,
        ...pointersOf(value, `${above}/${key}`),
      ])
    : [];

const strays = (data) => pointersOf(data).filter((each) => each.endsWith('/stray')).length;

/** Throws at the first disagreement. Otherwise counts what happened in `tally`. */
export function checkAgreement({ type, mapping, options, inputs }, tally) {
  const count = (what) => (tally[what] = (tally[what] ?? 0) + 1);
  const demand = (holds, law, facts) => {
    if (!holds)
      throw new Error(
        `${law}: ${JSON.stringify({ ...facts, ...options, groups: String(options.groups) })}`,
      );
  };
  const [compiled, interpreted] = [true, false].map((jit) =>
    v.createValidator({ jit, mappings: [mapping], onWarning() {} }),
  );
  const onBoth = (what, input, action) => {
    const [one, other] = [compiled, interpreted].map(action);
    demand(isDeepStrictEqual(one, other), `The engines ${what} differently`, { input, one, other });
    return one;
  };
  const bind = (input, more) =>
    onBoth('bind', input, (validator) => {
      const { value, violations } = validator.bind(type, input, { ...options, ...more });
      const faults = violations.map(({ path, message }) => `${path.pointer} ${message}`);
      return { value: faults.length === 0 ? value : undefined, faults };
    });
  const serialize = (value) =>
    onBoth('serialize', value, (validator) => json(validator.serialize(type, value, options)));
  const schemaFor = (source) => {
    const schema = v.schemaOf(type, { ...options, source, validator: compiled });
    return schema['~standard'].jsonSchema.input({ target: 'draft-2020-12' });
  };

  try {
    compiled.verify(type);
    compiled.bind(type, {}, options);
  } catch (error) {
    if (!(error instanceof v.ConstraintDeclarationError)) throw error;
    return count('refused');
  }
  count('models');
  const schemas = { json: schemaFor('json'), text: schemaFor('text') };
  const accepts = mapValues(schemas, (schema) => ajv.compile(schema));
  ajv.removeSchema();

  const checkWayBack = (input, value) => {
    const sent = serialize(value);
    const again = bind(sent);
    demand(again.faults.length === 0, 'What was bound is refused', { input, sent, again });
    // The first list that passes binds, and an earlier one may pass once a stray key has gone.
    const hasLostStray = strays(sent) < strays(input);
    if (hasLostStray && !isDeepStrictEqual(serialize(again.value), sent))
      return count('bound by another list');
    demand(isDeepStrictEqual(serialize(again.value), sent), 'What was bound comes back changed', {
      input,
      sent,
      again,
    });
    demand(accepts.json(sent), 'The schema refuses what was bound', {
      input,
      sent,
      schema: schemas.json,
    });
    for (const asRows of [false, true]) {
      const shown = serialize(withSecrets(value, asRows));
      demand(
        asRows || !pointersOf(shown).some((each) => each.endsWith('/secret')),
        'An instance gives its secret away',
        { input, shown },
      );
      const taken = bind(shown);
      demand(asRows || taken.faults.length === 0, 'bind refuses what serialize sends', {
        input,
        shown,
        taken,
      });
      if (taken.faults.length > 0) continue;
      const kept = pointersOf(serialize(taken.value));
      demand(
        pointersOf(shown).every((each) => kept.includes(each)),
        'serialize sends a key that bind strips',
        { input, asRows, shown, kept },
      );
    }
  };

  for (const input of json(inputs)) {
    const { value, faults } = bind(input);
    count(faults.length === 0 ? 'valid' : 'invalid');
    demand(accepts.json(input) === (faults.length === 0), 'Ajv disagrees with bind', {
      input,
      faults,
      schema: schemas.json,
    });
    if (faults.length === 0) checkWayBack(input, value);

    // Text has several readings, so Ajv judges the data before it is written and after it is read.
    const text = asText(input);
    if (text === undefined) continue;
    const read = bind(text, { source: 'text' });
    count(read.faults.length === 0 ? 'valid text' : 'invalid text');
    demand(
      !accepts.text(input) || read.faults.length === 0,
      'bind refuses as text what Ajv accepts',
      { input, read, schema: schemas.text },
    );
    if (read.faults.length === 0) checkWayBack(text, read.value);
  }
}
