import type { ErrorRequestHandler } from 'express';
import { defaultValidator } from '../../lib/index.js';
import { parserAnswer } from '../http/parser-errors.js';
import { answerError, send, type AnswerOptions } from './respond.js';

/** Answers for violations thrown by services and for unreadable requests; passes other errors on. */
export function validationErrorHandler(options: AnswerOptions = {}): ErrorRequestHandler {
  return (error: unknown, req, res, next) => {
    const answer = res.headersSent ? undefined : parserAnswer(error);
    if (answer !== undefined) send(res, answer);
    else answerError(error, req, res, next, options.validator ?? defaultValidator(), options);
  };
}
