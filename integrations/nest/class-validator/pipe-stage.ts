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
    private readonly installed: readonly OpenPipe[],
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
    const isStructure = isObject(input) && !Array.isArray(input) && !ArrayBuffer.isView(input);
    let bound;
    try {
      // A list and its object each take a level here.
      if (needsCleaning(input, 2 * this.#validator.limits.depth)) {
        this.#own.closeArrayGaps?.(input);
        this.#own.stripProtoKeys(input);
      }
      if (isStructure)
        bound = await this.#validator.bindAsync(this.type as Class<object>, input, this.#options);
    } catch (error) {
      // A validator or a transform may throw an HttpException on purpose.
      if (error instanceof ValidationError && error.code === 'CALLBACK_FAILED') throw error.cause;
      return this.route.failToBind(error);
    }
    if (bound === undefined) return this.#otherKind(input, metadata);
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
      return this.#refuseThrown(error, metadata);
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

  /** A class without rules takes a list or a scalar too, as one that a later pipe looks up must. */
  async #otherKind(input: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    if (pipeSourceOf(this.#validator)?.hasRules(this.type))
      return this.#refuseKind(input, metadata);
    let value = input;
    try {
      for (const pipe of withOwn(this.#own, this.installed, this.installed))
        value = await pipe.transform(value, metadata);
    } catch (error) {
      return this.#refuseThrown(error, metadata);
    }
    return value;
  }

  #refuseThrown(error: unknown, metadata: ArgumentMetadata): Promise<never> {
    if (!isLanguageError(error)) throw error;
    return this.#refuseWhole(metadata, { transform: 'The value could not be converted' });
  }

  /** The pipe words the refusal of what is no object. Older ones pass it if no property is required. */
  async #refuseKind(input: unknown, metadata: ArgumentMetadata): Promise<never> {
    const items = Array.isArray(input) ? input.slice(0, this.#validator.limits.httpViolations) : [];
    const own = this.#own;
    const pipe = Object.create(own, {
      exceptionFactory: { value: this.#answering.exceptionFactory },
      // The items go past class-transformer, which has no limits, and are there for the errors only.
      validate: {
        value: (entity: object, options: object) =>
          own.validate(Array.isArray(entity) ? Object.assign(entity, items) : entity, options),
      },
    }) as OpenPipe;
    const shallow = Array.isArray(input) ? items.map(() => null) : input;
    await pipe.transform(shallow, { ...metadata, metatype: this.type as never });
    return this.#refuseWhole(metadata, { isObject: 'Validation failed (object is expected)' });
  }
}

/** Puts our pipe first, unless one of those that are installed does its work. */
function withOwn(
  own: OpenPipe,
  installed: readonly OpenPipe[],
  pipes: readonly PipeTransform[],
): PipeTransform[] {
  const isDone = installed.some((pipe) => pipe.isTransformEnabled || !own.isTransformEnabled);
  return isDone ? [...pipes] : [own, ...pipes];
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
  if (!own.toValidate(metadata) || sourceKeysOf(type, validator) === undefined)
    return withOwn(own, installed, pipes);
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
