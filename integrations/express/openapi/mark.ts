import type { Handler } from '../../../lib/spi.js';
import type { Place } from '../../http/request-parts.js';
import type { Operation } from '../../openapi/document.js';
import type { RouteResult } from '../../openapi/operation.js';

/** What `validate` or `handle` tells `openApiOf` about itself. */
export interface RouteMark {
  readonly places: readonly (Place | undefined)[];
  readonly handlerFor: (bodyIsForm: boolean) => Handler;
  readonly result: Omit<RouteResult, 'handler'> | undefined;
  readonly successStatus: number | undefined;
  readonly status: number;
  /** It has an `onError`. */
  readonly answersItself: boolean;
  readonly declared: Operation | false | undefined;
}

// A property is still found through a Proxy, and from the other build of this library.
const MARK = Symbol.for('validate-on-call.route');

export function markRoute(middleware: object, mark: RouteMark): void {
  Object.defineProperty(middleware, MARK, { value: mark });
}

export function markOf(middleware: object): RouteMark | undefined {
  return (middleware as Record<symbol, RouteMark | undefined>)[MARK];
}
