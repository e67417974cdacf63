import { catchError, isObservable } from 'rxjs';
import {
  ConstraintViolationError,
  type BindResult,
  type Class,
  type Handler,
  type ParameterInput,
} from '../../lib/index.js';
import { errorAnswer, limitAnswer, violationAnswer } from '../http/answer.js';
import { isForm, type Place } from '../http/request-parts.js';
import { logFault, raise } from './exceptions.js';
import type { InputSettings } from './options.js';
import type { Setup } from './setup.js';
import type { HttpRequest, Transport } from './transports.js';

export type Method = (this: object, ...args: unknown[]) => unknown;

/** One handler of one transport, as a module declares it. */
export interface Site {
  readonly type: Class;
  readonly name: string;
  readonly method: Method;
  readonly transport: Transport;
}

export interface Binding {
  readonly handler: Handler;
  readonly inputs: readonly (ParameterInput | undefined)[];
}

/** All that a route needs to serve, worked out once. */
export interface RoutePlan {
  readonly settings: InputSettings;
  readonly places: readonly (Place | undefined)[];
  readonly json: Binding;
  /** `undefined` if no argument comes from an HTTP body. */
  readonly form?: (() => Binding) | undefined;
  /** Calls the method. Its groups are those of the result. */
  readonly caller: Handler;
}

/** Nest reads `ids` from a query that may have only `ids[]`; binding then needs the whole part. */
function holderOf(value: unknown, key: string, place: Place, request: HttpRequest): unknown {
  const isBody = place.in === 'body';
  const part = isBody ? request.body : /\[|%5b/i.test(request.url) && request.query;
  const hasBrackets = Object.keys(part || {}).some((each) => each.startsWith(`${key}[`));
  return hasBrackets ? part : { [key]: value };
}

/** Stands around a handler, after all pipes: binds and checks its arguments, then its result. */
export class Route {
  #plan: RoutePlan | undefined;

  constructor(
    readonly site: Site,
    readonly setup: Setup,
    private readonly makePlan: () => RoutePlan,
  ) {}

  get plan(): RoutePlan {
    return this.#plan ?? this.prepare();
  }

  /** Plans afresh, since global pipes may have been added since the plan was first needed. */
  prepare(): RoutePlan {
    return (this.#plan = this.makePlan());
  }

  serve(receiver: object, method: Method, args: unknown[], request?: HttpRequest): unknown {
    const { json, form, places } = this.plan;
    const { handler, inputs } = form && isForm(request?.headers['content-type']) ? form() : json;
    for (let index = 0; request !== undefined && index < inputs.length; index++) {
      const key = inputs[index]?.key;
      if (key !== undefined) args[index] = holderOf(args[index], key, places[index]!, request);
    }
    let bound: ReturnType<Handler['bind']>;
    try {
      bound = handler.bind(receiver, args);
    } catch (error) {
      return this.#failToBind(error);
    }
    if (!('then' in bound)) return this.#proceed(receiver, method, bound);
    return bound.then((result) => this.#proceed(receiver, method, result), this.#failToBind);
  }

  #proceed(receiver: object, method: Method, bound: BindResult<unknown[]>): unknown {
    const { caller, places, settings } = this.plan;
    const { value, violations } = bound;
    if (violations.length > 0) {
      const { validator, locale } = this.setup;
      const answer = violationAnswer(violations, places, validator, locale, settings.status);
      return raise(this.site.transport, answer, settings, new ConstraintViolationError(violations));
    }
    try {
      const result = caller.invoke(receiver, value, undefined, method);
      return result instanceof Promise ? result.then(this.#watch, this.#fail) : this.#watch(result);
    } catch (error) {
      return this.#fail(error);
    }
  }

  readonly #watch = (result: unknown): unknown =>
    isObservable(result) ? result.pipe(catchError(this.#fail)) : result;

  readonly #failToBind = (error: unknown): Promise<never> => {
    const { settings } = this.plan;
    const answer = limitAnswer(error, settings.status);
    return answer ? raise(this.site.transport, answer, settings, error) : this.#fail(error);
  };

  readonly #fail = (error: unknown): Promise<never> => {
    const { settings } = this.plan;
    const { transport } = this.site;
    const answer = errorAnswer(error, this.setup.validator, this.setup.locale, settings);
    // Over HTTP a fault of the server stays what it is, for filters that report unknown errors.
    if (answer === undefined || (transport === 'http' && answer.status === 500)) throw error;
    logFault(error, answer);
    return raise(transport, answer, settings, error);
  };
}
