import { INTERCEPTORS_METADATA, PIPES_METADATA } from '@nestjs/common/constants.js';
import type { ApplicationConfig } from '@nestjs/core';
import type { Endpoint } from '../discovery/endpoints.js';
import type { Assembly } from '../internals/context-creators.js';
import { declaredParameters, parametersOf, type Parameter } from '../parameters/parameter.js';

/** The pipes and interceptors that Nest applies to a handler, by where they were put. */
export interface Surroundings {
  readonly parameters: readonly Parameter[];
  readonly onMethod: readonly unknown[];
  readonly onClass: readonly unknown[];
  readonly global: readonly unknown[];
}

export function globalsOf(config: ApplicationConfig): unknown[] {
  return [...config.getGlobalPipes(), ...config.getGlobalInterceptors()];
}

/** Without what Nest has assembled, a scoped pipe or interceptor is a bare object of its class. */
export function surroundingsOf(
  endpoint: Endpoint,
  config: ApplicationConfig,
  assembly?: Assembly,
): Surroundings {
  const { type, method, module } = endpoint;
  const made = [...(assembly?.pipes ?? []), ...(assembly?.interceptors ?? [])];
  const instanceOf = (each: unknown): unknown =>
    typeof each === 'function'
      ? (made.findLast((one) => Object.getPrototypeOf(one) === each.prototype) ??
        module?.injectables.get(each)?.instance)
      : each;
  const on = (holder: object): unknown[] =>
    [PIPES_METADATA, INTERCEPTORS_METADATA]
      .flatMap((key) => (Reflect.getMetadata(key, holder) ?? []) as unknown[])
      .map(instanceOf);
  const [onMethod, onClass] = [on(method), on(type)];
  const scoped = assembly
    ? made.filter((each) => !onMethod.includes(each) && !onClass.includes(each))
    : [...config.getGlobalRequestPipes(), ...config.getGlobalRequestInterceptors()].map(
        ({ instance }) => instance,
      );
  return {
    parameters: parametersOf(
      endpoint,
      assembly?.parameters ?? declaredParameters(endpoint, instanceOf),
    ),
    onMethod,
    onClass,
    global: [...new Set([...globalsOf(config), ...scoped])],
  };
}

/** Everything around a handler, the nearest first. */
export function allOf({ parameters, onMethod, onClass, global }: Surroundings): unknown[] {
  return [...parameters.flatMap(({ pipes }) => pipes), ...onMethod, ...onClass, ...global];
}
