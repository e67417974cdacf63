import type { Request } from 'express';
import { replace } from './request.js';

type Middleware = (...args: unknown[]) => unknown;
type Undo = () => void;

interface Layer {
  handle: Middleware;
  readonly method?: string;
}

interface ExpressRoute {
  readonly stack: readonly Layer[];
}

const UNDO = Symbol('validate-on-call.undo');

type Holder = Partial<Record<typeof UNDO, { route: ExpressRoute; steps: Undo[] }[]>>;

const validators = new WeakSet<object>();
const watched = new WeakSet<Layer>();

export function markAsValidator(middleware: object): void {
  validators.add(middleware);
}

function undoFor(req: Request, route: ExpressRoute): void {
  const pending = (req as Holder)[UNDO] ?? [];
  while (pending.at(-1)?.route === route) for (const undo of pending.pop()?.steps ?? []) undo();
}

/** Middleware after a route finishes that route's work, so the values stay until the next route. */
function undoAtNextRoute(req: Request, route: ExpressRoute): void {
  Object.defineProperty(req, 'route', {
    configurable: true,
    enumerable: true,
    get: () => route,
    set(next: unknown) {
      replace(req, 'route', next);
      undoFor(req, route);
    },
  });
}

/** Express tells nobody when a request leaves a route, so the `next` of its handlers has to. */
function watch(layer: Layer, route: ExpressRoute, isLast: boolean): void {
  watched.add(layer);
  // A Proxy keeps the name, the properties and the length, by which Express knows an error handler.
  layer.handle = new Proxy(layer.handle, {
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
 * Has the steps run when the request leaves the route that `middleware` is part of. Where that was
 * mounted with `use`, or ends its route, it is meant for the routes that follow, and they never run.
 */
export function undoOnLeavingRoute(req: Request, middleware: object, steps: Undo[]): void {
  const route = req.route as ExpressRoute | undefined;
  const index = route?.stack.findIndex(({ handle }) => handle === middleware) ?? -1;
  if (route === undefined || index === -1) return;
  ((req as Holder)[UNDO] ??= []).push({ route, steps });
  route.stack.forEach((layer, position) => {
    if (position <= index || watched.has(layer) || validators.has(layer.handle)) return;
    const isLast = !route.stack
      .slice(position + 1)
      .some(({ method, handle }) => handle.length < 4 && (!method || method === layer.method));
    watch(layer, route, isLast);
  });
}
