import type { RequestPart } from '../http/request-parts.js';
import { hasType, textFormOf, type ParameterObject, type SchemaObject } from './document.js';
import { isNested, type Field } from './fields.js';

const DELIMITED: Partial<Record<string, string>> = {
  ',': 'form',
  '|': 'pipeDelimited',
  ' ': 'spaceDelimited',
};

/** How a value is written, and what its schema must then be. */
interface Writing {
  readonly schema: SchemaObject;
  readonly style?: string;
  readonly explode?: boolean;
}

/** Text with a separator that OpenAPI has no style for. */
function separatedText(separator: string): Writing {
  return {
    schema: {
      type: 'string',
      description: `A list with ${JSON.stringify(separator)} between its items.`,
    },
  };
}

/** In a query or a form, where keys can be repeated and have brackets. */
export function formWriting(schema: SchemaObject): Writing {
  const { separator, isRepeatable } = textFormOf(schema);
  if (isNested(schema)) return { schema, style: 'deepObject', explode: true };
  if (separator === undefined) return { schema };
  const style = DELIMITED[separator];
  if (style !== undefined) return { schema, style, explode: false };
  return isRepeatable ? { schema } : separatedText(separator);
}

/** In a path, a header or a cookie, which is one text. OpenAPI puts commas between its items. */
function singleWriting(schema: SchemaObject, part: RequestPart): Writing {
  const { separator } = textFormOf(schema);
  if (schema.type !== 'array' && !(hasType(schema, 'array') && separator)) return { schema };
  if (separator !== undefined && separator !== ',') return separatedText(separator);
  return {
    schema: separator ? schema : { ...schema, maxItems: 1 },
    ...(part === 'cookie' && { style: 'form', explode: false }),
  };
}

export function parameterOf(part: RequestPart, field: Field): ParameterObject {
  const { description, ...schema } = field.schema;
  const common = {
    name: field.name,
    in: part,
    required: field.required || part === 'path',
    ...(description !== undefined && { description }),
  };
  if (textFormOf(schema).isJson) return { ...common, content: { 'application/json': { schema } } };
  return { ...common, ...(part === 'query' ? formWriting(schema) : singleWriting(schema, part)) };
}

/** A whole query that is a record or a union, whose keys each become a parameter. */
export function freeFormQuery(schema: SchemaObject): ParameterObject {
  return {
    name: 'query',
    in: 'query',
    required: schema.oneOf !== undefined,
    style: 'form',
    explode: true,
    schema,
  };
}
