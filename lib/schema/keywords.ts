import type { ValueKind } from '../declare/constraint-types.js';
import { kindsOfAll, type ConstraintModel, type Constraints } from '../shape/constraints.js';

export type JsonSchema = Record<string, unknown>;

/** Adds keywords to a schema so that both hold. */
export function merge(schema: JsonSchema, keywords: JsonSchema | undefined): JsonSchema {
  const merged = { ...schema };
  for (const [name, value] of Object.entries(keywords ?? {})) {
    const present = merged[name];
    if (
      present === undefined ||
      present === value ||
      (name === 'type' && present === 'number' && value === 'integer')
    ) {
      merged[name] = value;
    } else if (typeof present === 'number' && typeof value === 'number' && /min|max/i.test(name)) {
      merged[name] = /min/i.test(name) ? Math.max(present, value) : Math.min(present, value);
    } else {
      const more = name === 'allOf' ? (value as unknown[]) : [{ [name]: value }];
      merged.allOf = [...((merged.allOf ?? []) as unknown[]), ...more];
    }
  }
  return merged;
}

/** What a constraint says of a value that is not null, as far as JSON Schema can say it. */
export function keywordsOf(constraint: ConstraintModel, kind: ValueKind | undefined): JsonSchema {
  const { definition, attributes, parts, composition, validators, unwrap } = constraint;
  if (unwrap === 'unwrap') return {};
  const own = definition.jsonSchema?.(attributes, kind);
  const operands = parts.map((part) => keywordsOf(part, kind));
  if (composition === 'AND') return operands.reduce(merge, own ?? {});
  if (own !== undefined) return own;
  // An operand that cannot be expressed leaves the outcome open.
  const isKnown = validators.length === 0 && operands.every((each) => Object.keys(each).length > 0);
  if (!isKnown) return {};
  return composition === 'OR' ? { anyOf: operands } : { not: { anyOf: operands } };
}

const APPLY_TO_NULL = ['$ref', 'allOf', 'anyOf', 'oneOf', 'not'];

export function orNull(schema: JsonSchema): JsonSchema {
  if (Object.keys(schema).length === 0) return schema;
  if (schema.const === null) return { const: null };
  if (APPLY_TO_NULL.some((name) => name in schema)) return { anyOf: [schema, { type: 'null' }] };
  const { const: only, ...rest } = schema;
  const listed = (schema.enum ?? (only === undefined ? undefined : [only])) as
    unknown[] | undefined;
  return {
    ...rest,
    ...(schema.type !== undefined && { type: [schema.type, 'null'].flat() }),
    ...(listed && {
      enum: [...listed.filter((each) => only === undefined || each === only), null],
    }),
  };
}

const NUMERIC = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'];

/** A bigint's schema for its one safe form, text, of which no bound can be said. */
export function digitsSchema(schema: JsonSchema): JsonSchema {
  const kept = Object.entries(schema).filter(([name]) => !NUMERIC.includes(name));
  return { ...Object.fromEntries(kept), type: 'string' };
}

const DIGITS = '^[+-]?\\d+$';
export const KIND_SCHEMAS: Record<ValueKind, JsonSchema> = {
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  bigint: { type: ['integer', 'string'], pattern: DIGITS },
  date: { type: 'string', format: 'date-time' },
  array: { type: 'array' },
  object: { type: 'object' },
};
const JSON_KINDS: readonly ValueKind[] = ['string', 'number', 'boolean', 'array', 'object'];
export const NOTHING: JsonSchema = { not: {} };

/** Adds what the constraints say of a value of this kind. */
export function constrained(
  schema: JsonSchema,
  constraints: Constraints,
  kind?: ValueKind,
): JsonSchema {
  // A collection may count as an array or as an object.
  const alike: unknown[] = kind === 'array' ? [kind, 'object'] : [kind];
  if (
    kind &&
    kind !== 'object' &&
    kindsOfAll(constraints)?.some((each) => alike.includes(each)) === false
  )
    return NOTHING;
  const keywords = constraints.map((each) => keywordsOf(each, kind)).reduce(merge, {});
  // A keyword for one type must have that type beside it, or Ajv's strict mode objects.
  const isUntyped = kind === 'object' && !schema.type && Object.keys(keywords).length > 0;
  return merge(isUntyped ? { type: 'object', ...schema } : schema, keywords);
}

/** The schema of a value that only its constraints describe. */
export function untyped(constraints: Constraints, takesNull: boolean): JsonSchema {
  const [first, ...others] = describableKinds(constraints).map((kind) =>
    constrained(KIND_SCHEMAS[kind], constraints, kind),
  );
  if (first) return others.length > 0 ? { anyOf: [first, ...others] } : first;
  return constrained(takesNull ? {} : { not: { type: 'null' } }, constraints);
}

/** A bound also holds for a number in text, where no schema can say it. Such text is then left out. */
function describableKinds(constraints: Constraints): ValueKind[] {
  const kinds = kindsOfAll(constraints)?.filter((kind) => JSON_KINDS.includes(kind)) ?? [];
  const says = (constraint: ConstraintModel, kind: ValueKind): boolean =>
    Object.keys(keywordsOf(constraint, kind)).length > 0;
  const isNumeric =
    kinds.includes('number') &&
    constraints.some((each) => says(each, 'number') && !says(each, 'string'));
  return isNumeric ? ['number'] : kinds;
}
