import { HttpException } from '@nestjs/common';
import { refuse, type Refusal } from '../class-validator/refusal.js';
import type { OpenPipe } from '../class-validator/validation-pipe.js';
import { isDeepStrictEqual } from 'node:util';
import { catchError, isObservable } from 'rxjs';
import {
  ConstraintViolationError,
  ValidationError,
  type Violation,
  type BindResult,
} from '../../../lib/index.js';
import type { Handler } from '../../../lib/spi.js';
import { errorAnswer, limitAnswer, violationAnswer, type Answer } from '../../http/answer.js';
import { misreadingOf, refusalOf, type Misreading } from '../../http/misread-body.js';
import { asInput, isObject } from '../../http/origin.js';
import { isForm, type Place } from '../../http/request-parts.js';
import { withFiles } from '../../http/uploads.js';
import type { Endpoint } from '../discovery/endpoints.js';
import { logFault } from '../errors/exceptions.js';
import { bindGrpc, type Report } from '../grpc/bind.js';
import type { MessageType } from '../grpc/message-types.js';
import { endingWith } from '../grpc/request-stream.js';
import type { Method } from '../internals/patch.js';
import { customReading, pipedReading, type Reading } from '../parameters/reading.js';
import type { Setup } from '../setup.js';
import { carrierOf, type HttpRequest } from '../transports.js';
import type { BoundHandler, RoutePlan } from './plan-route.js';

/** Nest reads `ids` from a query that may have only `ids[]`; binding then needs the whole part. */
function bracketedPart(key: string, isBody: boolean, request: HttpRequest): unknown {
  const part = isBody ? request.body : /\[|%5b/i.test(request.url) && request.query;
  return Object.keys(part || {}).some((each) => each.startsWith(`${key}[`)) ? part : undefined;
}

/** Stands around a handler, after all pipes: binds and checks its arguments, then its result. */
export class Route {
  constructor(
    readonly endpoint: Endpoint,
    readonly setup: Setup,
    readonly plan: RoutePlan,
    readonly grpcRequests?: ReadonlyMap<string, MessageType>,
  ) {}

  /**
   * Replaces the arguments by their bound values, or refuses them. `context` has the transport's own
   * arguments. For each of the plan's `args`, `sent` has its value before the pipes, and `unpiped`
   * says that no pipe has a say on it.
   */
  bind(
    receiver: object,
    args: unknown[],
    context: readonly unknown[],
    sent: readonly unknown[],
    unpiped: readonly boolean[] = [],
  ): Promise<void> | undefined {
    return this.plan.channel === 'grpc'
      ? bindGrpc(this, args, context, sent, (each, before, report) =>
          this.#bind(receiver, each, context, before, [], report),
        )
      : this.#bind(receiver, args, context, sent, unpiped);
  }

  #bind(
    receiver: object,
    args: unknown[],
    context: readonly unknown[],
    sent: readonly unknown[],
    unpiped: readonly boolean[],
    report: Report = {},
  ): Promise<void> | undefined {
    const { transport } = this.endpoint;
    const request = transport === 'http' ? (context[0] as HttpRequest | undefined) : undefined;
    let bound: ReturnType<Handler['bind']>;
    try {
      const { handler, inputs } = this.#handlerFor(args, context, sent, request);
      const given = [...args];
      this.plan.args.forEach(({ index, place, isTyped, hasShape, shape, settings }, position) => {
        const input = inputs[index];
        if (input === undefined || place === undefined) return;
        const rejects = settings.unknownKeys === 'reject';
        const { validator } = this.setup;
        if (hasShape && !input.asIs)
          given[index] = asInput(args[index], sent[position], validator, rejects);
        if (request !== undefined && place.in === 'body' && input.source === 'text' && !input.asIs)
          given[index] = withFiles(given[index], request, () => shape, validator, place.key);
        if (input.key === undefined) return;
        // What a pipe returns is final, and an untyped value must not become an object through us.
        const mayNest = request !== undefined && isTyped && unpiped[position];
        const part = mayNest ? bracketedPart(input.key, place.in === 'body', request) : undefined;
        given[index] = part ?? { [input.key]: given[index] };
      });
      bound = handler.bind(receiver, given);
    } catch (error) {
      return this.failToBind(error);
    }
    const misreading =
      request && this.plan.bindsBody ? misreadingOf(request, request.body) : undefined;
    if (!('then' in bound || misreading instanceof Promise))
      return this.#conclude(bound, misreading, args, report);
    return Promise.all([bound, misreading]).then(
      (both) => this.#conclude(...both, args, report),
      this.failToBind,
    );
  }

  /** Calls the handler with arguments that `bind` has passed, and checks its result. */
  call(receiver: object, method: Method, args: unknown[]): unknown {
    try {
      const { caller, watchAnswer, stream } = this.plan;
      const result = watchAnswer
        ? watchAnswer(args, () => caller.invoke(receiver, args, undefined, method))
        : caller.invoke(receiver, args, undefined, method);
      if (stream !== undefined) return this.#watch(endingWith(args[stream.index], result));
      return result instanceof Promise ? result.then(this.#watch, this.#fail) : this.#watch(result);
    } catch (error) {
      return this.#fail(error);
    }
  }

  /** Refuses one argument that was bound on its own. */
  refuse(
    violations: readonly Violation[],
    place: Place | undefined,
    pipe: OpenPipe,
  ): Promise<never> {
    const { audience } = this.setup;
    const answer = violationAnswer(audience, violations, place ?? [], this.plan.settings.status);
    return this.#raise(answer, new ConstraintViolationError(violations), { pipe });
  }

  #handlerFor(
    args: readonly unknown[],
    context: readonly unknown[],
    sent: readonly unknown[],
    request: HttpRequest | undefined,
  ): BoundHandler {
    const { plan } = this;
    const bodyIsForm = isForm(request?.headers['content-type']);
    let isUsual = !bodyIsForm;
    const readings = plan.args.map((argument, position): Reading => {
      const value = args[argument.index];
      let { reading } = argument;
      if (argument.place) reading = pipedReading(argument, value, sent[position]);
      else if (argument.isCustom && reading !== 'unbound') {
        // Express 5 parses the query anew whenever it is read.
        const isFormText =
          isObject(value) &&
          (isDeepStrictEqual(value, request?.query) || (bodyIsForm && value === request?.body));
        const carrier = carrierOf(this.endpoint.transport, context);
        reading = customReading(argument, value, carrier, isFormText);
      }
      isUsual &&= reading === argument.reading;
      return reading;
    });
    return isUsual ? plan.usual : plan.handlerFor(bodyIsForm, readings);
  }

  #conclude(
    { value, violations: found }: BindResult<unknown[]>,
    misreading: Misreading | undefined,
    args: unknown[],
    { places = this.plan.places, skipped }: Report,
  ): Promise<never> | undefined {
    const { settings } = this.plan;
    const violations =
      skipped === undefined
        ? found
        : found.filter(({ path }) => path.at(1).parameterIndex !== skipped);
    const isValid = violations.length === 0;
    const answer =
      (violations[0] ?? misreading) &&
      refusalOf(this.setup.audience, { violations, places, misreading }, settings.status);
    if (answer !== undefined)
      return this.#raise(answer, isValid ? undefined : new ConstraintViolationError(violations), {
        places,
      });
    value.forEach((each, index) => (args[index] = each));
    return undefined;
  }

  #raise(answer: Answer, cause: unknown, more?: Pick<Refusal, 'places' | 'pipe'>): Promise<never> {
    const { channel } = this.plan;
    const { validator } = this.setup;
    return refuse({ channel, answer, cause, validator, settings: this.plan.settings, ...more });
  }

  readonly #watch = (result: unknown): unknown =>
    isObservable(result) ? result.pipe(catchError(this.#fail)) : result;

  readonly failToBind = (error: unknown): Promise<never> => {
    // Under the pipe, class-validator's validators and transforms may answer for themselves.
    const cause = error instanceof ValidationError ? error.cause : undefined;
    if (cause instanceof HttpException && this.setup.validator.ruleSource) throw cause;
    const answer = limitAnswer(this.setup.audience, error, this.plan.settings.status);
    return answer ? this.#raise(answer, error) : this.#fail(error);
  };

  readonly #fail = (error: unknown): Promise<never> => {
    const answer = errorAnswer(this.setup.audience, error, this.plan.settings);
    const isHttp = this.plan.channel === 'http';
    // Over HTTP a fault of the server stays what it is, for filters that report unknown errors.
    if (answer === undefined || (isHttp && answer.status === 500)) throw error;
    logFault(error, answer);
    return this.#raise(answer, error);
  };
}
