import { argumentError } from '../report/errors.js';
import { isPlainObject } from '../report/values.js';
import type { JsonSchema } from './keywords.js';

const HOLD_SCHEMAS = [
  'items',
  'additionalProperties',
  'propertyNames',
  'not',
  'allOf',
  'anyOf',
  'oneOf',
];
const HOLD_BY_NAME = ['properties', '$defs'];

/** Rewrites a schema and all within it, the outermost first. */
function rewrite(original: JsonSchema, change: (schema: JsonSchema) => JsonSchema): JsonSchema {
  const inner = (each: unknown): unknown => (isPlainObject(each) ? rewrite(each, change) : each);
  const entries = Object.entries(change(original)).map(([name, value]): [string, unknown] => {
    if (HOLD_SCHEMAS.includes(name))
      return [name, Array.isArray(value) ? value.map(inner) : inner(value)];
    if (!HOLD_BY_NAME.includes(name)) return [name, value];
    const named = Object.entries(value as JsonSchema).map(([key, each]): [string, unknown] => [
      key,
      inner(each),
    ]);
    return [name === '$defs' ? 'definitions' : name, Object.fromEntries(named)];
  });
  return Object.fromEntries(entries);
}

/** Before 2019, whatever stands beside `$ref` is ignored, and a tuple is a list of `items`. */
function toDraft07({ prefixItems, ...rest }: JsonSchema): JsonSchema {
  const schema = prefixItems ? { ...rest, items: prefixItems } : rest;
  const { $ref, ...beside } = schema;
  if (typeof $ref !== 'string') return schema;
  if (Object.keys(beside).length === 0) return { $ref: $ref.replace('#/$defs/', '#/definitions/') };
  return { ...beside, allOf: [{ $ref }, ...((beside.allOf ?? []) as unknown[])] };
}

/** OpenAPI 3.0 has no null type, type list, tuple, `const`, `propertyNames` or numeric exclusive bound. */
function toOpenApi(original: JsonSchema): JsonSchema {
  const { anyOf, ...beside } = original;
  const [first, second, third] = (anyOf ?? []) as JsonSchema[];
  const isNullable = second?.type === 'null' && third === undefined;
  const schema = { ...toDraft07(isNullable ? { ...first, ...beside, nullable: true } : original) };
  delete schema.propertyNames;
  delete schema.contentMediaType;
  if (Array.isArray(schema.items)) {
    const items = [
      ...new Map(schema.items.map((item) => [JSON.stringify(item), item as unknown])).values(),
    ];
    schema.items = items.length === 1 ? items[0] : { anyOf: items };
  }
  if ((schema.not as JsonSchema | undefined)?.type === 'null') delete schema.not;
  if ('const' in schema) {
    schema.enum = [schema.const];
    if (schema.const === null) schema.nullable = true;
    delete schema.const;
  }
  if (Array.isArray(schema.type)) {
    if (schema.type.includes('null')) schema.nullable = true;
    // The one other list is a bigint's, which is safest as text.
    schema.type = schema.type.findLast((type) => type !== 'null');
  }
  for (const [exclusive, inclusive, stricter] of [
    ['exclusiveMinimum', 'minimum', Math.max],
    ['exclusiveMaximum', 'maximum', Math.min],
  ] as const) {
    const bound = schema[exclusive];
    if (typeof bound !== 'number') continue;
    schema[inclusive] = stricter(bound, (schema[inclusive] ?? bound) as number);
    schema[exclusive] = schema[inclusive] === bound;
  }
  if (schema.type === 'array') schema.items ??= {};
  return schema;
}

/** Translates a JSON Schema 2020-12 document. The result shares nothing with it. */
export function inDialect(schema: JsonSchema, target: string): JsonSchema {
  const copy = JSON.parse(JSON.stringify(schema)) as JsonSchema;
  switch (target) {
    case 'draft-2020-12':
      return { $schema: 'https://json-schema.org/draft/2020-12/schema', ...copy };
    case 'draft-07':
      return { $schema: 'http://json-schema.org/draft-07/schema#', ...rewrite(copy, toDraft07) };
    case 'openapi-3.0':
      return rewrite(copy, toOpenApi);
    default:
      throw argumentError(
        `There is no JSON Schema target ${target}. Use draft-2020-12, draft-07 or openapi-3.0.`,
      );
  }
}
