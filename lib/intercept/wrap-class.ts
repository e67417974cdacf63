import { memo } from '../report/memo.js';
import { WRAPPED, type Class } from '../report/values.js';
import type { Violation } from '../report/violation.js';
import { hasConstructorRules } from '../resolve/class-model.js';
import type { Internals } from '../validator/internals.js';
import { COVER, internalsOrDefault } from '../validator/validator.js';
import { coverageFor } from './attachment.js';
import { CheckedCall, refuse } from './checked-call.js';
import { disguise } from './disguise.js';
import { installOnClass } from './install.js';

const REPLACEABLE = { writable: true, configurable: true };

/**
 * A stand-in for the class, with the same prototype. It checks the constructor, and it is the
 * only place that learns of subclasses, whose overrides must not escape validation.
 */
export function wrapClass(type: Class): Class {
  const prototype = type.prototype as object;
  const prepared = new WeakMap<
    Internals,
    { checks: CheckedCall | undefined; seen: WeakSet<Class> }
  >();

  const checksFor = (target: Class): CheckedCall | undefined => {
    const internals = internalsOrDefault(undefined);
    const { checks, seen } = memo(prepared, internals, () => ({
      checks: constructorChecks(internals, type),
      seen: new WeakSet(),
    }));
    if (!seen.has(target)) {
      coverSubclass(internals, prototype, target);
      seen.add(target);
    }
    return checks;
  };

  function Validated(...args: unknown[]): object {
    const target = new.target as unknown as Class | undefined;
    if (target === undefined)
      throw new TypeError(`Class constructor ${type.name} cannot be invoked without 'new'`);
    const checks = checksFor(target);
    if (checks?.parameters) refuse(checks.parameters(args, null, undefined, false) as Violation[]);
    const instance = Reflect.construct(type, args, target) as object;
    // Under a subclass the object is not finished yet.
    if (checks?.returnValue && target.prototype === prototype) {
      refuse(checks.returnValue(instance, instance, undefined, false) as Violation[]);
    }
    return instance;
  }
  Validated.prototype = prototype;
  Object.setPrototypeOf(Validated, type);
  Object.defineProperty(Validated, COVER, {
    value: (internals: Internals, target: Class) => coverSubclass(internals, prototype, target),
  });
  // Frameworks read a class's metadata through `instance.constructor`.
  Object.defineProperty(prototype, 'constructor', { value: Validated, ...REPLACEABLE });
  // Containers that inject by parameter name read them from the source.
  function toString(this: unknown): string {
    return Function.prototype.toString.call(this === Validated ? type : this);
  }
  Object.defineProperty(Validated, 'toString', { value: toString, ...REPLACEABLE });
  return disguise(Validated, type, []) as unknown as Class;
}

function constructorChecks(internals: Internals, type: Class): CheckedCall | undefined {
  // A class without such rules may be constructed while those that it names are still loading.
  const own = internals.models.settings.sources.levels(type.prototype as object).at(-1);
  if (own === undefined || !hasConstructorRules(internals.models.settings, own)) return undefined;
  const host = internals.models.of(type);
  return (
    host.ctor &&
    new CheckedCall(internals, host, host.ctor, coverageFor(internals, type, 'members', host.ctor))
  );
}

function coverSubclass(internals: Internals, base: object, target: Class): void {
  const { settings } = internals.models;
  const levels = settings.sources.levels(target.prototype as object);
  const start = levels.findIndex(({ prototype }) => prototype === base);
  levels.forEach((level, index) => {
    if (start === -1 || index < start) return;
    installOnClass(level.type, levels.slice(0, index + 1));
    if (Object.hasOwn(level.type, WRAPPED) || !hasConstructorRules(settings, level)) return;
    internals.warn({
      code: 'CONSTRUCTOR_NOT_VALIDATED',
      message: `new ${level.type.name} has constraints that are not checked when it is called. Put @ValidateOnCall() on that class too.`,
    });
  });
}
