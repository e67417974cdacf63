import { refuse } from '../class-validator/refusal.js';
import { pipeDefaults } from '../class-validator/validation-pipe.js';
import type { ServerResponse } from 'node:http';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { throwError } from 'rxjs';
import { ValidationError, type Validator } from '../../../lib/index.js';
import { dropStaleHeaders, errorAnswer, plainAnswer } from '../../http/answer.js';
import { Audience } from '../../http/audience.js';
import { mediaTypeOf } from '../../http/misread-body.js';
import { bodyOf, grpcStatusOf, logFault, raise, RefusalException } from './exceptions.js';
import { splitOptions, type InputSettings, type ValidateOnCallOptions } from '../options.js';
import { Setup } from '../setup.js';
import { acceptLanguageOf, isGrpcCall, type HttpRequest, type Transport } from '../transports.js';
import { isUnread, unreadableFault } from './unreadable.js';

/** Express's response, Fastify's reply, or the bare response that Fastify gives middleware. */
type Response = Pick<ServerResponse, 'getHeader' | 'removeHeader'> &
  (ServerResponse | { readonly raw: ServerResponse }) &
  Partial<{
    header(name: string, value: string): unknown;
    status(status: number): { send(body: string): unknown };
  }>;

/** Lets `Catch` select by a test, where it expects a class. */
abstract class UnreadableBody {
  static [Symbol.hasInstance](error: unknown): boolean {
    return unreadableFault(error) !== undefined;
  }
}

function send(response: Response, status: number, headers: object, body: unknown): void {
  const raw = 'raw' in response ? response.raw : response;
  if (raw.headersSent) return void raw.end();
  dropStaleHeaders(response);
  for (const [name, value] of Object.entries(headers) as [string, string][]) {
    if (response.header) response.header(name, value);
    else raw.setHeader(name, value);
  }
  const text = JSON.stringify(body);
  if (response.status) response.status(status).send(text);
  else raw.writeHead(status).end(text);
}

function sendRefusal(response: Response, refusal: RefusalException): void {
  const { status, headers, varies } = refusal.answer;
  const vary = [response.getHeader('Vary') ?? [], 'Accept-Language'].flat().join(', ');
  send(response, status, varies ? { ...headers, Vary: vary } : headers, refusal.getResponse());
}

/** Sends the error response for violations, wherever they were thrown, and for bodies that cannot be read. */
export class ValidateOnCallFilter implements ExceptionFilter {
  readonly #settings: InputSettings;
  readonly #validator: Validator;

  constructor(options: ValidateOnCallOptions = {}) {
    const { settings, setup } = splitOptions(options, 'ValidateOnCallFilter');
    this.#validator = new Setup(setup).validator;
    this.#settings = { ...pipeDefaults(this.#validator), ...settings };
  }

  catch(error: unknown, host: ArgumentsHost): unknown {
    if (host.getType() !== 'http') return this.#catchElsewhere(error, host);
    const response = host.getArgByIndex<Response | undefined>(1);
    // The handlers of other libraries pass for HTTP unless they say otherwise.
    if (typeof response?.getHeader !== 'function') throw error;
    if (error instanceof RefusalException) return sendRefusal(response, error);
    const settings = this.#settings;
    const request = host.getArgByIndex<HttpRequest>(0);
    if (
      error instanceof HttpException &&
      (settings.format === 'nest' || !isUnread(request, error))
    ) {
      return sendAsNestWould(response, error);
    }
    const audience = new Audience(this.#validator, acceptLanguageOf(host));
    const fault = unreadableFault(error, mediaTypeOf(request.headers));
    const answer =
      errorAnswer(audience, error, settings) ??
      (fault && plainAnswer(audience, fault.status, fault.detail));
    if (answer === undefined) throw error;
    logFault(error, answer);
    const refusal = {
      channel: 'http',
      answer,
      cause: error,
      validator: this.#validator,
      settings,
    } as const;
    if (this.#validator.ruleSource === undefined)
      return sendRefusal(response, new RefusalException(answer, settings, error));
    return Promise.resolve(refusal)
      .then(refuse)
      .catch((exception: unknown) => {
        if (exception instanceof RefusalException) sendRefusal(response, exception);
        else
          sendAsNestWould(
            response,
            exception instanceof HttpException
              ? exception
              : new RefusalException(answer, settings, error),
          );
      });
  }

  #catchElsewhere(error: unknown, host: ArgumentsHost): unknown {
    const transport = host.getType<Transport>();
    if (error instanceof RefusalException && !['rpc', 'ws', 'graphql'].includes(transport))
      throw error;
    const settings = this.#settings;
    const answer = errorAnswer(
      new Audience(this.#validator, acceptLanguageOf(host)),
      error,
      settings,
    );
    if (answer !== undefined) logFault(error, answer);
    const body = answer && (isGrpcCall(host) ? grpcStatusOf : bodyOf)(answer.body, settings);
    if (transport === 'rpc') return throwError(() => body ?? INTERNAL_ERROR);
    if (transport === 'ws') {
      return import('@nestjs/websockets').then(({ BaseWsExceptionFilter, WsException }) =>
        new BaseWsExceptionFilter().catch(body ? new WsException(body) : error, host),
      );
    }
    if (answer === undefined) throw error;
    return raise('graphql', answer, settings, error);
  }
}

// As a decorator it would emit the constructor's types, and Nest would try to inject the options.
Catch(ValidationError, RefusalException, UnreadableBody)(ValidateOnCallFilter);

const INTERNAL_ERROR = { status: 'error', message: 'Internal server error' };

function sendAsNestWould(response: Response, error: HttpException): void {
  const [statusCode, message] = [error.getStatus(), error.getResponse()];
  const body = typeof message === 'string' ? { statusCode, message } : message;
  send(response, statusCode, { 'Content-Type': 'application/json; charset=utf-8' }, body);
}

/** Nest asks the last filter first, so the application's own keep the upper hand. */
export function installFilter(config: ApplicationConfig, filter: ValidateOnCallFilter): void {
  config.getGlobalFilters().unshift(filter);
}
