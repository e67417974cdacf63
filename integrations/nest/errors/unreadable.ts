import { BadRequestException, HttpException } from '@nestjs/common';
import { unreadDetail } from '../../http/misread-body.js';
import { parserFault, type Unreadable } from '../../http/parser-errors.js';
import type { HttpRequest } from '../transports.js';

// Nest 11 keeps nothing of a parser's error but its message, which is V8's or Fastify's.
const MALFORMED =
  /JSON at position \d|is not valid JSON|^Unexpected end of JSON input$|^Body cannot be empty when/;
const UNSUPPORTED = 'Unsupported Media Type';

/** Tells a parser's error from an application's exception that has the same words. */
export function isUnread(request: HttpRequest, { message }: HttpException): boolean {
  if (request.body !== undefined) return false;
  if (MALFORMED.test(message)) return /json/i.test(request.headers['content-type'] ?? '');
  return !message.startsWith(UNSUPPORTED) || 'raw' in request;
}

function faultByMessage(status: unknown, message: string, type?: string): Unreadable | undefined {
  if (status === 400 && MALFORMED.test(message)) {
    return parserFault({ status, type: 'entity.parse.failed' });
  }
  if (status === 400 && message.startsWith('Failed to decode param')) {
    return parserFault({ status, name: 'URIError' });
  }
  if (status === 413 && message === 'Request body is too large') {
    return parserFault({ status, type: 'entity.too.large' });
  }
  if (status !== 415 || !message.startsWith(UNSUPPORTED)) return undefined;
  // Under Express such a body is absent, which is a 400 too.
  return { status: 400, detail: unreadDetail(type) };
}

/** Why the body of a request could not be read; `undefined` for any other error. */
export function unreadableFault(error: unknown, mediaType?: string): Unreadable | undefined {
  if (error instanceof HttpException) {
    const isNests =
      error.constructor === HttpException || error.constructor === BadRequestException;
    if (!isNests) return undefined;
    return faultByMessage(error.getStatus(), error.message, mediaType) ?? parserFault(error.cause);
  }
  // Early releases of Nest 11 pass Fastify's errors on as they are.
  const { name, statusCode, message } = (error ?? {}) as Record<string, unknown>;
  const isFastifys = name === 'FastifyError' || name === 'SyntaxError';
  return (
    parserFault(error) ??
    (isFastifys ? faultByMessage(statusCode, String(message), mediaType) : undefined)
  );
}
