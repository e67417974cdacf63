// Outside judges of a document.
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020.js';

const validator = new Validator();
const RULES = [
  'struct',
  'no-unresolved-refs',
  'nullable-type-sibling',
  'path-parameters-defined',
  'operation-parameters-unique',
  'operation-operationId-unique',
  'no-enum-type-mismatch',
  'no-identical-paths',
];

function schemasIn(node, key?) {
  if (typeof node !== 'object' || node === null) return [];
  return key === 'schema'
    ? [node]
    : Object.entries(node).flatMap(([name, each]) => schemasIn(each, name));
}

/** Gives a function that compiles a schema of the document in Ajv's strict mode. */
export function compilerFor(document) {
  const is30 = document.openapi.startsWith('3.0');
  const ajv = addFormats(new (is30 ? Ajv04 : Ajv2020)({ strict: true, keywords: ['example'] }));
  const relinked = (schema) =>
    JSON.parse(JSON.stringify(schema).replaceAll('"#/components/schemas/', '"'));
  for (const [name, schema] of Object.entries(document.components?.schemas ?? {}))
    ajv.addSchema(relinked(schema), name);
  return (schema) => ajv.compile(relinked(schema));
}

/** What two validators and Ajv find wrong with a document. */
export async function faultsOf(document) {
  const source = JSON.stringify(document);
  const { errors = [] } = await validator.validate(JSON.parse(source));
  const config = await createConfig({
    rules: Object.fromEntries(RULES.map((rule) => [rule, 'error'])),
  });
  const problems = await lintFromString({ source, config });
  const compile = compilerFor(document);
  const named = Object.keys(document.components?.schemas ?? {}).map((name) => ({
    $ref: `#/components/schemas/${name}`,
  }));
  const refused = [...schemasIn(document.paths), ...named].flatMap((schema) => {
    try {
      compile(schema);
      return [];
    } catch (error) {
      return `${error.message} in ${JSON.stringify(schema)}`;
    }
  });
  const leaks = source.match(/"x-(?:text-form|validate-on-call)[^"]*"/g) ?? [];
  return [
    ...[errors].flat(),
    ...problems.map(({ message, location }) => `${message} at ${location[0].pointer}`),
    ...refused,
    ...leaks,
  ];
}

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

export function resolved(document, schema) {
  return schema.$ref ? document.components.schemas[schema.$ref.split('/').at(-1)] : schema;
}

export function parametersOf({ parameters }) {
  return Object.fromEntries(parameters.map(({ name, ...rest }) => [name, rest]));
}
