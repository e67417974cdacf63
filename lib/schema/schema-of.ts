import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { checkRequest } from '../engine/run/passes.js';
import { handlerParts, type Handler } from '../intercept/handler.js';
import { argumentError } from '../report/errors.js';
import type { Path } from '../report/path.js';
import type { BindOptions } from '../validator/options.js';
import type { BindResult, BindTarget, Validator } from '../validator/types.js';
import { internalsOrDefault } from '../validator/validator.js';
import { inDialect } from './dialects.js';
import { SchemaWriter, type OnDefinition } from './json-schema.js';
import type { JsonSchema } from './keywords.js';

/** A Standard Schema that also gives JSON Schema. */
export interface Schema<Value = unknown> {
  readonly '~standard': StandardSchemaV1.Props<unknown, Value> &
    StandardJSONSchemaV1.Props<unknown, Value>;
}

/** The options of `schemaOf`. */
export interface SchemaOptions extends BindOptions {
  /** Default: the one set by `configure`. */
  readonly validator?: Validator | undefined;
}

const VENDOR = 'validate-on-call';

function keysOf(path: Path): PropertyKey[] {
  const indexes = new Set([...path].map(({ index }) => String(index)));
  const tokens = path.pointer.split('/').slice(1);
  return tokens.map((token) =>
    /^\d+$/.test(token) && indexes.has(token)
      ? Number(token)
      : token.replaceAll('~1', '/').replaceAll('~0', '~'),
  );
}

function standardResult<Value>({
  value,
  violations,
}: BindResult<unknown>): StandardSchemaV1.Result<Value> {
  if (violations.length === 0) return { value: value as Value };
  return { issues: violations.map(({ message, path }) => ({ message, path: keysOf(path) })) };
}

function converters(
  write: (side: 'input' | 'output', onDefinition?: OnDefinition) => JsonSchema,
): StandardJSONSchemaV1.Converter {
  const converter =
    (side: 'input' | 'output') =>
    ({ target, libraryOptions }: StandardJSONSchemaV1.Options): JsonSchema =>
      inDialect(write(side, libraryOptions?.onDefinition as OnDefinition | undefined), target);
  return { input: converter('input'), output: converter('output') };
}

/** A class or a list of rules as a Standard Schema: `validate` binds, `jsonSchema` describes. */
export function schemaOf<Value>(
  target: BindTarget<Value>,
  options: SchemaOptions = {},
): Schema<Value> {
  return {
    '~standard': {
      version: 1,
      vendor: VENDOR,
      validate(input) {
        const binding = internalsOrDefault(options.validator).bindings.ofValue(target, options);
        const result = binding(input, null, options, true);
        return 'then' in result
          ? result.then(standardResult<Value>)
          : standardResult<Value>(result);
      },
      jsonSchema: converters((side, onDefinition) => {
        const { bindings, models } = internalsOrDefault(options.validator);
        return new SchemaWriter(models, options, side, onDefinition).document(
          bindings.elementOf(target),
          checkRequest(options.groups),
        );
      }),
    },
  };
}

/** The Standard JSON Schema of one argument, and whether a request must have it. */
export interface ParameterSchema extends StandardJSONSchemaV1 {
  readonly required: boolean;
}

/** Describes one argument of a handler, in its groups and with its conversions applied. */
export function parameterSchemaOf(handler: Handler, index: number): ParameterSchema {
  const parts = handlerParts.get(handler);
  const element = parts?.method.parameters[index]?.element;
  if (parts === undefined || element === undefined) {
    throw argumentError(
      'parameterSchemaOf takes a handler and the index of one of its parameters.',
    );
  }
  const { internals, inputs, groups } = parts;
  const writer = (side: 'input' | 'output', onDefinition?: OnDefinition): SchemaWriter =>
    new SchemaWriter(internals.models, inputs[index] ?? {}, side, onDefinition);
  return {
    required: writer('input').requires(element, groups),
    '~standard': {
      version: 1,
      vendor: VENDOR,
      jsonSchema: converters((side, onDefinition) =>
        writer(side, onDefinition).document(element, groups),
      ),
    },
  };
}
