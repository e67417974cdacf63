import { ApplicationConfig, type ModulesContainer } from '@nestjs/core';
import { ValidationError, type Class, type Validator } from '../../lib/index.js';
import { endpointsOf, type Endpoint } from './discovery/endpoints.js';
import { injectedValidators } from './discovery/injected-validators.js';
import { Providers } from './discovery/providers.js';
import { classOf, wrappersOf, type Module, type Wrapper } from './discovery/wrappers.js';
import { installFilter, ValidateOnCallFilter } from './errors/filter.js';
import { planKeyOf, planRoute, warnOfUnboundParameters } from './handlers/plan-route.js';
import { inheritGraphqlFields } from './graphql/derived-inputs.js';
import type { MessageType } from './grpc/message-types.js';
import { checkPathKeys } from './handlers/path-keys.js';
import { Route } from './handlers/route.js';
import { allOf, globalsOf, surroundingsOf, type Surroundings } from './handlers/surroundings.js';
import { hookFieldResolvers } from './internals/field-resolvers.js';
import { marksIn, type Mark } from './marks.js';
import { nearest, optionError, type InputSettings, type SetupOptions } from './options.js';
import { Setup } from './setup.js';
import type { Transport } from './transports.js';

/** What the module adds to an application. */
export interface Installed {
  readonly setup: Setup;
  readonly settings: InputSettings;
  readonly filter: ValidateOnCallFilter;
  readonly providers: Providers;
}

/** A scoped pipe may bring new options with each request, and must not fill the memory. */
const REMEMBERED_SETUPS = 64;

const applications = new WeakMap<ModulesContainer, Application>();

export function applicationOf(modules: ModulesContainer): Application {
  if (!applications.has(modules)) applications.set(modules, new Application(modules));
  return applications.get(modules) as Application;
}

function isSame(one: SetupOptions, other: SetupOptions): boolean {
  const names = Object.keys({ ...one, ...other }) as (keyof SetupOptions)[];
  return names.every((name) => one[name] === other[name]);
}

/** Runs all steps, and throws one error for those that fail. */
function attemptAll(steps: readonly (() => unknown)[]): void {
  const faults = steps.flatMap((step) => {
    try {
      step();
      return [];
    } catch (error) {
      return [error as Error];
    }
  });
  const messages = new Set(faults.map(({ message }) => message));
  const [first] = faults;
  if (first === undefined) return;
  if (messages.size === 1) throw first;
  const error = first instanceof ValidationError ? first : new Error();
  throw Object.assign(error, { message: [...messages].join('\n') });
}

/** What we know of one Nest application: its options, and the route of each handler. */
export class Application {
  /** Has the global pipes and interceptors of the gateways. */
  gatewayConfig = new ApplicationConfig();
  /** In a preview, the factory of the module's options could not be run. */
  lacksOptions = false;
  /** The request of each gRPC method, by its path. */
  readonly grpcRequests = new Map<string, MessageType>();
  /** The routes of GraphQL. */
  resolvers: readonly Route[] = [];
  #installed: Installed | undefined;
  #setups: (readonly [SetupOptions, Setup])[] = [];
  readonly #routes = new WeakMap<Setup, WeakMap<Class, Map<string, Route>>>();
  readonly #classes = new WeakMap<object, Class | undefined>();
  readonly #covered = new WeakSet<Wrapper>();
  readonly #verified = new WeakSet<Wrapper>();
  readonly #filtered = new WeakSet<ApplicationConfig>();

  constructor(private readonly modules: ModulesContainer) {}

  get hasModule(): boolean {
    return this.#installed !== undefined;
  }

  get validator(): Validator | undefined {
    return this.#installed?.setup.validator;
  }

  get providers(): Providers | undefined {
    return this.#installed?.providers;
  }

  /** From now on every handler is served, and the calls on every provider are checked. */
  install(options: SetupOptions, settings: InputSettings, config: ApplicationConfig): Installed {
    if (this.hasModule) {
      throw optionError(
        'ValidateOnCallModule is imported twice. Keep the import in the root module.',
      );
    }
    const setup = new Setup(options, injectedValidators(this.modules));
    const { validator } = setup;
    const filter = new ValidateOnCallFilter({ ...settings, validator });
    this.#installed = { setup, settings, filter, providers: new Providers(validator) };
    this.#installFilter(config);
    this.coverNewProviders();
    return this.#installed;
  }

  coverNewProviders(): void {
    for (const [wrapper, module] of this.#newTo(this.#covered))
      this.providers?.coverExisting(wrapper, module);
  }

  /** Throws for all faulty declarations of the providers that have not been looked at yet. */
  verifyProviders(): void {
    attemptAll(this.#providerChecks());
  }

  /**
   * Plans the handlers of these transports before Nest takes them, scoped ones too, so that one
   * error lists all faulty declarations. Gives the transports that have handlers.
   */
  start(config: ApplicationConfig, transports: readonly Transport[]): Set<Transport> {
    if (transports.includes('ws')) this.gatewayConfig = config;
    const modules = [...this.modules.values()];
    const endpoints = modules
      .flatMap((module) => wrappersOf(module).flatMap((wrapper) => endpointsOf(wrapper, module)))
      .filter(({ transport }) => transports.includes(transport));
    const routes: Route[] = [];
    const plan = (endpoint: Endpoint): void => {
      const route = this.declaredRoute(endpoint, config);
      if (route === undefined) return;
      checkPathKeys(route, config, this.modules);
      routes.push(route);
    };
    attemptAll([...this.#providerChecks(), ...endpoints.map((endpoint) => () => plan(endpoint))]);
    const served = routes.filter(({ endpoint }) => endpoint.transport === 'graphql');
    if (served.length > 0) {
      this.resolvers = served;
      inheritGraphqlFields();
      hookFieldResolvers(modules.flatMap(wrappersOf), (instance, name) =>
        served.some(({ endpoint }) => endpoint.name === name && instance instanceof endpoint.type),
      );
    }
    return new Set(endpoints.map(({ transport }) => transport));
  }

  /** The route of a handler, as far as it is known before Nest has made its pipes. */
  declaredRoute(endpoint: Endpoint, config: ApplicationConfig): Route | undefined {
    return this.routeFor(endpoint, surroundingsOf(endpoint, config), config);
  }

  /** `undefined` for a handler that is not ours to serve. */
  routeFor(
    endpoint: Endpoint,
    surroundings: Surroundings,
    config: ApplicationConfig,
  ): Route | undefined {
    const marks = marksIn(allOf(surroundings));
    // What the arguments of another library's handler are is known only to one who gives it a pipe.
    const isExternal = endpoint.transport === 'external';
    const isServed = marks.length > 0 || (this.hasModule && !isExternal);
    if (!isServed && !this.hasModule) return undefined;
    const setup = this.#setupFor(marks);
    if (isExternal) warnOfUnboundParameters(endpoint, surroundings, setup.validator, isServed);
    if (!isServed) return undefined;
    this.#installFilter(config);
    const byClass = this.#routes.get(setup) ?? new WeakMap<Class, Map<string, Route>>();
    const routes = byClass.get(endpoint.type) ?? new Map<string, Route>();
    const key = planKeyOf(endpoint, surroundings);
    if (!routes.has(key)) {
      if (routes.size === 0) setup.validator.verify(endpoint.type);
      const plan = planRoute(
        endpoint,
        surroundings,
        setup.validator,
        this.#installed?.settings ?? {},
      );
      routes.set(key, new Route(endpoint, setup, plan, this.grpcRequests));
      this.#routes.set(setup, byClass.set(endpoint.type, routes));
    }
    return routes.get(key);
  }

  classOf(instance: object, module: Module | undefined): Class | undefined {
    const prototype = (Object.getPrototypeOf(instance) ?? instance) as object;
    if (!this.#classes.has(prototype))
      this.#classes.set(prototype, classOf(instance, module ? wrappersOf(module) : []));
    return this.#classes.get(prototype);
  }

  /** The providers and controllers that are not in the set, to which they are added. */
  #newTo(seen: WeakSet<Wrapper>): (readonly [Wrapper, Module])[] {
    const fresh = [...this.modules.values()].flatMap((module) =>
      wrappersOf(module)
        .filter((wrapper) => !seen.has(wrapper))
        .map((wrapper) => [wrapper, module] as const),
    );
    for (const [wrapper] of fresh) seen.add(wrapper);
    return fresh;
  }

  #providerChecks(): (() => void)[] {
    const { providers } = this;
    if (providers === undefined) return [];
    this.coverNewProviders();
    return this.#newTo(this.#verified).map(
      ([wrapper]) =>
        () =>
          providers.verify(wrapper),
    );
  }

  /** The module's, or else that of the nearest pipe or interceptor that has such options. */
  #setupFor(marks: readonly Mark[]): Setup {
    const options = marks.find(({ setup }) => Object.keys(setup).length > 0)?.setup ?? {};
    if (this.#installed !== undefined) {
      const [stray] = Object.keys(options);
      if (stray === undefined) return this.#installed.setup;
      throw optionError(
        `A pipe or interceptor sets ${stray}, but the module's validator serves the application. Give it to forRoot.`,
      );
    }
    const known = this.#setups.find(([each]) => isSame(each, options));
    if (known !== undefined) return known[1];
    const setup = new Setup(options, injectedValidators(this.modules));
    this.#setups = [[options, setup] as const, ...this.#setups].slice(0, REMEMBERED_SETUPS);
    return setup;
  }

  /** A connected microservice has filters of its own. */
  #installFilter(config: ApplicationConfig): void {
    if (this.#filtered.has(config)) return;
    this.#filtered.add(config);
    if (this.#installed) return installFilter(config, this.#installed.filter);
    const marks = marksIn(globalsOf(config));
    const settings = nearest(marks.map((mark) => mark.settings));
    const shared = marks.length > 0 ? { validator: this.#setupFor(marks).validator } : {};
    installFilter(config, new ValidateOnCallFilter({ ...settings, ...shared }));
  }
}
