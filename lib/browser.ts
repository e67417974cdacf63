import { standardSchema, type Schema, type SchemaOptions } from './schema/schema-of.js';
import { configured, Core } from './validator/core.js';
import { internalsOf } from './validator/internals.js';
import type { BindTarget } from './validator/types.js';

export * from './index.js';

let unconfigured: Core | undefined;

/** A form is better off without the compiler's bytes, so this makes no whole validator for itself. */
export function schemaOf(target: BindTarget, options: SchemaOptions = {}): Schema {
  return standardSchema(target, options, (validator = configured.validator) =>
    validator ? internalsOf(validator) : (unconfigured ??= new Core()),
  );
}
