import type { PlannedEntryPoint } from '../engine/plan/ops.js';
import type { Half } from '../engine/run/passes.js';
import type { RunOptions } from '../engine/run/settings.js';
import { isStream, mappedStream, observableOf, sequenceOf } from '../engine/streams.js';
import { ConstraintViolationError, ValidationLimitError } from '../report/errors.js';
import { asWritten, isThenable, type AnyFunction } from '../report/values.js';
import type { Violation } from '../report/violation.js';
import type { ClassModel, ExecutableModel } from '../shape/members.js';
import type { Found } from '../validator/arguments.js';
import type { Internals } from '../validator/internals.js';
import type { Coverage } from '../validator/settings.js';

export function refuse(violations: readonly Violation[]): undefined {
  if (violations.length > 0) throw new ConstraintViolationError(violations);
}

/** Throws for violations; gives a promise only if they are not known yet. */
function enforce(found: Found): Promise<undefined> | undefined {
  return Array.isArray(found) ? refuse(found) : found.then(refuse);
}

function resolveAfter(waiting: Promise<undefined>, value: unknown): Promise<unknown> {
  return waiting.then(() => value);
}

/** Hands over an error that leaves no model to say how the method delivers its errors. */
export function failUnplanned(method: AnyFunction, error: unknown): Promise<never> {
  if (Object.prototype.toString.call(asWritten(method)) !== '[object AsyncFunction]') throw error;
  return Promise.reject(error as Error);
}

/** The checks around one method, as its settings ask for them. */
export class CheckedCall {
  readonly parameters: PlannedEntryPoint | undefined;
  readonly returnValue: PlannedEntryPoint | undefined;

  constructor(
    internals: Internals,
    host: ClassModel | undefined,
    readonly model: ExecutableModel,
    coverage: Coverage,
  ) {
    const { groups } = coverage;
    const entry = (half: Half, hasRules: boolean): PlannedEntryPoint | undefined =>
      coverage[half] && hasRules ? internals.executable(half, host, model, groups) : undefined;
    this.parameters = entry('parameters', model.hasParameterRules);
    this.returnValue = entry('returnValue', model.hasReturnRules);
    if (coverage.isExcludedGetter && model.hasReturnRules) {
      internals.warn({
        code: 'GETTER_NOT_VALIDATED',
        message:
          `${model.label}() has constraints, but counts as a getter and is not checked when called. ` +
          "Put @ValidateOnCall() on it, or add 'GETTER_METHODS' to the types.",
      });
    }
  }

  call(method: AnyFunction, receiver: unknown, args: unknown[]): unknown {
    let waiting: Promise<undefined> | undefined;
    try {
      const mayWait = this.model.delivery !== 'throw';
      waiting = this.parameters && enforce(this.parameters(args, receiver, undefined, mayWait));
    } catch (error) {
      return this.fail(error);
    }
    if (waiting !== undefined) return this.#callAfter(waiting, method, receiver, args);
    return this.result(method.apply(receiver, args), receiver, undefined);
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
    if (this.returnValue === undefined) return result;
    if (isThenable(result) || isStream(result)) {
      return this.#onArrival(result, receiver, options);
    }
    const waiting = this.#check(result, receiver, options, async);
    return waiting === undefined ? result : resolveAfter(waiting, result);
  }

  // Closures live in methods of their own, since V8 allocates their scope on every call.

  #callAfter(
    waiting: Promise<undefined>,
    method: AnyFunction,
    receiver: unknown,
    args: unknown[],
  ): unknown {
    const outcome = waiting.then(() =>
      this.result(method.apply(receiver, args), receiver, undefined),
    );
    // A stream reports its failure when it is read, which may be never.
    if (this.model.delivery !== 'promise') outcome.catch(() => undefined);
    return this.#deliver(() => outcome);
  }

  #onArrival(result: unknown, receiver: unknown, options: RunOptions | undefined): unknown {
    if (isThenable(result))
      return result.then((value) => this.result(value, receiver, options, true));
    return mappedStream(
      result,
      (item) => this.#check(item, receiver, options, true)?.then(() => ({ item })) ?? { item },
    );
  }

  #check(
    value: unknown,
    receiver: unknown,
    options: RunOptions | undefined,
    mayWait: boolean,
  ): Promise<undefined> | undefined {
    try {
      return this.returnValue && enforce(this.returnValue(value, receiver, options, mayWait));
    } catch (error) {
      if (error instanceof ValidationLimitError) error.inReturnValue = true;
      throw error;
    }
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
