import { STATUS_CODES } from 'node:http';
import {
  ConstraintViolationError,
  ValidationError,
  ValidationLimitError,
  type Validator,
  type Violation,
} from '../../lib/index.js';
import { negotiateLocale } from './locale.js';
import { isAboutResult, problemError, type Places, type Problem } from './problem.js';

/** The statuses of refused requests. */
export interface StatusOptions {
  /** For bad input. Default: 400. */
  readonly status?: number | undefined;
  /** For bad arguments to a service that a handler calls. Default: 400. */
  readonly serviceStatus?: number | undefined;
}

/** A response, ready for any framework to send. One with status 500 must be logged. */
export interface Answer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  /** Whether `Accept-Language` must be added to the `Vary` header. */
  readonly varies: boolean;
  readonly body: Problem;
}

const CONTENT_TYPE = { 'Content-Type': 'application/problem+json; charset=utf-8' };

function problem(status: number, detail?: string): Problem {
  return {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    ...(detail && { detail }),
  };
}

export function plainAnswer(status: number, detail?: string): Answer {
  return { status, headers: CONTENT_TYPE, varies: false, body: problem(status, detail) };
}

export function violationAnswer(
  violations: readonly Violation[],
  places: Places,
  validator: Validator,
  acceptLanguage: string | undefined,
  status = 400,
): Answer {
  const locale = negotiateLocale(validator, acceptLanguage);
  const { length } = violations;
  const errors = violations
    .slice(0, validator.limits.httpViolations)
    .map((each) => problemError(each, places, locale));
  const isComplete = length < validator.limits.violations;
  const count = `${isComplete ? '' : 'at least '}${length} ${length === 1 ? 'violation' : 'violations'}`;
  const truncated = errors.length < length || !isComplete;
  const detail = `The request has ${count}.${errors.length < length ? ` The first ${errors.length} are listed.` : ''}`;
  return {
    status,
    headers: { ...CONTENT_TYPE, 'Content-Language': locale },
    varies: validator.locales.length > 1,
    body: { ...problem(status, detail), errors, ...(truncated && { truncated }) },
  };
}

/** The answer to input that is past a limit; `undefined` for any other error. */
export function limitAnswer(error: unknown, status = 400): Answer | undefined {
  if (!(error instanceof ValidationLimitError) || error.inReturnValue) return undefined;
  return plainAnswer(
    status,
    error.code === 'DEPTH_LIMIT' ? 'The request nests too deeply.' : 'The request is too large.',
  );
}

/** The answer to an error from a handler or a service; `undefined` if it is none of ours. */
export function errorAnswer(
  error: unknown,
  validator: Validator,
  acceptLanguage: string | undefined,
  { serviceStatus }: StatusOptions,
): Answer | undefined {
  if (!(error instanceof ValidationError)) return undefined;
  if (error instanceof ConstraintViolationError && !error.violations.some(isAboutResult)) {
    return violationAnswer(error.violations, [], validator, acceptLanguage, serviceStatus);
  }
  return limitAnswer(error, serviceStatus) ?? plainAnswer(500);
}
