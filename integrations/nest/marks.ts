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

export const enhancers = new WeakMap<object, Enhancer>();

/** Those of these pipes and interceptors that are ours. */
export function enhancersIn(list: readonly unknown[]): Enhancer[] {
  return list.flatMap((each) => enhancers.get(each as object) ?? []);
}
