import {
  ConstraintDeclarationError,
  intercept,
  type Class,
  type InterceptInstanceOptions,
  type Validator,
} from '../../../lib/index.js';
import { isInstance } from '../../http/origin.js';
import { classOf, staticInstances, type Module, type Wrapper } from './wrappers.js';

/** Has the calls on the providers and controllers of one application checked. */
export class Providers {
  readonly #byModule = new WeakMap<Module, InterceptInstanceOptions>();
  /** An object that two modules provide keeps the settings of the first. */
  readonly #byInstance = new WeakMap<object, InterceptInstanceOptions>();

  constructor(private readonly validator: Validator) {}

  cover(instance: unknown, module: Module): void {
    if (!isInstance(instance)) return;
    const options = this.#byInstance.get(instance) ?? this.#optionsOf(module);
    this.#byInstance.set(instance, options);
    intercept(instance, options);
  }

  /** Covers a value, or what Nest has made for a provider so far. */
  coverExisting(wrapper: Wrapper, module: Module): void {
    for (const instance of staticInstances(wrapper)) {
      // After a mixin helper only Nest knows the class, so the validator is shown that first.
      const type = classOf(instance, [wrapper]);
      if (type !== undefined && type !== instance.constructor) this.#hasConstrainedCalls(type);
      if (!wrapper.async || !(instance instanceof Promise)) this.cover(instance, module);
      // Nest reports it if the promise fails.
      else instance.then((value) => this.cover(value, module)).catch(() => undefined);
    }
  }

  /** Throws for the faulty declarations of a provider that has constraints on its calls. */
  verify(wrapper: Wrapper): void {
    const types = new Set(staticInstances(wrapper).map((each) => classOf(each, [wrapper])));
    for (const type of types) {
      if (type === undefined || !this.#hasConstrainedCalls(type)) continue;
      this.validator.verify(type);
      this.#checkConstructor(type);
    }
  }

  /** Nest has called the constructor before the module sees the instance. */
  #checkConstructor(type: Class): void {
    if (this.validator.describe(type).ctor === null) return;
    // `ValidateOnCall` replaces a class by one that inherits from it and has the same prototype.
    if ((Object.getPrototypeOf(type) as Class).prototype === type.prototype) return;
    throw new ConstraintDeclarationError(
      'INVALID_DECLARATION',
      `new ${type.name} has constraints, which the module cannot check. Put @ValidateOnCall() on the class.`,
    );
  }

  #hasConstrainedCalls(type: Class): boolean {
    try {
      const { methods, ctor } = this.validator.describe(type);
      return methods.length > 0 || ctor !== null;
    } catch {
      // Start-up reports the fault, together with those of the other classes.
      return true;
    }
  }

  #optionsOf(module: Module): InterceptInstanceOptions {
    const { validator } = this;
    if (!this.#byModule.has(module))
      this.#byModule.set(module, { validator, defaults: [module.metatype], managed: true });
    return this.#byModule.get(module) as InterceptInstanceOptions;
  }
}
