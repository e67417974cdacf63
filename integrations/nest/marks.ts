import type { SplitOptions } from './options.js';

/**
 * What a pipe or an interceptor of ours was given. A pipe sees one argument and not its handler,
 * and an interceptor sees no bound arguments. So both only mark handlers, and the work is done by
 * the route that is put around each.
 */
export type Mark = SplitOptions;

// A property is still found when instrumentation has put a proxy around the enhancer.
const MARK = Symbol('validate-on-call.mark');

/** On the metadata or the call handler that an enhancer gets, where a route does its work. */
export const SERVED = Symbol('validate-on-call.served');

export function mark(holder: object, value: Mark): void {
  Object.defineProperty(holder, MARK, { value });
}

export function markOf(holder: unknown): Mark | undefined {
  const value = (holder as Record<symbol, unknown> | undefined)?.[MARK];
  // An automatic mock answers every key, with a function.
  return typeof value === 'object' ? (value as Mark) : undefined;
}

/** The marks of those of these pipes and interceptors that are ours. */
export function marksIn(list: readonly unknown[]): Mark[] {
  return list.flatMap((each) => markOf(each) ?? []);
}
