import type { TextForm } from '../../lib/spi.js';

/** An OpenAPI document. Only the parts that are read or written here are named. */
export interface OpenApiDocument {
  [field: string]: unknown;
  openapi: string;
  paths: Record<string, Record<string, Operation>>;
  components?: { [kind: string]: unknown; schemas?: Record<string, SchemaObject> };
}

/** A schema in an OpenAPI document. */
export interface SchemaObject {
  [keyword: string]: unknown;
  $ref?: string;
  type?: string | string[];
  items?: SchemaObject;
  allOf?: SchemaObject[];
  anyOf?: SchemaObject[];
  oneOf?: SchemaObject[];
  properties?: Record<string, SchemaObject>;
  required?: string[];
}

/** The bodies of a request or a response, by media type. */
export type Content = Record<string, { [field: string]: unknown; schema?: SchemaObject }>;

/** A parameter of an operation. */
export interface ParameterObject {
  [field: string]: unknown;
  name: string;
  in: string;
  required?: boolean;
  schema?: SchemaObject;
  content?: Content;
}

/** A response of an operation. */
export interface ResponseObject {
  [field: string]: unknown;
  description?: string;
  content?: Content;
}

/** An OpenAPI operation, such as `{ summary: 'Adds a note', tags: ['notes'] }`. */
export interface Operation {
  [field: string]: unknown;
  parameters?: ParameterObject[];
  requestBody?: { [field: string]: unknown; required?: boolean; content?: Content };
  responses?: Record<string, ResponseObject>;
}

export const COMPONENTS = '#/components/schemas/';

/** Marks a schema until the document is finished. */
export const TEXT_FORM = 'x-text-form';

export function textFormOf(schema: SchemaObject): TextForm {
  return schema[TEXT_FORM] ?? {};
}

/** The schema, and those that it is a choice or a combination of. */
export function formsOf(schema: SchemaObject): SchemaObject[] {
  const { allOf = [], anyOf = [], oneOf = [] } = schema;
  return [schema, ...[...allOf, ...anyOf, ...oneOf].flatMap(formsOf)];
}

export function hasType(schema: SchemaObject, type: string): boolean {
  return formsOf(schema).some((each) => [each.type].flat().includes(type) && !isOnlyNull(each));
}

export function isOnlyNull({ const: only, enum: listed }: SchemaObject): boolean {
  return only === null || (Array.isArray(listed) && listed.every((each) => each === null));
}

/** The schemas of a list's items. */
export function itemsOf(schema: SchemaObject): SchemaObject[] {
  return formsOf(schema).flatMap(({ items = [], prefixItems = [] }) =>
    [items, prefixItems as SchemaObject[]].flat(),
  );
}

/** Visits every object in a tree of JSON. */
export function visit(node: unknown, action: (object: Record<string, unknown>) => void): void {
  if (typeof node !== 'object' || node === null) return;
  if (!Array.isArray(node)) action(node as Record<string, unknown>);
  for (const each of Object.values(node)) visit(each, action);
}
