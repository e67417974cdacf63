// What Nest's own pipes demand of a value before the rules see it.
import {
  DefaultValuePipe,
  ParseArrayPipe,
  ParseBoolPipe,
  ParseDatePipe,
  ParseEnumPipe,
  ParseFilePipe,
  ParseFloatPipe,
  ParseIntPipe,
  ParseUUIDPipe,
} from '@nestjs/common';
import { TEXT_FORM, textFormOf, type SchemaObject } from '../../openapi/document.js';
import { isNested, type Field } from '../../openapi/fields.js';
import { isIndifferent } from '../parameters/nest-pipes.js';

interface PipeOptions {
  readonly optional?: boolean;
  readonly default?: unknown;
  readonly items?: unknown;
  readonly separator?: string;
  readonly errorHttpStatusCode?: number;
}

const SCALARS = new Map<unknown, string>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
]);

function optionsOf(pipe: unknown): PipeOptions {
  return (pipe as { options?: PipeOptions }).options ?? {};
}

function enumSchema(choices: Record<string, unknown>): SchemaObject {
  // A numeric enum also maps each number back to its name.
  const values = Object.values(choices).filter(
    (value) => typeof choices[String(value)] !== 'number',
  );
  const [type, other] = new Set(values.map((value) => typeof value));
  return { ...(type && !other && { type }), enum: values };
}

/** `undefined` for a pipe that is none of Nest's parsers. */
function parsedBy(pipe: unknown): SchemaObject | undefined {
  if (pipe instanceof ParseIntPipe) return { type: 'integer' };
  if (pipe instanceof ParseFloatPipe) return { type: 'number' };
  if (pipe instanceof ParseBoolPipe) return { type: 'boolean' };
  if (pipe instanceof ParseUUIDPipe) return { type: 'string', format: 'uuid' };
  if (pipe instanceof ParseDatePipe) return { type: 'string', format: 'date-time' };
  if (pipe instanceof ParseEnumPipe)
    return enumSchema((Reflect.get(pipe, 'enumType') ?? {}) as Record<string, unknown>);
  if (!(pipe instanceof ParseArrayPipe)) return undefined;
  const { items, separator = ',' } = optionsOf(pipe);
  const type = SCALARS.get(items);
  return {
    type: 'array',
    items: type ? { type } : {},
    [TEXT_FORM]: { separator, isRepeatable: true },
  };
}

/** The statuses with which these pipes refuse a value, in Nest's own format. */
export function pipeStatuses(pipes: readonly unknown[]): number[] {
  const parsers = pipes.filter((pipe) => parsedBy(pipe) ?? pipe instanceof ParseFilePipe);
  return parsers.map((pipe) => optionsOf(pipe).errorHttpStatusCode ?? 400);
}

export function demandsFile(pipes: readonly unknown[]): boolean {
  return pipes.some(
    (pipe) => pipe instanceof ParseFilePipe && Reflect.get(pipe, 'fileIsRequired') !== false,
  );
}

function narrowed(ruled: SchemaObject, parsed: SchemaObject): SchemaObject {
  const kindOf = ({ type }: SchemaObject): unknown =>
    [type].flat()[0]?.replace('integer', 'number');
  if (kindOf(parsed) === undefined || kindOf(ruled) !== kindOf(parsed)) return parsed;
  const items = ruled.items && Object.keys(ruled.items).length > 0 && { items: ruled.items };
  const whole = ruled.type === 'integer' && { type: 'integer' };
  const merged: SchemaObject = { ...ruled, ...parsed, ...items, ...whole };
  delete merged.nullable;
  return merged;
}

/** A field as the client must send it, given what the rules ask of the pipes' result. */
export function beforePipes(field: Field, pipes: readonly unknown[], isText: boolean): Field {
  let { schema, required } = field;
  for (const pipe of pipes.toReversed()) {
    const parsed = parsedBy(pipe);
    if (parsed !== undefined) {
      const { optional, default: fallback } = optionsOf(pipe);
      schema = narrowed(schema, parsed);
      required = fallback === undefined && (required || !optional);
    } else if (pipe instanceof DefaultValuePipe) {
      const fallback: unknown = Reflect.get(pipe, 'defaultValue');
      required &&= fallback === undefined;
      if (
        ['string', 'number', 'boolean'].includes(typeof fallback) &&
        Object.keys(schema).length > 0
      )
        schema = { ...schema, default: fallback };
    } else if (
      isText &&
      !isIndifferent(pipe, undefined) &&
      isNested(schema) &&
      !textFormOf(schema).isJson
    ) {
      // The pipe makes the object, out of text whose form only it knows.
      schema = { type: 'string' };
    }
  }
  return { name: field.name, schema, required };
}
