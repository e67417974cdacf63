/** The parts of an OpenAPI document that are read or written here. */
export interface OpenApiDocument {
  openapi: string;
  paths: Record<string, Record<string, unknown>>;
  webhooks?: Record<string, Record<string, unknown>>;
  components?: { schemas?: Record<string, SchemaObject> };
}

export interface SchemaObject {
  [keyword: string]: unknown;
  $ref?: string;
  type?: string | string[];
  items?: SchemaObject;
  allOf?: SchemaObject[];
  properties?: Record<string, SchemaObject>;
  required?: string[];
}

export interface ParameterObject {
  name: string;
  in: string;
  required?: boolean;
  description?: unknown;
  schema?: SchemaObject;
  style?: string;
}

export interface Operation {
  [key: string]: unknown;
  parameters?: ParameterObject[];
  requestBody?: { required?: boolean; content?: Record<string, { schema?: SchemaObject }> };
}

export const COMPONENTS = '#/components/schemas/';

export function metadataOf<Value>(key: string, holder: object, name?: string): Value | undefined {
  return Reflect.getMetadata(`swagger/${key}`, holder, name as string) as Value | undefined;
}
