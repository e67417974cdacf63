import { describeClass } from '../describe/describe.js';
import { declarationError } from '../report/faults.js';
import {
  argumentError,
  classOf,
  isIterable,
  isObject,
  isPlainObject,
  textOf,
  type Class,
} from '../report/values.js';
import type { Violation } from '../report/violation.js';
import { serializeOnArrival } from '../serialize/arrival.js';
import type { Shape } from '../shape/shape.js';
import { classArgument, later, now, type Found } from './arguments.js';
import { configured } from './core.js';
import { holdOrPrint, repeatEarlySetUps } from './early-set-up.js';
import { executableValidator } from './executables.js';
import { Internals, INTERNALS, internalsOf } from './internals.js';
import type { BindOptions, CallOptions, ValidateOptions, ValidatorOptions } from './options.js';
import { Properties } from './properties.js';
import type { BindResult, BindTarget, Validator } from './types.js';
import { verifyClasses } from './verify.js';

type Compiled = (subject: unknown) => Found;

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

function validatorOf(internals: Internals): Validator {
  const properties = new Properties(internals.engine);

  const object = (subject: object, options: ValidateOptions | undefined, async: boolean): Found => {
    const type = rootClass(subject, options?.as);
    return internals.bean(type, options?.groups, options?.partial)(subject, null, options, async);
  };

  const property = (
    subject: object,
    name: string,
    options: ValidateOptions | undefined,
    async: boolean,
  ): Found => {
    const named = rootClass(subject, options?.as);
    if (!isObject(subject))
      throw argumentError(`An object is needed to validate, not ${textOf(subject)}.`);
    const type = subject instanceof named ? classOf(subject) : named;
    return properties.validate(type, subject, name, undefined, options, async);
  };

  const compiled = (type: Class, options: CallOptions | undefined, async: boolean): Compiled => {
    const entry = internals.bean(classArgument(type), options?.groups, options?.partial);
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
      internals.bindings.ofValue(target, options)(input, null, options, false) as BindResult<Value>,
    async bindAsync<Value>(target: BindTarget<Value>, input: unknown, options?: BindOptions) {
      const bind = internals.bindings.ofValue(target, options);
      return (await bind(input, null, options, true)) as BindResult<Value>;
    },
    serialize(target, value, options) {
      const shape = (): Shape => internals.bindings.targetShape(target, 'serialize');
      const serialize = internals.serializer.of(target, options?.groups, shape);
      return serializeOnArrival(serialize, value, options, false);
    },
    executables: executableValidator(internals),
    describe: (type) => describeClass(internals.models.of(classArgument(type))),
    verify: (...types) => verifyClasses(internals.engine, types.map(classArgument)),
    warn: (warning) => internals.warn(warning),
    interpolate: (template, { locale, ...given } = {}) =>
      internals.engine.messages.phrase(template, given)(locale),
    with: (options) => validatorOf(new Internals(options, internals)),
    locales: internals.engine.messages.locales,
    nearestLocale: internals.engine.messages.nearestLocale,
    limits: internals.engine.settings.limits,
    ruleSource: internals.options.ruleSource,
  };
  return Object.defineProperty(validator, INTERNALS, { value: internals });
}

/**
 * Makes a validator. It builds and compiles the rules of each class on first use.
 *
 * @example
 * ```ts
 * const { value, violations } = createValidator({ strict: true }).bind(Order, body);
 * ```
 */
export function createValidator(options: ValidatorOptions = {}): Validator {
  return validatorOf(new Internals(options));
}

/** On a class with `@ValidateOnCall`: wraps the methods that have rules under a validator. */
export const COVER = Symbol.for('validate-on-call.cover');

/**
 * Replaces the default validator, which `@ValidateOnCall`, Express routes and `schemaOf` use, and
 * returns it.
 *
 * @example
 * ```ts
 * configure({ strict: true, messages: { de } });
 * ```
 */
export function configure(options: ValidatorOptions = {}): Validator {
  const internals = new Internals(options);
  // Instances made before now must not escape the rules that a mapping adds.
  for (const { type } of internals.models.settings.sources.overlays) {
    (type as { [COVER]?: (internals: Internals, type: Class) => void })[COVER]?.(internals, type);
  }
  configured.validator = validatorOf(internals);
  repeatEarlySetUps(internals);
  return configured.validator;
}

/** The default validator, as last set by `configure`. */
export function defaultValidator(): Validator {
  return (configured.validator ??= createValidator({ onWarning: holdOrPrint }));
}

export function internalsOrDefault(validator: Validator | undefined): Internals {
  return internalsOf(validator ?? defaultValidator());
}
