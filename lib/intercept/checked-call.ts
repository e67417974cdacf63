import type { Entry } from '../engine/ops.js';
import type { RunOptions } from '../engine/settings.js';
import { isObservable } from '../model/executable.js';
import { asWritten } from '../model/members.js';
import type { ClassModel, ExecutableModel } from '../model/types.js';
import { ConstraintViolationError, ValidationLimitError } from '../report/errors.js';
import { isThenable, type AnyFunction } from '../report/values.js';
import type { Violation } from '../report/violation.js';
import type { Found } from '../validator/arguments.js';
import type { Core } from '../validator/core.js';
import type { Coverage } from '../validator/settings.js';
import {
  checkedObservable,
  checkedSequence,
  isAsyncSequence,
  observableOf,
  sequenceOf,
  type Observable,
} from './streams.js';

export function refuse(violations: readonly Violation[]): undefined {
  if (violations.length > 0) throw new ConstraintViolationError(violations);
}

/** Throws for violations; gives a promise only if they are not known yet. */
function enforce(found: Found): Promise<undefined> | undefined {
  return Array.isArray(found) ? refuse(found) : found.then(refuse);
}

/** Hands over an error that leaves no model to say how the method delivers its errors. */
export function failUnplanned(method: AnyFunction, error: unknown): Promise<never> {
  if (Object.prototype.toString.call(asWritten(method)) !== '[object AsyncFunction]') throw error;
  return Promise.reject(error as Error);
}

/** The checks around one method, as its settings ask for them. */
export class CheckedCall {
  readonly parameters: Entry | undefined;
  readonly returnValue: Entry | undefined;

  constructor(
    core: Core,
    host: ClassModel | undefined,
    readonly model: ExecutableModel,
    coverage: Coverage,
  ) {
    const { groups } = coverage;
    const entry = (half: 'parameters' | 'returnValue', hasRules: boolean): Entry | undefined =>
      coverage[half] && hasRules ? core.executable(half, host, model, groups) : undefined;
    this.parameters = entry('parameters', model.hasParameterRules);
    this.returnValue = entry('returnValue', model.hasReturnRules);
    if (coverage.isExcludedGetter && model.hasReturnRules) {
      core.warn({
        code: 'GETTER_NOT_VALIDATED',
        message:
          `${model.label}() has constraints, but counts as a getter and is not checked when called. ` +
          "Put @ValidateOnCall() on it, or add 'GETTER_METHODS' to the types.",
      });
    }
  }

  call(method: AnyFunction, receiver: unknown, args: unknown[]): unknown {
    const { delivery } = this.model;
    let waiting: Promise<undefined> | undefined;
    try {
      waiting =
        this.parameters &&
        enforce(this.parameters(args, receiver, undefined, delivery !== 'throw'));
    } catch (error) {
      return this.fail(error);
    }
    const proceed = (): unknown => this.result(method.apply(receiver, args), receiver, undefined);
    if (waiting === undefined) return proceed();
    const outcome = waiting.then(proceed);
    // A stream reports its failure when it is read, which may be never.
    if (delivery !== 'promise') outcome.catch(() => undefined);
    return this.#deliver(() => outcome);
  }

  /** Hands an error to the caller in the way that the method itself would. */
  fail(error: unknown): unknown {
    return this.#deliver(() => {
      throw error;
    });
  }

  /** Checks a result now, or its content as that arrives. */
  result(
    result: unknown,
    receiver: unknown,
    options: RunOptions | undefined,
    async = this.model.delivery === 'promise',
  ): unknown {
    const { returnValue } = this;
    if (returnValue === undefined) return result;
    if (isThenable(result))
      return result.then((value) => this.result(value, receiver, options, true));
    const check = (item: unknown, mayWait = true): Promise<undefined> | undefined => {
      try {
        return enforce(returnValue(item, receiver, options, mayWait));
      } catch (error) {
        if (error instanceof ValidationLimitError) error.inReturnValue = true;
        throw error;
      }
    };
    if (isObservable(result)) return checkedObservable(result as Observable, check);
    if (isAsyncSequence(result)) return checkedSequence(result, check);
    return check(result, async)?.then(() => result) ?? result;
  }

  #deliver(outcome: () => unknown): unknown {
    switch (this.model.delivery) {
      case 'throw':
        return outcome();
      case 'promise':
        return new Promise((resolve) => resolve(outcome()));
      case 'observable':
        return observableOf(this.model.returnType, outcome);
      case 'async-iterator':
        return sequenceOf(outcome);
    }
  }
}
