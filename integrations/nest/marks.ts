import type { SplitOptions } from './options.js';

/**
 * What a pipe or an interceptor of ours was given. A pipe sees one argument and not its handler,
 * and an interceptor sees no bound arguments. So both only mark handlers, and the work is done by
 * the route that start-up puts around each.
 */
export interface Enhancer extends SplitOptions {
  /** Whether an application has put routes around the handlers that it marks. */
  isServed: boolean;
}

// A property is still found when instrumentation has put a proxy around the enhancer.
const MARK = Symbol('validate-on-call.enhancer');

export function mark(holder: object, enhancer: Enhancer): void {
  Object.defineProperty(holder, MARK, { value: enhancer });
}

export function enhancerOf(holder: unknown): Enhancer | undefined {
  return (holder as Record<symbol, Enhancer> | undefined)?.[MARK];
}

/** Those of these pipes and interceptors that are ours. */
export function enhancersIn(list: readonly unknown[]): Enhancer[] {
  return list.flatMap((each) => enhancerOf(each) ?? []);
}
