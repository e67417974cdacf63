import { isDeepStrictEqual } from 'node:util';
import { ValidationPipe, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import type { Class, Validator } from '../../../lib/index.js';
import { pipeSourceOf, type PipeError, type PipeSource } from '../../http/pipe-source.js';
import { optionError, type InputSettings } from '../options.js';

/** A `ValidationPipe` with its protected members, which its subclasses rely on too. */
export interface OpenPipe extends PipeTransform {
  readonly isTransformEnabled: boolean;
  readonly expectedType: Class | undefined;
  readonly errorHttpStatusCode: number;
  readonly transformOptions: object | undefined;
  readonly validatorOptions: { readonly validationError?: { target?: boolean; value?: boolean } };
  readonly exceptionFactory: (errors: PipeError[]) => unknown;
  toValidate(metadata: Partial<ArgumentMetadata>): boolean;
  validate(instance: object, options: object): Promise<PipeError[]>;
  stripProtoKeys(value: unknown): void;
  flattenValidationErrors(errors: PipeError[]): string[];
  // Newer versions of Nest have these.
  closeArrayGaps?(value: unknown): void;
  stripParentErrorValues?(errors: PipeError[]): void;
}

const CHECKING = [
  'transform',
  'validate',
  'toValidate',
  'transformPrimitive',
  'toEmptyIfNil',
  'stripProtoKeys',
];

/** Nest's pipe, or a subclass that changes only its options and its answers. */
export function isOrdinaryPipe(pipe: unknown): pipe is OpenPipe {
  return (
    pipe instanceof ValidationPipe &&
    CHECKING.every(
      (name) => Reflect.get(pipe, name) === Reflect.get(ValidationPipe.prototype, name),
    )
  );
}

export function checksAlike(one: OpenPipe, other: OpenPipe): boolean {
  return (
    one.expectedType === other.expectedType &&
    isDeepStrictEqual(one.validatorOptions, other.validatorOptions)
  );
}

const pipes = new WeakMap<PipeSource, OpenPipe>();

/** The pipe that the options of `classValidator()` describe. It words the answers. */
export function pipeOf(source: PipeSource): OpenPipe {
  if (!pipes.has(source)) pipes.set(source, createPipe(source));
  return pipes.get(source) as OpenPipe;
}

function createPipe({ pipeOptions }: PipeSource): OpenPipe {
  const pipe = new ValidationPipe(pipeOptions) as unknown as OpenPipe;
  // The pipe takes any option that it does not know for one of class-validator's.
  const unknown = ['errorFormat', 'maxErrorMessagesLength'].find(
    (name) => name in pipe.validatorOptions,
  );
  if (unknown !== undefined)
    throw optionError(
      `classValidator: the ValidationPipe of this version of Nest has no option ${unknown}.`,
    );
  try {
    if (!pipeOptions.exceptionFactory) pipe.exceptionFactory([]);
  } catch {
    throw optionError(
      `classValidator: Nest has no exception for errorHttpStatusCode ${pipe.errorHttpStatusCode}.`,
    );
  }
  return pipe;
}

/** Under `classValidator()`, refusals are those of the pipe unless a setting says otherwise. */
export function pipeDefaults(validator: Validator): InputSettings {
  const source = pipeSourceOf(validator);
  if (source === undefined) return {};
  const status = pipeOf(source).errorHttpStatusCode;
  return { format: 'nest', status, serviceStatus: status };
}
