import type { ValueKind } from '../declare/constraint-types.js';
import type { ConstraintModel } from '../shape/types.js';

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

/** Whether the constraint is known to refuse null, or absence. */
export function refuses(constraint: ConstraintModel, nothing: null | undefined): boolean {
  const { definition, parts, composition, validators, unwrap } = constraint;
  if (unwrap === 'unwrap') return false;
  const own = validators
    .slice(0, 1)
    .map(
      (each) => definition.acceptsNull === true && each.form === 'check' && !each.check(nothing),
    );
  const operands = [...parts.map((part) => refuses(part, nothing)), ...own];
  if (composition === 'AND') return operands.includes(true);
  return composition === 'OR' ? !operands.includes(false) : operands.includes(false);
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
