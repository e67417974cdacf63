import type { ExceptionFilter, NestInterceptor, PipeTransform } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { ExecutionContextHost } from '@nestjs/core/helpers/execution-context-host.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import type { Module } from '../discovery/wrappers.js';
import type { Transport } from '../transports.js';
import { patch, standIn, unsupportedNest, type Method } from './patch.js';

/** How Nest gets one argument. */
export interface NestParameter {
  readonly index: number;
  /** The number of a built-in decorator, or the id of a custom one. */
  readonly type: number | string;
  readonly data?: unknown;
  readonly schema?: unknown;
  readonly pipes: readonly PipeTransform[];
  readonly extractValue: (...context: unknown[]) => unknown;
}

/** A handler that Nest is about to use, with the pipes that it has found for it. */
export interface Registration {
  readonly instance: object;
  readonly callback: Method;
  readonly pipes: readonly PipeTransform[];
  readonly modules: ModulesContainer;
  readonly module: Module | undefined;
  /** Nest 11 has none for a gateway. */
  readonly config: ApplicationConfig | undefined;
}

/** All that Nest has assembled for a handler. Interceptors can still be added to the list. */
export interface Assembly extends Registration {
  readonly name: string;
  readonly transport: Transport;
  readonly parameters: readonly NestParameter[];
  readonly interceptors: NestInterceptor[];
}

/** Fills the list of arguments from the transport's own, such as the request and the response. */
export type PipeStage = (args: unknown[], ...context: unknown[]) => unknown;

/** Nest's maker of that stage, which gives `null` for a handler without parameters. */
export type PipeStageMaker = (
  pipes: readonly PipeTransform[],
  parameters: readonly NestParameter[],
) => PipeStage | null;

/** What runs in place of Nest's pipe stage, and of the handler. */
export interface Replacement {
  readonly pipeStage: PipeStage | null;
  readonly call: Method;
  /** For a gateway, which takes no global filters: one that comes after its own. */
  readonly filter?:
    | { readonly func: ExceptionFilter['catch']; readonly exceptionMetatypes: readonly unknown[] }
    | undefined;
}

export type Replacer = (assembly: Assembly, make: PipeStageMaker) => Replacement | undefined;

interface PipeFinder {
  readonly container: { getModules(): ModulesContainer };
  readonly config: ApplicationConfig | undefined;
  readonly moduleContext: string;
}

interface ContextCreator {
  readonly pipesContextCreator: PipeFinder;
  readonly interceptorsContextCreator: { create(...args: unknown[]): NestInterceptor[] };
  readonly createPipesFn: PipeStageMaker;
  readonly exceptionFiltersContext?: { create(...args: unknown[]): { filters: unknown[] } };
}

const handlers = new WeakMap<object, Method>();
let assembling = 0;

function placeOf(finder: PipeFinder): Pick<Registration, 'modules' | 'module' | 'config'> {
  const modules = finder.container.getModules();
  return { modules, module: modules.get(finder.moduleContext), config: finder.config };
}

/**
 * Each transport has a class whose `create` joins a handler with its guards, interceptors and pipes.
 * It is given the very function that Nest will call, for whatever scope, and no direct call of the
 * method comes this way. So the handler is replaced here, and its object and class stay untouched.
 *
 * `identify` reads the name of the method and the transport from the other arguments of `create`.
 */
export function hookContextCreator(
  prototype: object,
  identify: (rest: readonly unknown[]) => Pick<Assembly, 'name' | 'transport'>,
  replace: Replacer,
): void {
  patch(
    prototype as ContextCreator,
    'create',
    (create) =>
      function (instance, given, ...rest) {
        const callback = given as Method;
        const { name, transport } = identify(rest);
        let interceptors: NestInterceptor[] = [];
        let filters: unknown[] = [];
        let call: Method | undefined;
        const entry = standIn(function (...args) {
          return call?.apply(this, args);
        }, callback);
        handlers.set(entry, callback);
        const overrides: Omit<ContextCreator, 'pipesContextCreator'> = {
          interceptorsContextCreator: {
            create: (...args) => (interceptors = this.interceptorsContextCreator.create(...args)),
          },
          ...(transport === 'ws' && {
            exceptionFiltersContext: {
              create: (...args: unknown[]) => {
                const handler = this.exceptionFiltersContext?.create(...args) as {
                  filters: unknown[];
                };
                ({ filters } = handler);
                return handler;
              },
            },
          }),
          createPipesFn: (pipes, parameters) => {
            const make = this.createPipesFn.bind(this);
            const found = { instance: instance as object, callback, pipes, parameters };
            const place = placeOf(this.pipesContextCreator);
            const replacement = replace(
              { ...found, ...place, name, transport, interceptors },
              make,
            );
            call = replacement?.call ?? callback;
            if (replacement?.filter) filters.push(replacement.filter);
            return replacement ? replacement.pipeStage : make(pipes, parameters);
          },
        };
        const view = Object.assign(Object.create(this) as ContextCreator, overrides);
        assembling++;
        try {
          const context = create.call(view, instance, entry, ...rest);
          if (call !== undefined) return context;
        } finally {
          assembling--;
        }
        throw unsupportedNest(`createPipesFn to check ${instance?.constructor.name}.${name}`);
      },
  );
}

/** Tells of each handler that gets its pipes by some other way than through a hooked `create`. */
export function watchForStrays(onStray: (registration: Registration) => void): void {
  patch(
    PipesContextCreator.prototype as unknown as PipeFinder,
    'create',
    (create) =>
      function (instance, callback, ...rest) {
        const pipes = create.call(this, instance, callback, ...rest);
        if (assembling === 0)
          onStray({ instance, callback, pipes, ...placeOf(this) } as Registration);
        return pipes;
      },
  );
}

/** Guards and interceptors get the handler itself, as they would without us. */
export function hideStandIns(): void {
  patch(
    ExecutionContextHost.prototype,
    'getHandler',
    (getHandler) =>
      function () {
        const handler = getHandler.call(this) as object;
        return handlers.get(handler) ?? handler;
      },
  );
}
