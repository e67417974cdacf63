import type { NextFunction, Request, Response } from 'express';
import type { ConstraintViolationError, Validator } from '../../lib/index.js';
import { dropStaleHeaders, errorAnswer, type Answer, type StatusOptions } from '../http/answer.js';
import { Audience } from '../http/audience.js';
import type { Problem } from '../http/problem.js';

/** The options of everything that sends an error response. */
export interface AnswerOptions extends StatusOptions {
  /** Default: the one set by `configure`. */
  readonly validator?: Validator | undefined;
  /** Gets each error that is answered with 500. Default: `console.error`. */
  readonly log?: ((error: unknown, req: Request) => void) | undefined;
}

/** What `onError` gets: the violations, and the response that would have been sent. */
export interface RequestViolationError extends ConstraintViolationError {
  readonly status: number;
  readonly problem: Problem;
}

/** Keeps the answer with an error that `onError` may pass on to `validationErrorHandler`. */
export const ANSWER = Symbol.for('validate-on-call.answer');

export function audienceOf(req: Request, validator: Validator): Audience {
  return new Audience(validator, req.headers['accept-language']);
}

export function send(res: Response, { status, headers, varies, body }: Answer): void {
  dropStaleHeaders(res);
  if (varies) res.vary('Accept-Language');
  res.status(status).set(headers).send(JSON.stringify(body));
}

/** Answers for an error of ours, and passes any other on. */
export function answerError(
  error: unknown,
  req: Request,
  res: Response,
  next: NextFunction,
  audience: Audience,
  options: AnswerOptions,
): void {
  const prepared = (error as Record<symbol, Answer | undefined> | null | undefined)?.[ANSWER];
  const answer = prepared ?? errorAnswer(audience, error, options);
  if (answer === undefined || res.headersSent)
    return next(error ?? new Error('The handler threw nothing.'));
  if (answer.status === 500) {
    if (options.log) options.log(error, req);
    else console.error('validate-on-call:', error);
  }
  send(res, answer);
}
