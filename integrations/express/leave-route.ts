import type { Request } from 'express';
import { redefine } from './request.js';
import { passagesOf } from './state.js';

type Middleware = (...args: unknown[]) => unknown;

interface StackItem {
  handle: Middleware;
  readonly method?: string;
}

interface ExpressRoute {
  readonly stack: readonly StackItem[];
}

const validators = new WeakSet<object>();
const watched = new WeakSet<StackItem>();

export function markAsValidator(middleware: object): void {
  validators.add(middleware);
}

function undoFor(req: Request, route: ExpressRoute): void {
  const passed = passagesOf(req);
  while (passed.at(-1)?.route === route) for (const undo of passed.pop()?.undo ?? []) undo();
}

/** Middleware after a route finishes that route's work, so the values stay until the next route. */
function undoAtNextRoute(req: Request, route: ExpressRoute): void {
  Object.defineProperty(req, 'route', {
    configurable: true,
    enumerable: true,
    get: () => route,
    set(next: unknown) {
      redefine(req, 'route', next);
      undoFor(req, route);
    },
  });
}

/** Express tells nobody when a request leaves a route, so the `next` of its handlers has to. */
function watch(item: StackItem, route: ExpressRoute): void {
  watched.add(item);
  const isLast = !route.stack
    .slice(route.stack.indexOf(item) + 1)
    .some(({ method, handle }) => handle.length < 4 && (!method || method === item.method));
  // A Proxy keeps the name, the properties and the length, by which Express knows an error handler.
  item.handle = new Proxy(item.handle, {
    apply(handle, receiver, args: unknown[]): unknown {
      const req = args.at(-3) as Request;
      const next = args.pop() as Middleware;
      const leave = (signal?: unknown): unknown => {
        if (signal === 'route' || signal === 'router') undoFor(req, route);
        else if (!signal && isLast) undoAtNextRoute(req, route);
        return next(signal);
      };
      return handle.call(receiver, ...args, leave);
    },
  });
}

/**
 * The route that `middleware` is part of, which is watched from now on. Where that was mounted with
 * `use`, or ends its route, it is meant for the routes that follow, and its work is never undone.
 */
export function watchedRouteOf(req: Request, middleware: object): object | undefined {
  const route = req.route as ExpressRoute | undefined;
  if (route === undefined) return undefined;
  let isAfter = false;
  for (const item of route.stack) {
    if (item.handle === middleware) isAfter = true;
    else if (isAfter && !watched.has(item) && !validators.has(item.handle)) watch(item, route);
  }
  return isAfter ? route : undefined;
}
