// Writes config.schema.json from the built-in constraints. Run it after a build, if they change.
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

const DEFINITION = Symbol.for('validate-on-call.definition');

const ref = (name) => ({ $ref: `#/definitions/${name}` });
const flag = (description) => ({ type: 'boolean', description });
const text = (description) => ({ type: 'string', description });
const oneOrMore = (items) => ({ anyOf: [items, { type: ['array', 'null'], items }] });
const byName = (values) => ({ type: ['object', 'null'], additionalProperties: values });
const keys = (properties, required) => ({
  type: required ? 'object' : ['object', 'null'],
  properties,
  ...(required && { required }),
  additionalProperties: false,
});
const orConstraints = (properties) => ({
  anyOf: [keys(properties), { type: 'array', items: ref('constraint') }, ref('constraintName')],
});

const ATTRIBUTE_TYPES = {
  text: { type: 'string' },
  pattern: { type: 'string' },
  boolean: { type: 'boolean' },
  integer: { type: 'integer' },
  numeric: { type: ['number', 'string'] },
  any: { type: ['string', 'number', 'boolean', 'null'] },
};

function attributeSchema({ type, list }) {
  const one = typeof type === 'string' ? ATTRIBUTE_TYPES[type] : { enum: type };
  return list ? oneOrMore(one) : one;
}

function constraintSchema({ attributes = {}, mainAttribute }) {
  const specs = Object.entries(attributes);
  const required = specs.filter(([, spec]) => spec.required).map(([name]) => name);
  const options = keys(
    {
      ...Object.fromEntries(specs.map(([name, spec]) => [name, attributeSchema(spec)])),
      message: { type: 'string' },
      groups: ref('names'),
      payload: ref('names'),
    },
    required.length > 0 ? required : undefined,
  );
  return mainAttribute ? { anyOf: [options, attributeSchema(attributes[mainAttribute])] } : options;
}

/** The JSON Schema of configuration and mapping files, given the library's exports. */
export function configSchema(exported) {
  // A file cannot hold the schema object that Matches takes.
  const definitions = Object.values(exported)
    .flatMap((each) => each?.[DEFINITION] ?? [])
    .filter(({ name }) => !name.startsWith('Matches'))
    .sort((one, other) => (one.name < other.name ? -1 : 1));
  const ignoreAnnotations = flag('Drops what decorators declare here and below.');
  const validateOnCall = ref('validateOnCall');
  const value = {
    type: text('String, Number, Boolean, BigInt, Date, Array, Set, Map, or a class.'),
    ifPresent: flag('Skips the rules if the value is undefined.'),
    required: flag('The value, and what its containers hold, must be there and not be null.'),
    nullable: flag('Under required, admits null.'),
    allow: flag('Takes any value, on purpose.'),
    readOnly: flag('The property is sent, and never bound.'),
    writeOnly: flag('The property is bound, and never serialized.'),
    label: text('The name that people know it by. It may be a bundle key in braces.'),
    wireName: text('The key in input, pointers, schemas and serialized data.'),
    separated: {
      type: ['string', 'boolean'],
      description: 'In text, what stands between two items. true is a comma.',
    },
    json: flag('In text, the value is JSON.'),
    blankAs: { enum: [null, ''], description: 'In text, what a blank value is.' },
    anyOf: { ...ref('lists'), description: 'The value must pass one of these.' },
    tuple: { ...ref('lists'), description: 'The rules of each position.' },
    constraints: ref('constraints'),
    valid: ref('valid'),
    convertGroups: ref('conversions'),
    each: ref('contents'),
    keys: ref('contents'),
    values: ref('contents'),
    containerElements: ref('slots'),
  };
  const call = {
    ignoreAnnotations,
    parameters: { ...byName(ref('value')), description: 'By name, or by index from 0.' },
    crossParameter: orConstraints({ ignoreAnnotations, constraints: ref('constraints') }),
    returnValue: ref('value'),
  };
  const limit = { type: 'integer', minimum: 1 };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A configuration or mapping file of validate-on-call',
    ...keys({
      $schema: { type: 'string' },
      version: { enum: [1], description: 'The version of the format. Default: 1.' },
      strict: flag('Makes errors of the warnings that input may go unchecked.'),
      failFast: flag('Stops each call at its first violation.'),
      failFastOnPropertyViolation: flag('Skips class-level constraints if a property fails.'),
      allowOverridingMethodAlterParameterConstraint: { type: 'boolean' },
      allowParallelMethodsDefineParameterConstraints: { type: 'boolean' },
      allowMultipleCascadedValidationOnReturnValues: { type: 'boolean' },
      locale: text('The locale of calls that name none.'),
      timeZone: text('The zone of dates and times that have no offset.'),
      temporalTolerance: { type: 'integer', description: 'In milliseconds.' },
      executableValidation: keys({
        enabled: flag('With false, no call is intercepted.'),
        types: ref('executableTypes'),
      }),
      limits: keys({
        depth: limit,
        violations: limit,
        httpViolations: limit,
        concurrency: limit,
        iteratorItems: limit,
      }),
      valueExtractors: ref('names'),
      mappings: oneOrMore(text('A mapping file, relative to this one.')),
      messages: {
        anyOf: [
          oneOrMore(text('A .properties file. Its translations beside it are read too.')),
          byName(
            oneOrMore({ type: ['string', 'object'], additionalProperties: { type: 'string' } }),
          ),
        ],
      },
      types: byName(ref('type')),
      constraintDefinitions: byName(
        keys({ includeExistingValidators: { type: 'boolean' }, validatedBy: ref('names') }),
      ),
    }),
    type: 'object',
    definitions: {
      type: keys({
        ignoreAnnotations,
        ignoreClassAnnotations: flag('Drops the class-level constraints and the default sequence.'),
        validateOnCall,
        defaultGroupSequence: ref('names'),
        required: flag('Each property that has a rule is required.'),
        wireName: { enum: ['snakeCase', 'kebabCase'] },
        constraints: ref('constraints'),
        fields: byName(
          orConstraints({
            ...value,
            ignoreAnnotations,
            undeclared: flag('The class does not show this field.'),
          }),
        ),
        getters: byName(orConstraints({ ...value, ignoreAnnotations, validateOnCall })),
        methods: byName(ref('method')),
        staticMethods: byName(ref('method')),
        constructor: keys(call),
      }),
      method: keys({ ...call, validateOnCall }),
      value: orConstraints({ ...value, ignoreAnnotations }),
      contents: orConstraints(value),
      lists: { type: 'array', minItems: 1, items: ref('contents') },
      slots: oneOrMore(ref('slot')),
      slot: keys({
        ...value,
        slot: { type: 'integer', minimum: 0 },
        container: { type: 'string' },
      }),
      valid: {
        anyOf: [
          { const: true },
          text('The class to cascade to.'),
          keys({ discriminator: { type: 'string' }, types: byName({ type: 'string' }) }, [
            'discriminator',
            'types',
          ]),
        ],
      },
      conversions: oneOrMore(keys({ from: { type: 'string' }, to: { type: 'string' } }, ['to'])),
      validateOnCall: keys({
        types: ref('executableTypes'),
        mode: { enum: ['BOTH', 'PARAMETERS', 'RETURN_VALUE', 'NONE'] },
        groups: ref('names'),
      }),
      executableTypes: oneOrMore({
        enum: ['CONSTRUCTORS', 'NON_GETTER_METHODS', 'GETTER_METHODS', 'ALL', 'NONE'],
      }),
      names: oneOrMore({ type: 'string' }),
      constraints: oneOrMore(ref('constraint')),
      constraintName: {
        anyOf: [{ enum: definitions.map(({ name }) => name) }, { type: ['string', 'null'] }],
      },
      constraint: {
        anyOf: [
          ref('constraintName'),
          {
            type: 'object',
            minProperties: 1,
            maxProperties: 1,
            properties: Object.fromEntries(
              definitions.map((each) => [each.name, constraintSchema(each)]),
            ),
          },
        ],
      },
    },
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { format, resolveConfig } = await import('prettier');
  const file = fileURLToPath(new URL('../config.schema.json', import.meta.url));
  const exported = {
    ...(await import('validate-on-call')),
    ...(await import('validate-on-call/ids')),
  };
  const options = { ...(await resolveConfig(file)), filepath: file };
  await writeFile(file, await format(JSON.stringify(configSchema(exported)), options));
}
