// What only the author of an adapter or of a rule source needs.
export { createHandler, type Handler, type HandlerOptions } from './intercept/handler.js';
export type { Sending } from './intercept/handler-result.js';
export type { DefinitionDetails, SchemaLibraryOptions } from './schema/json-schema.js';
export {
  parameterSchemaOf,
  resultSchemaOf,
  type ParameterSchema,
  type ResultSchema,
} from './schema/schema-of.js';
export type { TextForm } from './schema/text-form.js';
export type * from './shape/rule-source.js';
export type { ParameterInput } from './validator/options.js';
