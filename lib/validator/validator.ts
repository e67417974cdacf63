import { declarationError } from '../model/base/errors.js';
import { describeClass } from '../model/describe.js';
import { argumentError } from '../report/errors.js';
import { sharedState } from '../report/shared-state.js';
import {
  classOf,
  isIterable,
  isObject,
  isPlainObject,
  textOf,
  type Class,
} from '../report/values.js';
import type { Violation } from '../report/violation.js';
import { classArgument, later, now, type Found } from './arguments.js';
import { Core, CORE, coreOf } from './core.js';
import { executableValidator } from './executables.js';
import type { BindOptions, CallOptions, ValidateOptions, ValidatorOptions } from './options.js';
import { Properties } from './properties.js';
import type { BindResult, BindTarget, Validator } from './types.js';
import { verifyClasses } from './verify.js';

/** The class by whose rules a root object is checked. */
function rootClass(object: unknown, as: Class | undefined): Class {
  if (object === null || object === undefined || (as === undefined && !isObject(object))) {
    throw argumentError(
      `An object is needed to validate, not ${object === null ? 'null' : typeof object}.`,
    );
  }
  if (as !== undefined) return classArgument(as);
  const type = classOf(object);
  const isBuiltIn = isIterable(object) && ['Array', 'Set', 'Map'].includes(type.name);
  if (!isBuiltIn && !isPlainObject(object)) return type;
  throw declarationError(
    'UNKNOWN_CLASS',
    isBuiltIn ? `A plain ${type.name}` : 'A plain object',
    `it has no class, and so no rules. ${isBuiltIn ? 'Use bind with [Each(Valid(() => Class))]' : 'Pass { as: Class }'}`,
  );
}

function validatorOf(core: Core): Validator {
  const properties = new Properties(core.engine);

  const object = (subject: object, options: ValidateOptions | undefined, async: boolean): Found =>
    core.bean(rootClass(subject, options?.as), options?.groups, options?.partial)(
      subject,
      null,
      options,
      async,
    );

  const property = (
    subject: object,
    name: string,
    options: ValidateOptions | undefined,
    async: boolean,
  ): Found => {
    const named = rootClass(subject, options?.as);
    if (!isObject(subject))
      throw argumentError(`An object is needed to validate, not ${textOf(subject)}.`);
    return properties.validate(
      subject instanceof named ? classOf(subject) : named,
      subject,
      name,
      undefined,
      options,
      async,
    );
  };

  const compiled = (
    type: Class,
    options: CallOptions | undefined,
    async: boolean,
  ): ((subject: unknown) => Found) => {
    const entry = core.bean(classArgument(type), options?.groups, options?.partial);
    const fixed = options && { ...options };
    return (subject) => {
      if (subject === null || subject === undefined) rootClass(subject, type);
      return entry(subject, null, fixed, async);
    };
  };

  const validator: Validator = {
    validate: (subject, options) => now(object(subject, options, false)),
    validateAsync: (subject, options) => later(() => object(subject, options, true)),
    validateProperty: (subject, name, options) => now(property(subject, name, options, false)),
    validatePropertyAsync: (subject, name, options) =>
      later(() => property(subject, name, options, true)),
    validateValue: (type, name, value, options) =>
      now(properties.validate(classArgument(type), null, name, value, options, false)),
    validateValueAsync: (type, name, value, options) =>
      later(() => properties.validate(classArgument(type), null, name, value, options, true)),
    compile: (type, options) => compiled(type, options, false) as (subject: unknown) => Violation[],
    compileAsync(type, options) {
      const check = compiled(type, options, true);
      return (subject) => later(() => check(subject));
    },
    bind: <Value>(target: BindTarget<Value>, input: unknown, options?: BindOptions) =>
      core.bindings.ofValue(target, options)(input, null, options, false) as BindResult<Value>,
    bindAsync: async <Value>(target: BindTarget<Value>, input: unknown, options?: BindOptions) =>
      (await core.bindings.ofValue(target, options)(
        input,
        null,
        options,
        true,
      )) as BindResult<Value>,
    executables: executableValidator(core),
    describe: (type) => describeClass(core.models.of(classArgument(type))),
    verify: (...types) => verifyClasses(core.engine, types.map(classArgument)),
    warn: (warning) => core.warn(warning),
    with: (options) => validatorOf(new Core(options, core)),
    locales: core.engine.messages.locales,
    limits: core.engine.settings.limits,
  };
  return Object.defineProperty(validator, CORE, { value: core });
}

/** Makes a validator. It builds and compiles the rules of each class on first use. */
export function createValidator(options: ValidatorOptions = {}): Validator {
  return validatorOf(new Core(options));
}

/** On a class with `@ValidateOnCall`: wraps the methods that have rules under a validator. */
export const COVER = Symbol.for('validate-on-call.cover');

export const configured = sharedState(
  'defaultValidator',
  (): { validator: Validator | undefined } => ({
    validator: undefined,
  }),
);

/** Replaces the default validator, which `@ValidateOnCall` uses, and returns the new one. */
export function configure(options: ValidatorOptions = {}): Validator {
  const core = new Core(options);
  // Instances made before now must not escape the rules that a mapping adds.
  for (const { type } of core.models.settings.sources.overlays) {
    (type as { [COVER]?: (core: Core, type: Class) => void })[COVER]?.(core, type);
  }
  return (configured.validator = validatorOf(core));
}

/** The default validator, as last set by `configure`. */
export function defaultValidator(): Validator {
  return configured.validator ?? configure();
}

export function coreOrDefault(validator: Validator | undefined): Core {
  return coreOf(validator ?? defaultValidator());
}
