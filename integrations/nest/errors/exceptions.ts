import { HttpException, IntrinsicException, Logger } from '@nestjs/common';
import { ConstraintViolationError } from '../../../lib/index.js';
import type { Answer } from '../../http/answer.js';
import { reasonOf } from '../../http/audience.js';
import type { Problem, ProblemError } from '../../http/problem.js';
import type { InputSettings } from '../options.js';
import type { Channel } from '../transports.js';

const logger = new Logger('ValidateOnCall');

/** `line` is set where the message names its property already. */
function lineOf({ pointer, detail, in: part, line }: ProblemError & { line?: string }): string {
  if (line !== undefined) return line;
  const keys = pointer.split('/').slice(1).map(decodeURIComponent);
  const path = keys.join('.').replaceAll('~1', '/').replaceAll('~0', '~');
  return `${path || part} ${detail}`;
}

/** What the client gets, on any transport. */
export function bodyOf(problem: Problem, { format }: InputSettings): object {
  if (format !== 'nest') return problem;
  const { status: statusCode, detail, errors } = problem;
  if (detail === undefined) return { statusCode, message: 'Internal server error' };
  return { statusCode, message: errors?.map(lineOf) ?? [detail], error: reasonOf(statusCode) };
}

const INVALID_ARGUMENT = 3;
const INTERNAL = 13;
/** The details travel percent-encoded in a header, and many clients take only 8 KB of those. */
const GRPC_DETAILS_LENGTH = 6000;

/** gRPC sends a code and one text, which here is the body as JSON, with the errors that fit. */
export function grpcStatusOf(problem: Problem, settings: InputSettings): object {
  const body = bodyOf(problem, settings);
  const details = JSON.stringify(body);
  const { errors = [] } = problem;
  if (errors.length > 0 && encodeURI(details).length > GRPC_DETAILS_LENGTH) {
    const half = errors.slice(0, errors.length >> 1);
    return grpcStatusOf({ ...problem, errors: half, truncated: true }, settings);
  }
  const code = problem.detail === undefined ? INTERNAL : INVALID_ARGUMENT;
  return { ...body, code, details, message: details };
}

/** An answer as an exception, which keeps its status under an application's own filters. */
export class RefusalException extends HttpException {
  readonly #answer: Answer;

  constructor(answer: Answer, settings: InputSettings, cause: unknown) {
    super(bodyOf(answer.body, settings), answer.status, { cause });
    this.message = answer.body.detail ?? answer.body.title;
    const json = { 'Content-Type': 'application/json; charset=utf-8' };
    this.#answer =
      settings.format === 'nest' ? { ...answer, headers: { ...answer.headers, ...json } } : answer;
  }

  get answer(): Answer {
    return this.#answer;
  }
}

/** It also counts as a ConstraintViolationError, so that filters for that class catch it. */
class ViolationException extends RefusalException {
  get code(): string {
    return (this.cause as ConstraintViolationError).code;
  }

  get violations(): unknown {
    return (this.cause as ConstraintViolationError).violations;
  }
}

for (const brand of Object.getOwnPropertySymbols(ConstraintViolationError.prototype)) {
  const value: unknown = Reflect.get(ConstraintViolationError.prototype, brand);
  Object.defineProperty(ViolationException.prototype, brand, { value });
}

/** GraphQL copies the `extensions` of what a resolver throws, and Nest logs no intrinsic error. */
class ResolverException extends IntrinsicException {
  readonly extensions: object;

  constructor({ status, detail, title, errors, truncated }: Problem) {
    super(detail ?? title);
    const code = detail === undefined ? 'INTERNAL_SERVER_ERROR' : 'BAD_USER_INPUT';
    this.extensions = { code, status, ...(errors && { errors }), ...(truncated && { truncated }) };
  }
}

/** Logs what the client is not told. */
export function logFault(error: unknown, { body }: Answer): void {
  if (body.detail === undefined) logger.error(error);
}

type MessageException = new (error: object) => Error;
const loaded: { rpc?: MessageException; ws?: MessageException } = {};

/** Loads a transport's exception from its package, which is there if it has handlers. */
async function loadException(transport: keyof typeof loaded): Promise<void> {
  try {
    if (transport === 'rpc') loaded.rpc ??= (await import('@nestjs/microservices')).RpcException;
    if (transport === 'ws') loaded.ws ??= (await import('@nestjs/websockets')).WsException;
  } catch (cause) {
    throw new Error(`validate-on-call cannot load Nest's package for ${transport}.`, { cause });
  }
}

/** Throws the channel's own exception, or rejects with it while its package is still loading. */
export function raise(
  channel: Channel,
  answer: Answer,
  settings: InputSettings,
  cause: unknown,
): Promise<never> {
  if (channel === 'http') {
    const Exception =
      cause instanceof ConstraintViolationError ? ViolationException : RefusalException;
    throw new Exception(answer, settings, cause);
  }
  if (channel === 'graphql') throw withCause(new ResolverException(answer.body), cause);
  const transport = channel === 'grpc' ? 'rpc' : channel;
  const Exception = loaded[transport];
  if (Exception === undefined)
    return loadException(transport).then(() => raise(channel, answer, settings, cause));
  const body = (channel === 'grpc' ? grpcStatusOf : bodyOf)(answer.body, settings);
  throw withCause(new Exception(body), cause);
}

function withCause(error: Error, cause: unknown): Error {
  return Object.defineProperty(error, 'cause', { value: cause, configurable: true });
}
