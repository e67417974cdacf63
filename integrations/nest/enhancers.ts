import type {
  ArgumentMetadata,
  CallHandler,
  ExecutionContext,
  NestInterceptor,
  PipeTransform,
} from '@nestjs/common';
import type { Observable } from 'rxjs';
import type { Class } from '../../lib/index.js';
import type { Place } from '../http/request-parts.js';
import { attachToNest } from './attach.js';
import { planRoute } from './handlers/plan-route.js';
import { Route } from './handlers/route.js';
import { mark, SERVED, type Mark } from './marks.js';
import { splitOptions, type ValidateOnCallOptions } from './options.js';
import { Setup } from './setup.js';

function register(holder: object, options: ValidateOnCallOptions): Mark {
  const given = splitOptions(options, holder.constructor.name);
  attachToNest();
  mark(holder, given);
  return given;
}

/** Binds and checks the arguments of the handlers that it applies to, and checks their results. */
export class ValidateOnCallPipe implements PipeTransform {
  readonly #mark: Mark;
  readonly #setup: Setup;
  readonly #routes = new Map<unknown, Map<string, Route>>();

  constructor(options: ValidateOnCallOptions = {}) {
    this.#mark = register(this, options);
    this.#setup = new Setup(this.#mark.setup);
  }

  /** Called by hand, as in a unit test or from another pipe, it binds the one value to its class. */
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const { type, metatype, data } = metadata;
    if (SERVED in metadata || metatype === undefined || type === 'custom') return value;
    const routes = this.#routes.get(metatype) ?? new Map<string, Route>();
    const id = `${type} ${data}`;
    const place: Place = { in: type === 'param' ? 'path' : type, key: data };
    const route = routes.get(id) ?? this.#routeFor(metatype, place);
    this.#routes.set(metatype, routes.set(id, route));
    const args = [value];
    return Promise.resolve()
      .then(() => route.bind(this, args, [], [value]))
      .then(() => args[0]);
  }

  /** The route of a handler that takes one argument of this type. */
  #routeFor(type: Class, place: Place): Route {
    const method = (value: unknown): unknown => value;
    class Pipe {}
    Object.defineProperty(Pipe.prototype, 'transform', { value: method });
    Reflect.defineMetadata('design:paramtypes', [type], Pipe.prototype, 'transform');
    const endpoint = { type: Pipe, name: 'transform', method, module: undefined };
    const parameters = [
      { index: 0, place, type, isCustom: false, isFile: false, pipes: [], hasSchema: false },
    ];
    const surroundings = { parameters, onMethod: [], onClass: [], global: [this] };
    const external = { ...endpoint, transport: 'external' } as const;
    const plan = planRoute(external, surroundings, this.#setup.validator, {});
    return new Route(external, this.#setup, plan);
  }
}

/** Does what the pipe does, for the handlers that it applies to. With both, the work is done once. */
export class ValidateOnCallInterceptor implements NestInterceptor {
  constructor(options: ValidateOnCallOptions = {}) {
    register(this, options);
  }

  intercept(_: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (SERVED in next) return next.handle();
    throw new Error(
      'ValidateOnCallInterceptor works only where Nest itself applies it to a method of a class.',
    );
  }
}

// Until a request comes, Nest has only a bare object of the class for a scoped one.
for (const { prototype } of [ValidateOnCallPipe, ValidateOnCallInterceptor])
  mark(prototype, { settings: {}, setup: {} });
