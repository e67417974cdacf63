import { argumentError, isPlainObject } from '../report/values.js';
import { DEFINITIONS } from './json-schema.js';
import { digitsSchema, merge, orNull, type JsonSchema } from './keywords.js';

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
const COMPONENTS = '#/components/schemas/';

/** OpenAPI 3.0 has no null type, and `nullable` counts only beside a type. */
const ONLY_NULL = { type: 'object', nullable: true, enum: [null] };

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
function toDraft07({ prefixItems, ...rest }: JsonSchema, folder: string): JsonSchema {
  const schema = prefixItems ? { ...rest, items: prefixItems } : rest;
  const { $ref, ...beside } = schema;
  if (typeof $ref !== 'string') return schema;
  if (Object.keys(beside).length === 0) return { $ref: $ref.replace(DEFINITIONS, folder) };
  return { ...beside, allOf: [{ $ref }, ...((beside.allOf ?? []) as unknown[])] };
}

/** OpenAPI 3.0 also has no type list, tuple, `const`, `propertyNames` or numeric exclusive bound. */
function toOpenApi(original: JsonSchema): JsonSchema {
  if (original.type === 'null' || (original.const === null && original.type === undefined))
    return ONLY_NULL;
  const types = [original.type ?? []].flat();
  const schema = {
    ...toDraft07(
      types.includes('integer') && types.includes('string') ? digitsSchema(original) : original,
      COMPONENTS,
    ),
  };
  delete schema.propertyNames;
  delete schema.contentMediaType;
  if (Array.isArray(schema.items)) {
    const items = [
      ...new Map(schema.items.map((item) => [JSON.stringify(item), item as unknown])).values(),
    ];
    schema.items = items.length === 1 ? items[0] : { anyOf: items };
  }
  if ((schema.not as JsonSchema | undefined)?.type === 'null') schema.not = { enum: [null] };
  if ('const' in schema) {
    schema.enum = [schema.const];
    delete schema.const;
  }
  if (Array.isArray(schema.type)) schema.type = schema.type.find((type) => type !== 'null');
  if (types.includes('null')) schema.nullable = true;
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

const MOST_COPIES = 4096;
const DEEPEST_COPY = 100;

function namesIn(schema: JsonSchema): string[] {
  return Array.from(
    JSON.stringify(schema).matchAll(/"\$ref":"#\/\$defs\/([^"]+)"/g),
    ([, name]) => name as string,
  );
}

/** Classes that each name the next one twice double the copies at each level. */
function isTooLarge(
  starts: readonly string[],
  referred: ReadonlyMap<string, readonly string[]>,
  apart: ReadonlySet<string>,
): boolean {
  const copies = starts.filter((name) => !apart.has(name)).map((name) => ({ name, depth: 1 }));
  for (const { name, depth } of copies) {
    if (depth > DEEPEST_COPY || copies.length > MOST_COPIES) return true;
    for (const next of referred.get(name) ?? [])
      if (!apart.has(next)) copies.push({ name: next, depth: depth + 1 });
  }
  return false;
}

/**
 * A reference in OpenAPI 3.0 starts at the top of the whole document, where we cannot put anything.
 * So each class stands in place, except one that contains itself, or all if the copies would be too many.
 */
function selfContained({ $defs = {}, ...root }: JsonSchema): JsonSchema {
  const definitions = new Map(Object.entries($defs as Record<string, JsonSchema>));
  const referred = new Map([...definitions].map(([name, schema]) => [name, namesIn(schema)]));
  const recurs = (name: string): boolean => {
    const reached = new Set(referred.get(name));
    for (const each of reached) for (const next of referred.get(each) ?? []) reached.add(next);
    return reached.has(name);
  };
  const all = [...definitions.keys()];
  const cyclic = new Set(all.filter(recurs));
  const starts = [...namesIn(root), ...[...cyclic].flatMap((name) => referred.get(name) ?? [])];
  const apart = isTooLarge(starts, referred, cyclic) ? all : [...cyclic];
  const expand = (schema: JsonSchema): JsonSchema => {
    const { $ref, anyOf, ...beside } = schema;
    const [first, second, third] = (anyOf ?? []) as JsonSchema[];
    if (first?.$ref && second?.type === 'null' && !third && !$ref)
      return { ...orNull(expand(first)), ...beside };
    const name = typeof $ref === 'string' ? $ref.slice(DEFINITIONS.length) : undefined;
    if (name === undefined || apart.includes(name)) return schema;
    return merge(
      { title: name, ...definitions.get(name) },
      { ...beside, ...(anyOf !== undefined && { anyOf }) },
    );
  };
  const kept = apart.map((name) => [name, definitions.get(name)] as const);
  return rewrite(kept.length > 0 ? { ...root, $defs: Object.fromEntries(kept) } : root, (schema) =>
    toOpenApi(expand(schema)),
  );
}

/** Translates a JSON Schema 2020-12 document. The result shares nothing with it. */
export function inDialect(schema: JsonSchema, target: string, keepsNames: boolean): JsonSchema {
  const copy = (source: JsonSchema): JsonSchema => JSON.parse(JSON.stringify(source)) as JsonSchema;
  switch (target) {
    case 'draft-2020-12':
      return copy({ $schema: 'https://json-schema.org/draft/2020-12/schema', ...schema });
    case 'draft-07':
      return copy({
        $schema: 'http://json-schema.org/draft-07/schema#',
        ...rewrite(schema, (each) => toDraft07(each, '#/definitions/')),
      });
    case 'openapi-3.0':
      return copy(keepsNames ? rewrite(schema, toOpenApi) : selfContained(schema));
    default:
      throw argumentError(
        `There is no JSON Schema target ${target}. Use draft-2020-12, draft-07 or openapi-3.0.`,
      );
  }
}
