import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { UploadedFile } from '../constraints/forms/upload.js';
import { checkRequest } from '../engine/run/passes.js';
import { handlerParts, type Handler } from '../intercept/handler.js';
import type { Path } from '../report/path.js';
import { argumentError } from '../report/values.js';
import type { Core } from '../validator/core.js';
import type { BindOptions } from '../validator/options.js';
import type { BindResult, BindTarget, Validator } from '../validator/types.js';
import { internalsOrDefault } from '../validator/validator.js';
import { inDialect } from './dialects.js';
import { SchemaWriter, type SchemaLibraryOptions } from './json-schema.js';
import type { JsonSchema } from './keywords.js';

/** A Standard Schema that also gives JSON Schema. */
export interface Schema<Value = unknown, Input = unknown> {
  readonly '~standard': StandardSchemaV1.Props<Input, Value> &
    StandardJSONSchemaV1.Props<Input, Value>;
}

type Method = (...args: never) => unknown;

/** The properties of an instance, at every depth, without its methods. */
export type DataOf<Value> = Value extends Date | UploadedFile | ArrayBufferView
  ? Value
  : Value extends ReadonlyMap<infer Key, infer Item>
    ? Map<Key, DataOf<Item>>
    : Value extends ReadonlySet<infer Item>
      ? Set<DataOf<Item>>
      : Value extends readonly unknown[]
        ? { [Index in keyof Value]: DataOf<Value[Index]> }
        : Value extends object
          ? {
              [
                Key in keyof Value as unknown extends Value[Key]
                  ? Key
                  : Value[Key] extends Method
                    ? never
                    : Key
              ]: DataOf<Value[Key]>;
            }
          : Value;

/** The options of `schemaOf`. */
export interface SchemaOptions extends BindOptions {
  /** Default: the one set by `configure`. */
  readonly validator?: Validator | undefined;
  /** For the compiler alone: the schema's input is then the class's data, not `unknown`. */
  readonly typedInput?: boolean | undefined;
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
  write: (side: 'input' | 'output', library: SchemaLibraryOptions) => JsonSchema,
): StandardJSONSchemaV1.Converter {
  const converter =
    (side: 'input' | 'output') =>
    ({ target, libraryOptions = {} }: StandardJSONSchemaV1.Options): JsonSchema =>
      inDialect(write(side, libraryOptions), target, libraryOptions.onDefinition !== undefined);
  return { input: converter('input'), output: converter('output') };
}

/**
 * A class or a list of rules as a Standard Schema whose input is typed, as form libraries need.
 *
 * @example
 * ```ts
 * useForm({ resolver: standardSchemaResolver(schemaOf(Contact, { typedInput: true })) });
 * ```
 */
export function schemaOf<Value>(
  target: BindTarget<Value>,
  options: SchemaOptions & { readonly typedInput: true },
): Schema<Value, DataOf<Value>>;
/** A class or a list of rules as a Standard Schema: `validate` binds, `jsonSchema` describes. */
export function schemaOf<Value>(target: BindTarget<Value>, options?: SchemaOptions): Schema<Value>;
export function schemaOf<Value>(
  target: BindTarget<Value>,
  options: SchemaOptions = {},
): Schema<Value> {
  return standardSchema(target, options, internalsOrDefault);
}

export function standardSchema<Value>(
  target: BindTarget<Value>,
  options: SchemaOptions,
  coreOf: (validator: Validator | undefined) => Core,
): Schema<Value> {
  return {
    '~standard': {
      version: 1,
      vendor: VENDOR,
      validate(input) {
        const binding = coreOf(options.validator).bindings.ofValue(target, options);
        const result = binding(input, null, options, true);
        return 'then' in result
          ? result.then(standardResult<Value>)
          : standardResult<Value>(result);
      },
      jsonSchema: converters((side, library) => {
        const { bindings, engine } = coreOf(options.validator);
        return new SchemaWriter(engine, options, side, library).document(
          bindings.targetShape(target),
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
  const shape = parts?.method.parameters[index]?.shape;
  if (parts === undefined || shape === undefined) {
    throw argumentError(
      'parameterSchemaOf takes a handler and the index of one of its parameters.',
    );
  }
  const { internals, inputs, groups } = parts;
  const writer = (side: 'input' | 'output', library?: SchemaLibraryOptions): SchemaWriter =>
    new SchemaWriter(internals.engine, inputs[index] ?? {}, side, library);
  return {
    required: writer('input').requires(shape, groups),
    '~standard': {
      version: 1,
      vendor: VENDOR,
      jsonSchema: converters((side, library) => writer(side, library).document(shape, groups)),
    },
  };
}

/** The Standard JSON Schema of a handler's result, or of each item if that is a stream. */
export interface ResultSchema extends StandardJSONSchemaV1 {
  readonly isStream: boolean;
}

/** Describes the result of a handler as it is sent; `undefined` if it has no rules. */
export function resultSchemaOf(handler: Handler): ResultSchema | undefined {
  const parts = handlerParts.get(handler);
  if (parts === undefined) throw argumentError('resultSchemaOf takes a handler.');
  const { method, groups, side } = parts.result;
  if (!method.hasReturnRules) return undefined;
  return {
    isStream: method.delivery === 'observable' || method.delivery === 'async-iterator',
    '~standard': {
      version: 1,
      vendor: VENDOR,
      jsonSchema: converters((_, library) =>
        new SchemaWriter(parts.internals.engine, {}, side, library).document(
          method.returnValue,
          groups,
        ),
      ),
    },
  };
}
