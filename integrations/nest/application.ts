import { MetadataScanner, type ModulesContainer } from '@nestjs/core';
import {
  ConstraintDeclarationError,
  intercept,
  ValidationError,
  type Class,
  type InterceptOptions,
  type Validator,
} from '../../lib/index.js';
import { Entry, installEntries } from './entries.js';
import { loadException } from './exceptions.js';
import { staticInstances, watch, wrappersOf, type Module } from './instances.js';
import { checkRecordFormat } from './parameters.js';
import type { Method, Route, Site } from './route.js';
import { transportsOf } from './transports.js';

/** What is done to the instances of one class in one module. */
interface Treatment {
  readonly type: Class;
  readonly entries: readonly Entry[];
  readonly interception: InterceptOptions | undefined;
}

export interface Policy {
  /** The route to put around a handler; `undefined` to leave it alone. */
  readonly routeFor: (site: Site, module: Module) => Route | undefined;
  /** If given, it checks the calls on every provider and controller. */
  readonly validator?: Validator;
}

/** The applications that import the module. */
export const moduleApplications = new WeakMap<ModulesContainer, Application>();

function hasConstrainedCalls(validator: Validator, type: Class): boolean {
  try {
    const { methods, ctor } = validator.describe(type);
    return methods.length > 0 || ctor !== null;
  } catch {
    // Start-up reports the fault, together with those of the other classes.
    return true;
  }
}

/** Nest has called the constructor before the module sees the instance. */
function checkConstructor(validator: Validator, type: Class): void {
  // `ValidateOnCall` replaces a class by one that inherits from it and has the same prototype.
  const isDecorated = (Object.getPrototypeOf(type) as Class).prototype === type.prototype;
  if (validator.describe(type).ctor === null || isDecorated) return;
  throw new ConstraintDeclarationError(
    'INVALID_DECLARATION',
    `new ${type.name} has constraints, which the module cannot check. Put @ValidateOnCall() on the class.`,
  );
}

function throwAll(faults: readonly unknown[]): void {
  const messages = new Set(faults.map((fault) => (fault as Error).message));
  const [first] = faults;
  if (messages.size === 1) throw first;
  if (messages.size === 0) return;
  const error = first instanceof ValidationError ? first : new Error();
  throw Object.assign(error, { message: [...messages].join('\n') });
}

/** Treats the providers and controllers of one application as Nest hands them out. */
export class Application {
  readonly #scanner = new MetadataScanner();
  readonly #treatments = new Map<Module, Map<object, Treatment | undefined>>();
  readonly #treated = new WeakMap<object, Treatment>();
  readonly #watched = new WeakSet<object>();

  constructor(
    private readonly modules: ModulesContainer,
    private readonly policy: Policy,
  ) {
    checkRecordFormat();
  }

  watch(): void {
    for (const [wrapper, module] of wrappersOf(this.modules)) {
      if (this.#watched.has(wrapper)) continue;
      this.#watched.add(wrapper);
      watch(wrapper, (instance) => this.#treat(instance, module));
    }
  }

  /** Treats all instances that exist, and throws for every faulty declaration among them. */
  verify(): void {
    this.watch();
    for (const [wrapper, module] of wrappersOf(this.modules)) {
      for (const instance of staticInstances(wrapper)) this.#treat(instance, module);
    }
    const faults: unknown[] = [];
    const attempt = (action: () => unknown): void => {
      try {
        action();
      } catch (error) {
        faults.push(error);
      }
    };
    for (const { type, entries, interception } of this.#all()) {
      const routes = entries.flatMap((entry) => entry.routes);
      const validator = interception?.validator ?? routes[0]?.setup.validator;
      const known = faults.length;
      attempt(() => validator?.verify(type));
      if (faults.length > known) continue;
      if (validator && interception) attempt(() => checkConstructor(validator, type));
      for (const route of routes) attempt(() => route.prepare());
    }
    throwAll(faults);
  }

  async loadExceptions(): Promise<void> {
    const routes = this.#all().flatMap(({ entries }) => entries.flatMap((entry) => entry.routes));
    for (const transport of new Set(routes.map(({ site }) => site.transport))) {
      await loadException(transport);
    }
  }

  routesOf(instance: object): Route[] {
    return this.#treated.get(instance)?.entries.flatMap(({ routes }) => routes) ?? [];
  }

  #all(): Treatment[] {
    const treatments = [...this.#treatments.values()].flatMap((byClass) => [...byClass.values()]);
    return treatments.filter((each) => each !== undefined);
  }

  #treat(instance: unknown, module: Module): void {
    if (typeof instance !== 'object' || instance === null || this.#treated.has(instance)) return;
    const prototype = Object.getPrototypeOf(instance) as object | null;
    if (prototype === null) return;
    const byClass = this.#treatments.get(module) ?? new Map<object, Treatment | undefined>();
    this.#treatments.set(module, byClass);
    const type: unknown = prototype.constructor;
    if (typeof type !== 'function' || type.prototype === undefined) return;
    if (!byClass.has(type)) byClass.set(type, this.#prescribe(type as Class, module));
    const treatment = byClass.get(type);
    if (treatment === undefined) return;
    this.#treated.set(instance, treatment);
    if (treatment.interception) intercept(instance, treatment.interception);
    installEntries(instance, treatment.entries);
  }

  #prescribe(type: Class, module: Module): Treatment | undefined {
    const { routeFor, validator } = this.policy;
    const prototype = type.prototype as Record<string, Method>;
    const entries = this.#scanner.getAllMethodNames(prototype).flatMap((name) => {
      const method = prototype[name] as Method;
      const routes = transportsOf(method).flatMap(
        (transport) => routeFor({ type, name, method, transport }, module) ?? [],
      );
      return routes.length === 0 ? [] : new Entry(name, routes);
    });
    const interception =
      validator && hasConstrainedCalls(validator, type)
        ? { validator, defaults: [module.metatype] }
        : undefined;
    return interception || entries.length > 0 ? { type, entries, interception } : undefined;
  }
}
