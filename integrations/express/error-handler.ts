import type { ErrorRequestHandler } from 'express';
import { defaultValidator } from '../../lib/index.js';
import { parserAnswer } from '../http/parser-errors.js';
import { answerError, send, type AnswerOptions } from './respond.js';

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
    const answer = res.headersSent ? undefined : parserAnswer(error);
    if (answer !== undefined) send(res, answer);
    else answerError(error, req, res, next, options.validator ?? defaultValidator(), options);
  };
}
