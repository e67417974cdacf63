import { HttpException } from '@nestjs/common';
import { ConstraintViolationError, type Validator, type Violation } from '../../../lib/index.js';
import type { Answer } from '../../http/answer.js';
import { reasonOf } from '../../http/audience.js';
import { pipeSourceOf, type PipeError } from '../../http/pipe-source.js';
import type { Place } from '../../http/request-parts.js';
import { raise } from '../errors/exceptions.js';
import type { InputSettings } from '../options.js';
import type { Channel } from '../transports.js';
import { pipeOf, type OpenPipe } from './validation-pipe.js';

/** An answer of ours, with what it takes to give it in another form. */
export interface Refusal {
  readonly channel: Channel;
  readonly answer: Answer;
  readonly cause: unknown;
  readonly validator: Validator;
  readonly settings: InputSettings;
  /** Of the handler's arguments, if it is they that are refused. */
  readonly places?: readonly (Place | undefined)[];
  /** A pipe of the application that answers in place of the one that the options describe. */
  readonly pipe?: OpenPipe | undefined;
}

function hide(errors: readonly PipeError[] | undefined, member: 'target' | 'value'): void {
  for (const error of errors ?? []) {
    // The library gives an unknown object's node its empty `value` whatever the options say.
    if (member === 'target' || error.property !== undefined) delete error[member];
    hide(error.children, member);
  }
}

/** Leaves out of the errors what this pipe would. */
export function trimmed(errors: PipeError[], pipe: OpenPipe): PipeError[] {
  const { target = !pipe.stripParentErrorValues, value } =
    pipe.validatorOptions.validationError ?? {};
  if (!target) hide(errors, 'target');
  if (value === false) hide(errors, 'value');
  if (value === undefined) pipe.stripParentErrorValues?.(errors);
  return errors;
}

/** Nest has an exception for only some statuses, so one that a setting asks for is put in afterwards. */
function withStatus(exception: unknown, pipe: OpenPipe, { status }: Answer): unknown {
  const isUsual = status === pipe.errorHttpStatusCode;
  if (isUsual || !(exception instanceof HttpException)) return exception;
  const response = exception.getResponse();
  const renamed = {
    ...(typeof response === 'string' ? { message: response } : response),
    statusCode: status,
  };
  return new HttpException(
    'error' in renamed ? { ...renamed, error: reasonOf(status) } : renamed,
    status,
  );
}

/** Throws what Nest's `ValidationPipe` would under `classValidator()`, and otherwise our own exception. */
export function refuse(refusal: Refusal): Promise<never> {
  const { channel, answer, cause, validator, settings, places } = refusal;
  const source = pipeSourceOf(validator);
  const isAboutViolations =
    cause instanceof ConstraintViolationError && answer.body.errors !== undefined;
  if (source === undefined || settings.format !== 'nest' || !isAboutViolations)
    return raise(channel, answer, settings, cause);
  const own = pipeOf(source);
  const { pipe = own } = refusal;
  const listed: readonly Violation[] = cause.violations.slice(0, validator.limits.httpViolations);
  const errors = source.errorsOf(listed, (index, name) =>
    places?.[index] ? places[index].key : name,
  );
  // These transports would answer the pipe's HttpException with "Internal server error".
  if (
    channel !== 'http' &&
    channel !== 'graphql' &&
    pipe === own &&
    !source.pipeOptions.exceptionFactory
  ) {
    const lines = pipe.flattenValidationErrors(errors);
    const worded =
      answer.body.errors?.map((error, index) => ({ ...error, line: lines[index] })) ?? [];
    const body = { ...answer.body, errors: source.pipeOptions.disableErrorMessages ? [] : worded };
    return raise(channel, { ...answer, body }, settings, cause);
  }
  return Promise.resolve(pipe.exceptionFactory(trimmed(errors, pipe))).then((exception) => {
    throw withStatus(exception, own, answer);
  });
}
