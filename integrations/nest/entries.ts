import { INTERCEPTORS_METADATA } from '@nestjs/common/constants.js';
import { appendRequest } from './parameters.js';
import type { Method, Route } from './route.js';
import { isHttpRequest } from './transports.js';

/** Nest keeps what it knows of a handler on the function, and metadata is inherited. */
export function standIn(entry: Method, original: Method): Method {
  Object.setPrototypeOf(entry, original);
  Object.defineProperty(entry, 'name', { value: original.name });
  return Object.defineProperty(entry, 'length', { value: original.length });
}

/** Gives one instance other methods than its class has, for those who read its prototype. */
export function interpose(instance: object, methods: ReadonlyMap<string, Method>): void {
  const layer = Object.create(Object.getPrototypeOf(instance) as object) as object;
  for (const [name, method] of methods) define(layer, name, method);
  Object.setPrototypeOf(instance, layer);
}

function define(holder: object, name: string, value: Method): void {
  Object.defineProperty(holder, name, { value, writable: true, configurable: true });
}

/** The function that Nest calls for one method, which may be a handler of several transports. */
export class Entry {
  readonly #byMethod = new WeakMap<Method, Method>();

  constructor(
    readonly name: string,
    readonly routes: readonly Route[],
  ) {}

  /** `method` is what the instance would otherwise run, intercepted or not. */
  around(method: Method): Method {
    let entry = this.#byMethod.get(method);
    if (entry === undefined) this.#byMethod.set(method, (entry = this.#make(method)));
    return entry;
  }

  #make(method: Method): Method {
    const { site, setup } = this.routes[0] as Route;
    const http = this.routes.find((route) => route.site.transport === 'http');
    const other = this.routes.find((route) => route !== http);
    const index = http === undefined ? -1 : appendRequest(site.type, this.name);
    const entry = standIn(function (...args) {
      if (http !== undefined && args.length === index + 1) {
        const request = args.pop();
        if (isHttpRequest(request)) return http.serve(this, method, args, request);
        if (other === undefined) args.push(request);
      }
      // Without the request, an HTTP handler has been called as an ordinary method.
      return other === undefined ? method.apply(this, args) : other.serve(this, method, args);
    }, site.method);
    if (setup.scoping !== undefined) {
      const own = (Reflect.getMetadata(INTERCEPTORS_METADATA, site.method) ?? []) as unknown[];
      Reflect.defineMetadata(INTERCEPTORS_METADATA, [setup.scoping, ...own], entry);
    }
    return entry;
  }
}

/** Changes the instance alone, so that another application can use the class in its own way. */
export function installEntries(instance: object, entries: readonly Entry[]): void {
  const inherited = new Map<string, Method>();
  for (const entry of entries) {
    const { name, routes } = entry;
    const own = entry.around(Reflect.get(instance, name) as Method);
    define(instance, name, own);
    // Nest takes the handlers of gateways and resolvers from the prototype.
    if (!routes.some(({ site }) => site.transport === 'ws' || site.transport === 'graphql'))
      continue;
    const forward: Method = function (...args) {
      return (Reflect.get(this, name) as Method).apply(this, args);
    };
    inherited.set(name, standIn(forward, own));
  }
  if (inherited.size > 0) interpose(instance, inherited);
}
