import { isDeepStrictEqual } from 'node:util';
import { ValidationPipe, type ArgumentMetadata, type PipeTransform } from '@nestjs/common';
import {
  ValidationError,
  type BindOptions,
  type Class,
  type Validator,
} from '../../../lib/index.js';
import { isObject, sourceKeysOf } from '../../http/origin.js';
import { isLanguageError, pipeSourceOf, type PipeSource } from '../../http/pipe-source.js';
import type { Route } from '../handlers/route.js';
import type { InputSettings } from '../options.js';
import type { Argument } from '../parameters/reading.js';
import { trimmed } from './refusal.js';
import { needsCleaning } from './sent-data.js';
import { checksAlike, isOrdinaryPipe, pipeOf, type OpenPipe } from './validation-pipe.js';

const ANSWER_OPTIONS = [
  'exceptionFactory',
  'errorHttpStatusCode',
  'disableErrorMessages',
  'errorFormat',
  'maxErrorMessagesLength',
];

const variants = new WeakMap<Validator, WeakMap<OpenPipe, Validator>>();

/** The validator that also honours the `transformOptions` of a pipe. */
function transformingAs(validator: Validator, pipe: OpenPipe): Validator {
  const source = pipeSourceOf(validator) as PipeSource;
  const own = pipeOf(source).transformOptions ?? {};
  const transformOptions = { ...own, ...pipe.transformOptions };
  if (isDeepStrictEqual(transformOptions, own)) return validator;
  const known = variants.get(validator) ?? new WeakMap<OpenPipe, Validator>();
  if (!known.has(pipe))
    known.set(pipe, validator.with({ ruleSource: source.withOptions({ transformOptions }) }));
  variants.set(validator, known);
  return known.get(pipe) as Validator;
}

/**
 * Does for one argument what a global `ValidationPipe` would, and also the work of any such pipes
 * that are still installed, so that the value is transformed once.
 */
class PipeStage implements PipeTransform {
  readonly #own: OpenPipe;
  readonly #validator: Validator;
  readonly #options: BindOptions;
  readonly #answering: OpenPipe;
  /** The installed pipes whose options ask for another check. */
  readonly #further: readonly OpenPipe[];
  readonly #handsOn: 'instance' | 'plain' | 'sent';

  constructor(
    private readonly route: Route,
    private readonly argument: Argument,
    private readonly type: Class,
    installed: readonly OpenPipe[],
  ) {
    const source = pipeSourceOf(route.setup.validator) as PipeSource;
    const own = (this.#own = pipeOf(source));
    const { groups, partial, unknownKeys }: InputSettings = argument.settings;
    const all = [own, ...installed];
    this.#validator = installed.reduce(transformingAs, route.setup.validator);
    this.#options = { groups, partial: partial && argument.place?.in === 'body', unknownKeys };
    const hasAnswer = ANSWER_OPTIONS.some((name) => source.pipeOptions[name] !== undefined);
    this.#answering = hasAnswer ? own : (installed[0] ?? own);
    this.#further = installed.filter((pipe) => !checksAlike(pipe, own));
    const mayChange =
      unknownKeys === 'strip' || all.some((pipe) => Object.keys(pipe.validatorOptions).length > 1);
    this.#handsOn = all.some((pipe) => pipe.isTransformEnabled)
      ? 'instance'
      : mayChange
        ? 'plain'
        : 'sent';
  }

  async transform(sent: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const input = sent ?? {};
    if (!isObject(input) || Array.isArray(input) || ArrayBuffer.isView(input))
      return this.#refuseKind(input, metadata);
    let bound;
    try {
      // A list and its object each take a level here.
      if (needsCleaning(input, 2 * this.#validator.limits.depth)) {
        this.#own.closeArrayGaps?.(input);
        this.#own.stripProtoKeys(input);
      }
      bound = await this.#validator.bindAsync(this.type as Class<object>, input, this.#options);
    } catch (error) {
      // A validator or a transform may throw an HttpException on purpose.
      if (error instanceof ValidationError && error.code === 'CALLBACK_FAILED') throw error.cause;
      return this.route.failToBind(error);
    }
    const { value, violations } = bound;
    if (violations.length > 0)
      return this.route.refuse(violations, this.argument.place, this.#answering);
    for (const pipe of this.#further) {
      const errors = await pipe.validate(value, pipe.validatorOptions);
      if (errors.length > 0) throw await pipe.exceptionFactory(trimmed(errors, pipe));
    }
    if (this.#handsOn === 'instance') return value;
    if (this.#handsOn === 'sent' || input !== sent) return sent;
    try {
      return pipeSourceOf(this.#validator)?.toPlain(value);
    } catch (error) {
      // Transforms run again on the way back to plain data.
      if (!isLanguageError(error)) throw error;
      return this.#refuseWhole(metadata, { transform: 'The value could not be converted' });
    }
  }

  async #refuseWhole(
    { data, type }: ArgumentMetadata,
    constraints: Record<string, string>,
  ): Promise<never> {
    throw await this.#answering.exceptionFactory([
      { property: data || type, constraints, children: [] },
    ]);
  }

  /** The pipe words the refusal of what is no object. Older ones pass it if no property is required. */
  async #refuseKind(input: unknown, metadata: ArgumentMetadata): Promise<never> {
    const { httpViolations } = this.#validator.limits;
    const shallow = Array.isArray(input) ? input.slice(0, httpViolations).map(() => null) : input;
    const { exceptionFactory } = this.#answering;
    const pipe = Object.create(this.#own, {
      exceptionFactory: { value: exceptionFactory },
    }) as OpenPipe;
    await pipe.transform(shallow, { ...metadata, metatype: this.type as never });
    return this.#refuseWhole(metadata, { isObject: 'Validation failed (object is expected)' });
  }
}

/** The pipes of an argument that has no rule of ours, under `classValidator()`. */
export function withPipeStage(
  pipes: readonly PipeTransform[],
  argument: Argument,
  route: Route,
): PipeTransform[] {
  const { validator } = route.setup;
  const own = pipeOf(pipeSourceOf(validator) as PipeSource);
  const type = own.expectedType ?? (argument.type as Class);
  const metadata = { metatype: type as never, type: argument.place ? 'body' : 'custom' } as const;
  const isInstalled = (pipe: unknown): pipe is OpenPipe =>
    isOrdinaryPipe(pipe) &&
    pipe.expectedType === own.expectedType &&
    pipe.toValidate(metadata) === own.toValidate(metadata);
  const installed = pipes.filter(isInstalled);
  if (!own.toValidate(metadata) || sourceKeysOf(type, validator) === undefined) {
    const isDone = installed.some((pipe) => pipe.isTransformEnabled || !own.isTransformEnabled);
    return isDone ? [...pipes] : [own, ...pipes];
  }
  // One that works in a way of its own runs first, so that what it makes is only checked.
  const custom = pipes.findLastIndex(
    (pipe) => pipe instanceof ValidationPipe && !isInstalled(pipe),
  );
  const position = custom >= 0 ? custom + 1 : Math.max(pipes.findIndex(isInstalled), 0);
  const stage = new PipeStage(route, argument, type, installed);
  return [...pipes.slice(0, position), stage, ...pipes.slice(position)].filter(
    (pipe) => !isInstalled(pipe),
  );
}
