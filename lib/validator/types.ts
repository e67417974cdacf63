import type { BindResult } from '../bind/bind-function.js';
import type { AnyRule } from '../declare/rule-types.js';
import type { ClassDescription } from '../describe/descriptions.js';
import type { Limits } from '../engine/run/settings.js';
import type { ValidationWarning } from '../report/errors.js';
import type { Class } from '../report/values.js';
import type { Violation } from '../report/violation.js';
import type { RuleSource } from '../shape/rule-source.js';
import type {
  BindOptions,
  CallOptions,
  InterpolateOptions,
  SerializeOptions,
  ValidateOptions,
  ValidatorOptions,
} from './options.js';

/** A class, or the rules of a value, as in `[Each(Valid(() => Line))]`. */
export type BindTarget<Value = unknown> = Class<Value> | readonly AnyRule[];

export type { BindResult };

/** Validates the halves of a call without making it. A class as the receiver means a static method. */
export interface ExecutableValidator {
  validateParameters(
    receiver: object,
    method: string,
    args: readonly unknown[],
    options?: CallOptions,
  ): Violation[];
  validateParametersAsync(
    receiver: object,
    method: string,
    args: readonly unknown[],
    options?: CallOptions,
  ): Promise<Violation[]>;
  validateReturnValue(
    receiver: object,
    method: string,
    value: unknown,
    options?: CallOptions,
  ): Violation[];
  validateReturnValueAsync(
    receiver: object,
    method: string,
    value: unknown,
    options?: CallOptions,
  ): Promise<Violation[]>;
  validateConstructorParameters(
    type: Class,
    args: readonly unknown[],
    options?: CallOptions,
  ): Violation[];
  validateConstructorParametersAsync(
    type: Class,
    args: readonly unknown[],
    options?: CallOptions,
  ): Promise<Violation[]>;
  validateConstructorReturnValue(type: Class, instance: object, options?: CallOptions): Violation[];
  validateConstructorReturnValueAsync(
    type: Class,
    instance: object,
    options?: CallOptions,
  ): Promise<Violation[]>;
}

/** Checks objects, calls and input. Only the `Async` forms can run asynchronous constraints. */
export interface Validator {
  /** The violations of an object and of all that it cascades to, in source order. */
  validate(object: object, options?: ValidateOptions): Violation[];
  /** `validate`, which may also run asynchronous constraints. */
  validateAsync(object: object, options?: ValidateOptions): Promise<Violation[]>;
  /** Checks one property, or a path such as `lines[0].sku`, without cascading. */
  validateProperty(object: object, name: string, options?: ValidateOptions): Violation[];
  validatePropertyAsync(
    object: object,
    name: string,
    options?: ValidateOptions,
  ): Promise<Violation[]>;
  /** Checks whether a value would be valid for a property. */
  validateValue(type: Class, name: string, value: unknown, options?: CallOptions): Violation[];
  validateValueAsync(
    type: Class,
    name: string,
    value: unknown,
    options?: CallOptions,
  ): Promise<Violation[]>;
  /** `validate` for one class, for hot loops. Valid objects share one frozen empty list. */
  compile(type: Class, options?: CallOptions): (object: unknown) => Violation[];
  compileAsync(type: Class, options?: CallOptions): (object: unknown) => Promise<Violation[]>;
  /** Makes checked instances from untrusted plain data, which it never changes. */
  bind<Value>(target: BindTarget<Value>, input: unknown, options?: BindOptions): BindResult<Value>;
  /** `bind`, which may also run asynchronous constraints. */
  bindAsync<Value>(
    target: BindTarget<Value>,
    input: unknown,
    options?: BindOptions,
  ): Promise<BindResult<Value>>;
  /**
   * Plain data for `JSON.stringify`, with only the declared properties, under their wire names. It does
   * not validate. For a promise or a stream it gives one of the same kind.
   */
  serialize(target: BindTarget, value: unknown, options?: SerializeOptions): unknown;

  /** Checks the arguments or the return value of a call without making it. */
  readonly executables: ExecutableValidator;
  /** The rules of a class, as data. */
  describe(type: Class): ClassDescription;
  /** Throws one error for all faulty declarations of these classes and of those that they name. */
  verify(...types: Class[]): void;
  /** Gives a warning to `onWarning`, once. It lets an adapter speak with the validator's voice. */
  warn(warning: ValidationWarning): void;
  /** Words a template, which may name bundle keys, as a message is worded. It evaluates no expression. */
  interpolate(template: string, options?: InterpolateOptions): string;
  /** A validator with these options on top of this one's. */
  with(options: ValidatorOptions): Validator;
  /** The locales that have messages, the default one first. */
  readonly locales: readonly string[];
  /** Which of `locales` serves a locale, as `zh-TW` does `zh-Hant-TW`; `undefined` if none does. */
  nearestLocale(locale: string): string | undefined;
  /** The limits in force, with their defaults. */
  readonly limits: Limits;
  readonly ruleSource?: RuleSource | undefined;
}
