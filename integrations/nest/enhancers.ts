import type {
  ArgumentMetadata,
  CallHandler,
  ExecutionContext,
  NestInterceptor,
  PipeTransform,
} from '@nestjs/common';
import type { Observable } from 'rxjs';
import { createHandler, type Class } from '../../lib/index.js';
import { inputOf, type Place } from '../http/request-parts.js';
import { mark, type Enhancer } from './marks.js';
import { splitOptions, type ValidateOnCallOptions } from './options.js';
import { Route, type Site } from './route.js';
import { Setup } from './setup.js';
import { expectEnhancers } from './standalone.js';

function register(holder: object, options: ValidateOnCallOptions): Enhancer {
  const enhancer = { ...splitOptions(options, holder.constructor.name), isServed: false };
  expectEnhancers();
  mark(holder, enhancer);
  return enhancer;
}

/** Binds and checks the arguments of the handlers that it applies to, and checks their results. */
export class ValidateOnCallPipe implements PipeTransform {
  readonly #enhancer: Enhancer;
  readonly #setup: Setup;
  readonly #routes = new Map<unknown, Map<string, Route>>();

  constructor(options: ValidateOnCallOptions = {}) {
    this.#enhancer = register(this, options);
    this.#setup = new Setup(this.#enhancer.setup);
  }

  /** Outside an application, as in a unit test, it binds the one value to its class. */
  transform(value: unknown, { type, metatype, data }: ArgumentMetadata): unknown {
    if (this.#enhancer.isServed || metatype === undefined || type === 'custom') return value;
    const routes = this.#routes.get(metatype) ?? new Map<string, Route>();
    const id = `${type} ${data}`;
    const place: Place = { in: type === 'param' ? 'path' : type, key: data };
    const route = routes.get(id) ?? this.#routeFor(metatype, place);
    this.#routes.set(metatype, routes.set(id, route));
    return Promise.resolve().then(() => route.serve(this, route.site.method, [value]));
  }

  #routeFor(type: Class, place: Place): Route {
    const { settings } = this.#enhancer;
    const { validator } = this.#setup;
    const site = loneParameter(type);
    const inputs = [inputOf(place, false, settings)];
    const options = { validator, inputs, groups: settings.groups };
    const handler = createHandler(site.type, site.name, options);
    const plan = { settings, places: [place], json: { handler, inputs }, caller: handler };
    return new Route(site, this.#setup, () => plan);
  }
}

/** A handler that takes one argument of this type and returns it. */
function loneParameter(type: Class): Site {
  const method = (value: unknown): unknown => value;
  class Pipe {}
  Object.defineProperty(Pipe.prototype, 'transform', { value: method });
  Reflect.defineMetadata('design:paramtypes', [type], Pipe.prototype, 'transform');
  return { type: Pipe, name: 'transform', method, transport: 'http' };
}

/** Does what the pipe does, for the handlers that it applies to. With both, the work is done once. */
export class ValidateOnCallInterceptor implements NestInterceptor {
  readonly #enhancer: Enhancer;

  constructor(options: ValidateOnCallOptions = {}) {
    this.#enhancer = register(this, options);
  }

  intercept(_: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (this.#enhancer.isServed) return next.handle();
    throw new Error(
      'ValidateOnCallInterceptor was not in place at start-up, or this is no handler of HTTP, a microservice, a gateway or GraphQL.',
    );
  }
}
