import { withAllFaults } from '../report/faults.js';
import { memo } from '../report/memo.js';
import { argumentError, classOf, isObject, WRAPPED, type Class } from '../report/values.js';
import { hasConstructorRules } from '../resolve/class-model.js';
import type { Internals } from '../validator/internals.js';
import { checkSettings } from '../validator/settings.js';
import { internalsOrDefault } from '../validator/validator.js';
import { attach, attachmentOf, type InterceptOptions } from './attachment.js';
import { descriptorOf, isDecorated, ruledMembers, wrapInPlace } from './install.js';
import { isWrapper, wrapDescriptor } from './interceptor.js';

/** The options of `intercept`. */
export interface InterceptInstanceOptions extends InterceptOptions {
  /**
   * For a container, which passes all its objects: one without constraints is left untouched, a
   * frozen one is covered too, and each constraint that cannot be reached draws a warning.
   */
  readonly managed?: boolean | undefined;
}

/** What is left to do for each instance, once its class has been seen to. */
interface Covered {
  readonly hasRules: boolean;
  /** The methods that no decorator checks, and whether their prototype has taken a wrapper. */
  readonly methods: readonly (readonly [name: string, isWrapped: boolean])[];
  /** What only a decorator can check, and none does. */
  readonly beyondReach: readonly string[];
}

const covered = new WeakMap<Internals, WeakMap<Class, Covered>>();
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
  options: InterceptInstanceOptions = DEFAULTS,
): Instance {
  if (!isObject(instance)) throw argumentError('intercept takes an instance.');
  const internals = internalsOrDefault(options.validator);
  const type = classOf(instance);
  checkDefaults(options);
  if (!options.managed && !Object.isExtensible(instance)) {
    throw argumentError(`This ${type.name} is frozen or sealed. Intercept it before that.`);
  }
  const byClass = memo(covered, internals, () => new WeakMap<Class, Covered>());
  const { hasRules, methods, beyondReach } = memo(byClass, type, () => cover(internals, type));
  if (hasRules || !options.managed) attach(instance, options);
  const missed = methods
    .filter(([name, isWrapped]) => !reach(instance, type, name, isWrapped, options))
    .map(([name]) => `${type.name}.${name}`);
  const labels = options.managed ? [...missed, ...beyondReach] : missed;
  if (labels.length > 0)
    withAllFaults(internals.models.settings.strictness, () => warnOfMissedCalls(internals, labels));
  return instance;
}

function warnOfMissedCalls(internals: Internals, labels: readonly string[]): void {
  for (const label of labels) {
    internals.warn({
      code: 'CALL_NOT_VALIDATED',
      message: `${label} has constraints, but its calls cannot be intercepted. Put @ValidateOnCall() on the class.`,
    });
  }
}

function cover({ models: { settings } }: Internals, type: Class): Covered {
  const prototype = type.prototype as object;
  const levels = settings.sources.levels(prototype);
  const ruled = ruledMembers(type, levels, 'members');
  const own = levels.at(-1);
  const missesConstructor =
    own !== undefined && !Object.hasOwn(type, WRAPPED) && hasConstructorRules(settings, own);
  return {
    hasRules: ruled.length > 0,
    methods: ruled
      .filter((name) => !isDecorated(prototype, name))
      .map((name) => [name, wrapInPlace(prototype, name)]),
    beyondReach: [
      ...(missesConstructor ? [`new ${type.name}`] : []),
      ...ruledMembers(type, levels, 'statics')
        .filter((name) => !isDecorated(type, name))
        .map((name) => `The static ${type.name}.${name}`),
    ],
  };
}

/** Whether the calls of a method now go through a wrapper that knows the object's options. */
function reach(
  instance: object,
  type: Class,
  name: string,
  isWrapped: boolean,
  options: InterceptOptions,
): boolean {
  if (attachmentOf(instance) !== options) return false;
  if (isWrapped && !Object.hasOwn(instance, name)) return true;
  // A constructor may have bound the method to the instance, and then that is the one to wrap.
  const descriptor = descriptorOf(instance, name);
  if (isWrapper(descriptor)) return true;
  const member = { owner: () => type, side: 'members', name, receiver: instance } as const;
  return Reflect.defineProperty(instance, name, wrapDescriptor(member, descriptor));
}
