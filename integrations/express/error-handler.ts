import type { ErrorRequestHandler } from 'express';
import { defaultValidator } from '../../lib/index.js';
import { plainAnswer } from '../http/answer.js';
import { parserFault } from '../http/parser-errors.js';
import { answerError, audienceOf, send, type AnswerOptions } from './respond.js';

/**
 * Sends error responses for violations that services throw and for unreadable requests. Add it
 * after the routes.
 *
 * @example
 * ```ts
 * app.use(validationErrorHandler({ serviceStatus: 500 }));
 * ```
 */
export function validationErrorHandler(options: AnswerOptions = {}): ErrorRequestHandler {
  return (error: unknown, req, res, next) => {
    const audience = audienceOf(req, options.validator ?? defaultValidator());
    const fault = res.headersSent ? undefined : parserFault(error);
    if (fault !== undefined) send(res, plainAnswer(audience, fault.status, fault.detail));
    else answerError(error, req, res, next, audience, options);
  };
}
