import {
  ConstraintDeclarationError,
  type ValidationError,
  type ValidationWarning,
} from './errors.js';

/** The warnings that something may go unchecked, or be lost. */
export const UNCHECKED = /* @__PURE__ */ new Set([
  'CALL_NOT_VALIDATED',
  'CLASS_TRANSFORMER_DECORATORS',
  'CLASS_VALIDATOR_DECORATORS',
  'CONSTRUCTOR_NOT_VALIDATED',
  'CONSTRUCTOR_RULES',
  'FIELD_WITHOUT_RULE',
  'MAPPED_TYPE',
  'MISSING_VALID',
  'NO_RULES',
  'OBJECT_RULES_DROPPED',
  'PARAMS_BY_ORDER',
  'PATTERN_DIFFERS',
  'STATIC_FIELD_IGNORED',
  'UNKNOWN_FIELD',
  'UNKNOWN_TYPE',
]);

/**
 * Under `strict`, makes errors of warnings. Each is thrown at once, unless `collect` is waiting for
 * it. A warning is raised only while something is being made, so whoever collects must not keep what
 * was made without its faults: the next use would pass.
 */
export class Strictness {
  #faults: ValidationError[] | undefined;

  constructor(
    readonly isOn: boolean,
    private readonly codes?: ReadonlySet<string>,
  ) {}

  /** False for what stays a warning. */
  takes({ code, message }: ValidationWarning): boolean {
    if (!this.isOn || !this.codes?.has(code)) return false;
    this.refuse(message);
    return true;
  }

  refuse(message: string): void {
    const fault = new ConstraintDeclarationError('INVALID_DECLARATION', message);
    if (this.#faults === undefined) throw fault;
    this.#faults.push(fault);
  }

  /** Adds to `faults` all that strictness finds during `work`, rather than stop at the first. */
  collect<Result>(faults: ValidationError[], work: () => Result): Result {
    const outer = this.#faults;
    this.#faults = faults;
    try {
      return work();
    } finally {
      this.#faults = outer;
    }
  }
}
