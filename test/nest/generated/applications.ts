// Builds small Nest applications from a description, with a log of all that runs in them.
import * as nest from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import fc from 'fast-check';
import { Min, NotBlank, NotNull, Size, ValidateOnCall } from 'validate-on-call';
import { applyMixins, instrumented, Proxied } from '../../support/mixins.js';

class Line {
  @NotBlank() sku: string;
  @NotNull() @Min(1) n: number;
}

const { DEFAULT, REQUEST, TRANSIENT } = nest.Scope;
const scope = fc.constantFrom(DEFAULT, DEFAULT, REQUEST, TRANSIENT);
const enhancer = (...kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    scope: fc.option(scope, { freq: 2, nil: undefined }),
  });
const enhancers = fc.array(enhancer('guard', 'interceptor', 'pipe'), { maxLength: 2 });

const handler = fc.record({
  parameters: fc.uniqueArray(
    fc.record({
      source: fc.constantFrom('body', 'query', 'path', 'header', 'custom', 'request', 'none'),
      pipes: fc.array(enhancer('pipe'), { maxLength: 1 }),
    }),
    { selector: ({ source }) => source, maxLength: 5 },
  ),
  enhancers,
  isAsync: fc.boolean(),
  isTraced: fc.boolean(),
  /** The level of the hierarchy that declares it; 3 is a mixin. */
  level: fc.integer({ min: 0, max: 3 }),
  override: fc.constantFrom(undefined, undefined, 'same', 'rest', 'fewer'),
});

const controller = fc.record({
  handlers: fc.array(handler, { minLength: 1, maxLength: 3 }),
  enhancers,
  scope,
  form: fc.constantFrom(
    'plain',
    'plain',
    'frozen',
    'instrumented',
    'proxied',
    'bound',
    'decorated',
  ),
});

export const applications = fc.record({
  controllers: fc.array(controller, { minLength: 1, maxLength: 2 }),
  enhancers,
  adapter: fc.constantFrom('express', 'fastify'),
  way: fc.constantFrom('module', 'pipe', 'interceptor'),
});

const Custom = nest.createParamDecorator(
  (_, context) => context.switchToHttp().getRequest().headers['x-custom'],
);
const short = () => Size({ max: 3 });
const SOURCES = {
  body: { type: Line, decorate: (pipes) => [nest.Body(...pipes)] },
  query: { type: String, decorate: (pipes) => [nest.Query('q', ...pipes), short()] },
  path: { type: String, decorate: (pipes) => [nest.Param('id', ...pipes), short()] },
  header: { type: String, decorate: () => [nest.Headers('x-header'), short()] },
  custom: { type: String, decorate: (pipes) => [Custom(...pipes), short()] },
  request: { type: Object, decorate: () => [nest.Req()] },
  none: { type: Object, decorate: () => [] },
};

/** The parts of a request that a handler has rules for. */
export function checkedSources({ parameters }) {
  return parameters
    .map(({ source }) => source)
    .filter((each) => each !== 'request' && each !== 'none');
}

/** Gives the metadata of a module. Each call makes classes of its own. */
export function build(application, log) {
  let count = 0;
  const made = ({ kind, scope }) => {
    const id = `${kind} ${count++}`;
    const noteContext = (context) => {
      const [type, handler] = [context.getClass(), context.getHandler()];
      const role = Reflect.getMetadata('role', handler);
      const isTheMethod = controllers.some(({ prototype }) => prototype[handler.name] === handler);
      log.push([id, type.name, handler.name, role, isTheMethod]);
    };
    class Enhancer {
      canActivate(context) {
        noteContext(context);
        return !context.switchToHttp().getRequest().headers['x-deny'];
      }
      intercept(context, next) {
        noteContext(context);
        return next.handle();
      }
      transform(value, { type, data, metatype }) {
        log.push([id, type, data, metatype?.name, JSON.stringify(value)]);
        return typeof value === 'string' ? value.toUpperCase() : value;
      }
    }
    if (scope === undefined) return new Enhancer();
    nest.Injectable({ scope })(Enhancer);
    return Enhancer;
  };
  const USE = { guard: nest.UseGuards, interceptor: nest.UseInterceptors, pipe: nest.UsePipes };
  const using = (list) => list.map((each) => USE[each.kind](made(each)));

  const declare = ({ prototype }, name, spec, method, types) => {
    const traced = {
      [name](...args) {
        return Promise.resolve().then(() => method.apply(this, args));
      },
    }[name];
    const trace = (_, __, descriptor) => ({
      ...descriptor,
      value: spec.isTraced ? traced : method,
    });
    const decorators = [
      nest.Post(`${name}/:id`),
      nest.SetMetadata('role', name),
      ...using(spec.enhancers),
      trace,
    ];
    Reflect.defineMetadata('design:paramtypes', types, prototype, name);
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
    Object.defineProperty(
      prototype,
      name,
      Reflect.decorate(decorators, prototype, name, descriptor),
    );
  };
  const define = ({ prototype }, name, method) =>
    Object.defineProperty(prototype, name, { value: method, writable: true, configurable: true });

  const buildController = ({ handlers, enhancers, scope, form }, number) => {
    class Top {}
    class Middle extends Top {}
    class Mixin {}
    class Leaf extends Middle {
      constructor() {
        super();
        if (form === 'bound') {
          for (const [index] of handlers.entries()) {
            const method = this[`h${index}`];
            this[`h${index}`] = Object.setPrototypeOf(method.bind(this), method);
          }
        }
        if (form === 'frozen') Object.freeze(this);
        if (form === 'instrumented') return instrumented(this);
      }
    }
    handlers.forEach((spec, index) => {
      const name = `h${index}`;
      const { parameters, level, override, isAsync } = spec;
      const host = [Top, Middle, Leaf, Mixin][level];
      const answer = (args) => {
        log.push(['handler', name]);
        const shown = args.map((each, at) =>
          parameters[at]?.source === 'request' ? each?.method : each,
        );
        return isAsync ? Promise.resolve(shown) : shown;
      };
      const names = parameters.map(({ source }) => source).join();
      const written = (list, body) =>
        new Function('run', `return { ${name}(${list}) { return ${body}; } }.${name}`);
      const method = written(names, 'run([...arguments])')(answer);
      const types = parameters.map(({ source }) => SOURCES[source].type);
      define(host, name, method);
      parameters.forEach(({ source, pipes }, at) => {
        for (const decorate of SOURCES[source].decorate(pipes.map(made)))
          decorate(host.prototype, name, at);
      });
      declare(host, name, spec, method, types);
      if (override === undefined || level > 1) return;
      const [list, own] = { same: [names, types], rest: ['...args', [Object]], fewer: ['', []] }[
        override
      ];
      const overriding = written(list, `run.prototype.${name}.apply(this, arguments)`)(host);
      define(Leaf, name, overriding);
      declare(Leaf, name, spec, overriding, own);
    });
    const decorators = [
      nest.Controller({ path: `c${number}`, scope }),
      ...using(enhancers),
      ...(form === 'proxied' ? [Proxied()] : []),
    ];
    const mixed = handlers.some(({ level }) => level === 3);
    const type = Reflect.decorate(
      [...decorators, ...(form === 'decorated' ? [ValidateOnCall()] : [])],
      Leaf,
    );
    return mixed ? applyMixins(type, [Mixin]) : type;
  };

  const TOKENS = { guard: APP_GUARD, interceptor: APP_INTERCEPTOR, pipe: APP_PIPE };
  const controllers = application.controllers.map(buildController);
  return {
    controllers,
    providers: application.enhancers.map((each) => {
      const [provide, value] = [TOKENS[each.kind], made(each)];
      return each.scope === undefined
        ? { provide, useValue: value }
        : { provide, useClass: value, scope: each.scope };
    }),
  };
}
