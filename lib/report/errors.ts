import { isObject, textOf } from './values.js';
import type { Violation } from './violation.js';

/** The stable name of an error's cause. */
export type ErrorCode =
  | 'CONSTRAINT_VIOLATION'
  | 'INVALID_DECLARATION'
  | 'INVALID_ATTRIBUTE'
  | 'INVALID_TARGET'
  | 'INVALID_CONVERSION'
  | 'INVALID_OVERRIDE'
  | 'INVALID_DEFINITION'
  | 'INVALID_GROUP'
  | 'INVALID_EXTRACTOR'
  | 'INVALID_MAPPING'
  | 'INVALID_CONFIG'
  | 'INVALID_OPTION'
  | 'INVALID_ARGUMENT'
  | 'UNKNOWN_CLASS'
  | 'AMBIGUOUS_VALIDATOR'
  | 'NO_EXTRACTOR'
  | 'AMBIGUOUS_EXTRACTOR'
  | 'ASYNC_IN_SYNC_CALL'
  | 'UNEXPECTED_PROMISE'
  | 'CALLBACK_FAILED'
  | 'DEPTH_LIMIT'
  | 'ITERATOR_LIMIT';

const BRAND = Symbol.for('validate-on-call.error');
const LISTED_VIOLATIONS = 10;
const LISTED_PATH_LENGTH = 200;

/** The base of every error that this library throws, except `TypeError` for a bad argument. */
export class ValidationError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Thrown by a validated call whose arguments or result break their constraints. */
export class ConstraintViolationError extends ValidationError {
  readonly violations: Violation[];

  constructor(violations: readonly Violation[]) {
    super('CONSTRAINT_VIOLATION', summarize(violations));
    this.violations = [...violations];
  }
}

/** A rule is in a place where it cannot work, or has bad attributes. */
export class ConstraintDeclarationError extends ValidationError {}

/** A constraint's own definition is faulty. */
export class ConstraintDefinitionError extends ValidationError {}

/** A group or sequence is faulty. */
export class GroupDefinitionError extends ValidationError {}

/** The input goes past one of the validator's `limits`. */
export class ValidationLimitError extends ValidationError {
  /** True if it was a method's result that did, and so no fault of the caller. */
  inReturnValue = false;
}

// The ESM and CommonJS builds may share a process, so `instanceof` goes by a registered brand.
for (const [name, type] of Object.entries({
  ValidationError,
  ConstraintViolationError,
  ConstraintDeclarationError,
  ConstraintDefinitionError,
  GroupDefinitionError,
  ValidationLimitError,
})) {
  Object.defineProperties(type.prototype, {
    name: { value: name, writable: true, configurable: true },
    [BRAND]: { value: name },
  });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      if (!isObject(value)) return false;
      return type === ValidationError ? BRAND in value : value[BRAND] === name;
    },
  });
}

function summarize(violations: readonly Violation[]): string {
  const lines = violations.slice(0, LISTED_VIOLATIONS).map(({ path, message }) => {
    const place = String(path).slice(0, LISTED_PATH_LENGTH);
    return oneLine(place === '' ? message : `${place}: ${message}`);
  });
  const unlisted = violations.length - lines.length;
  return lines.join('; ') + (unlisted > 0 ? `; and ${unlisted} more` : '');
}

/** Keys come from the input, and must not forge lines in a log. */
function oneLine(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function messageOf(error: unknown): string {
  return isObject(error) && typeof error.message === 'string' ? error.message : textOf(error);
}

/** What to throw when the application's own code, described by `who`, has thrown `cause`. */
export function callbackError(who: string, cause: unknown): ValidationError {
  if (cause instanceof ConstraintDeclarationError) return cause;
  return new ValidationError('CALLBACK_FAILED', `${who} threw: ${messageOf(cause)}`, { cause });
}

/** Runs the application's own code, described by `who`. */
export function calling<Result>(who: string, callback: () => Result): Result {
  try {
    return callback();
  } catch (error) {
    throw callbackError(who, error);
  }
}

export function asyncInSyncCall(cause: string): ValidationError {
  const cure = 'Use the Async form, such as validateAsync, or make the method async.';
  return new ValidationError('ASYNC_IN_SYNC_CALL', `${cause}. ${cure}`);
}

export type Warn = (code: string, message: string) => void;

/** Something that works, but probably not as its author meant. */
export interface ValidationWarning {
  readonly code: string;
  readonly message: string;
}
