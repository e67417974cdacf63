import * as packages from '@nestjs/common/utils/load-package.util.js';
import {
  ApplicationConfig,
  ExternalContextCreator,
  ModulesContainer,
  NestApplication,
  NestApplicationContext,
} from '@nestjs/core';
import { optionalRequire } from '@nestjs/core/helpers/optional-require.js';
import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';
import type { Transport } from '../transports.js';
import {
  hideStandIns,
  hookContextCreator,
  watchForStrays,
  type Registration,
  type Replacer,
} from './context-creators.js';
import { patch } from './patch.js';

/** What we do at each point at which we take part in Nest's work. */
export interface Hooks {
  /** Precedes the registration of these transports' handlers, and gives those that are in use. */
  readonly start: (
    modules: ModulesContainer,
    config: ApplicationConfig,
    transports: readonly Transport[],
  ) => ReadonlySet<Transport>;
  /** Follows the `onModuleInit` in which GraphQL builds its schema. */
  readonly onSchema: (modules: ModulesContainer) => void;
  /** Gets the packages that a gRPC server has loaded. */
  readonly onProto: (modules: ModulesContainer, packages: object) => void;
  readonly replace: Replacer;
  readonly onStray: (registration: Registration) => void;
}

interface Microservice extends NestApplicationContext {
  readonly serverInstance: object;
  readonly microservicesModule: { listenersController: { contextCreator: object } };
}

function modulesOf(app: NestApplicationContext): ModulesContainer {
  return app.get(ModulesContainer, { strict: false });
}

function start(
  app: NestApplicationContext,
  transports: readonly Transport[],
  hooks: Hooks,
): ReadonlySet<Transport> {
  // A connected microservice has global enhancers of its own.
  const config = (Reflect.get(app, 'applicationConfig') ??
    app.get(ApplicationConfig, { strict: false })) as ApplicationConfig;
  return hooks.start(modulesOf(app), config, transports);
}

function hookMessages(creator: object, transport: Transport, hooks: Hooks): void {
  hookContextCreator(creator, ([, name]) => ({ name: name as string, transport }), hooks.replace);
}

function hookBootstrap(app: NestApplicationContext, hooks: Hooks): void {
  patch(
    app,
    'callBootstrapHook',
    (bootstrap) =>
      function () {
        hooks.onSchema(modulesOf(app));
        return bootstrap.call(this);
      },
  );
}

function hookStart(
  prototype: NestApplicationContext,
  transports: readonly Transport[],
  hooks: Hooks,
): void {
  patch(
    prototype,
    'registerModules',
    (register) =>
      async function () {
        const used = start(this, transports, hooks);
        if (used.has('graphql')) hookBootstrap(this, hooks);
        if (used.has('ws')) {
          const loaded = await import('@nestjs/websockets/context/ws-context-creator.js');
          hookMessages(loaded.WsContextCreator.prototype, 'ws', hooks);
        }
        return register.call(this);
      },
  );
}

function hookProto(microservice: Microservice, hooks: Hooks): void {
  patch(
    microservice.serverInstance,
    'loadProto',
    (load) =>
      function () {
        const packages = load.call(this) as object;
        hooks.onProto(modulesOf(microservice), packages);
        return packages;
      },
  );
}

function hookMicroservice(prototype: Microservice, hooks: Hooks): void {
  hookStart(prototype, ['ws'], hooks);
  patch(
    prototype,
    'registerListeners',
    (register) =>
      function () {
        // `connectMicroservice` comes here at once, and would not wait for an import.
        const { contextCreator } = this.microservicesModule.listenersController;
        hookMessages(Object.getPrototypeOf(contextCreator) as object, 'rpc', hooks);
        start(this, ['rpc'], hooks);
        if ('loadProto' in this.serverInstance) hookProto(this, hooks);
        return register.call(this);
      },
  );
}

/** The class is in an optional package. If a microservice exists, Nest has that at hand. */
function loadedMicroservice(): Microservice | undefined {
  type Loader = (name: string) => { NestMicroservice?: { prototype: Microservice } };
  const load = (Reflect.get(packages, 'loadPackageCached') ?? optionalRequire) as Loader;
  try {
    return load('@nestjs/microservices').NestMicroservice?.prototype;
  } catch {
    return undefined;
  }
}

export function hookNest(hooks: Hooks): void {
  hideStandIns();
  watchForStrays(hooks.onStray);
  hookContextCreator(
    RouterExecutionContext.prototype,
    ([name]) => ({ name: name as string, transport: 'http' }),
    hooks.replace,
  );
  hookContextCreator(
    ExternalContextCreator.prototype,
    (rest) => ({
      name: rest[0] as string,
      transport: rest[6] === 'graphql' ? 'graphql' : 'external',
    }),
    hooks.replace,
  );
  hookStart(NestApplication.prototype, ['http', 'ws', 'graphql'], hooks);
  const microservice = loadedMicroservice();
  if (microservice !== undefined) hookMicroservice(microservice, hooks);
  // The constructor of a microservice calls this.
  patch(
    NestApplicationContext.prototype,
    'selectContextModule',
    (select) =>
      function () {
        if ('registerListeners' in this)
          hookMicroservice(Object.getPrototypeOf(this) as Microservice, hooks);
        return select.call(this);
      },
  );
}
