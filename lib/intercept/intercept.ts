import { argumentError } from '../report/errors.js';
import { classOf, isObject, type AnyFunction, type Class } from '../report/values.js';
import type { Core } from '../validator/core.js';
import { checkSettings } from '../validator/settings.js';
import { coreOrDefault } from '../validator/validator.js';
import { ATTACHMENT, type InterceptOptions } from './attachment.js';
import { disguiseFunction } from './disguise.js';
import { install, missingWrappers } from './install.js';
import { wrapDescriptor } from './site.js';

const wrappers = new WeakMap<Core, WeakMap<Class, Map<string, PropertyDescriptor>>>();
const DEFAULTS: InterceptOptions = {};

export function checkDefaults({ defaults = [] }: InterceptOptions): void {
  for (const each of defaults) if (typeof each !== 'function') checkSettings(each, 'defaults');
}

/**
 * Validates the calls on one object, whose class needs no decorator, and returns it. Checks are
 * compiled once for each options object, so pass the same one for many instances.
 */
export function intercept<Instance extends object>(
  instance: Instance,
  options: InterceptOptions = DEFAULTS,
): Instance {
  if (!isObject(instance)) throw argumentError('intercept takes an instance.');
  const core = coreOrDefault(options.validator);
  const type = classOf(instance);
  checkDefaults(options);
  if (!Object.isExtensible(instance)) {
    throw argumentError(`This ${type.name} is frozen or sealed. Intercept it before that.`);
  }
  const byClass = wrappers.get(core) ?? new WeakMap<Class, Map<string, PropertyDescriptor>>();
  if (!byClass.has(type)) {
    const levels = core.models.settings.sources.levels(type.prototype as object);
    wrappers.set(core, byClass.set(type, missingWrappers(type, levels, 'members')));
  }
  const isNew = !Object.hasOwn(instance, ATTACHMENT);
  Object.defineProperty(instance, ATTACHMENT, { value: options, configurable: true });
  const missing = [...(byClass.get(type) ?? [])].filter(
    ([name]) => isNew || !Object.hasOwn(instance, name),
  );
  install(
    instance,
    new Map(missing.map(([name, wrapper]) => [name, overOwn(instance, type, name) ?? wrapper])),
  );
  return instance;
}

/** A constructor may have bound the method to the instance, and that is the one to wrap. */
function overOwn(instance: object, type: Class, name: string): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(instance, name);
  if (typeof own?.value !== 'function') return own;
  const { value } = wrapDescriptor({ owner: () => type, side: 'members', name }, own) as {
    value: AnyFunction;
  };
  return { ...own, value: disguiseFunction(value.bind(instance), own.value as object) };
}
