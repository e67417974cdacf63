import type { ServerResponse } from 'node:http';
import {
  ConstraintViolationError,
  ValidationError,
  ValidationLimitError,
  type Violation,
} from '../../lib/index.js';
import type { Audience, Phrase } from './audience.js';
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

function answerOf(
  audience: Audience,
  status: number,
  content: Pick<Problem, 'detail' | 'errors' | 'truncated'>,
): Answer {
  return {
    status,
    headers: {
      'Content-Type': 'application/problem+json; charset=utf-8',
      'Content-Language': audience.languageTag,
    },
    varies: audience.validator.locales.length > 1,
    body: { type: 'about:blank', title: audience.titleOf(status), status, ...content },
  };
}

export function plainAnswer(audience: Audience, status: number, detail?: Phrase): Answer {
  return answerOf(audience, status, detail ? { detail: audience.say(detail) } : {});
}

export function violationAnswer(
  audience: Audience,
  violations: readonly Violation[],
  places: Places,
  status = 400,
): Answer {
  const { limits } = audience.validator;
  const count = violations.length;
  const errors = violations
    .slice(0, limits.httpViolations)
    .map((each) => problemError(each, places, audience.locale));
  const isComplete = count < limits.violations;
  let detail = audience.say({ name: isComplete ? 'violations' : 'manyViolations', count });
  if (errors.length < count) detail += ` ${audience.say({ name: 'listed', count: errors.length })}`;
  const truncated = errors.length < count || !isComplete;
  return answerOf(audience, status, { detail, errors, ...(truncated && { truncated }) });
}

/** The answer to input that is past a limit; `undefined` for any other error. */
export function limitAnswer(audience: Audience, error: unknown, status = 400): Answer | undefined {
  if (!(error instanceof ValidationLimitError) || error.inReturnValue) return undefined;
  return plainAnswer(audience, status, {
    name: error.code === 'DEPTH_LIMIT' ? 'tooDeep' : 'tooLarge',
  });
}

/** The answer to an error from a handler or a service; `undefined` if it is none of ours. */
export function errorAnswer(
  audience: Audience,
  error: unknown,
  { serviceStatus }: StatusOptions,
): Answer | undefined {
  if (!(error instanceof ValidationError)) return undefined;
  if (error instanceof ConstraintViolationError && !error.violations.some(isAboutResult))
    return violationAnswer(audience, error.violations, [], serviceStatus);
  return limitAnswer(audience, error, serviceStatus) ?? plainAnswer(audience, 500);
}

/** They describe the body that the route meant to send, or let a cache keep it. */
const STALE_HEADERS = [
  'accept-ranges',
  'age',
  'cdn-cache-control',
  'content-digest',
  'content-disposition',
  'content-encoding',
  'content-length',
  'content-location',
  'content-range',
  'etag',
  'expires',
  'last-modified',
  'location',
  'repr-digest',
  'surrogate-control',
];

/** Takes back what a route has said of a result that an answer of ours replaces. */
export function dropStaleHeaders(
  response: Pick<ServerResponse, 'getHeader' | 'removeHeader'>,
): void {
  // The double of a unit test may have no headers.
  if (typeof response.getHeader !== 'function') return;
  const caching = String(response.getHeader('cache-control'));
  if (/public|immutable|max-?age=0*[1-9]/i.test(caching) && !/no-store/i.test(caching))
    response.removeHeader('cache-control');
  for (const name of STALE_HEADERS)
    if (
      response.getHeader(name) !== undefined &&
      !/no-store/i.test(String(response.getHeader(name)))
    )
      response.removeHeader(name);
}
