import type { Request, Response } from 'express';
import { ValidationError } from '../../lib/index.js';
import { isForm, type RequestPart } from '../http/request-parts.js';

/** The property of an Express request that holds each part. */
export const PARTS: Record<PartName, RequestPart> = {
  params: 'path',
  query: 'query',
  body: 'body',
  headers: 'header',
  cookies: 'cookie',
};

export type PartName = 'params' | 'query' | 'body' | 'headers' | 'cookies';

export function isPartName(name: string): name is PartName {
  return Object.hasOwn(PARTS, name);
}

/** The bound parts of a request. A part that no `validate` has named is `undefined`. */
export interface ValidatedParts {
  readonly params?: unknown;
  readonly query?: unknown;
  readonly body?: unknown;
  readonly headers?: unknown;
  readonly cookies?: unknown;
}

interface State {
  readonly bound: Partial<Record<PartName, unknown>>;
  readonly sent: Partial<Record<PartName, unknown>>;
}

const STATE = Symbol.for('validate-on-call.request');

/** A new property on `req`, or a WeakMap entry for it, would cost more than the validation. */
function localsOf(res: Response | undefined): Record<symbol, State | undefined> {
  return (res?.locals ?? {}) as Record<symbol, State | undefined>;
}

/** All parts that `validate` has bound for this request, headers and cookies included. */
export function validated<Parts extends ValidatedParts = ValidatedParts>(req: object): Parts {
  const state = localsOf((req as Request).res)[STATE];
  if (state !== undefined) return state.bound as Parts;
  throw new ValidationError(
    'INVALID_ARGUMENT',
    'This request has not passed validate(). Put that before the handler.',
  );
}

/** Express 4's parsers leave `{}` where they have read nothing. */
function bodyOf(req: Request): unknown {
  const body: unknown = req.body;
  const isEmpty = typeof body === 'object' && body !== null && Object.keys(body).length === 0;
  if (!isEmpty || req.readableDidRead) return body;
  const isEmptyForm = isForm(req.headers['content-type']) && req.headers['content-length'] === '0';
  return isEmptyForm ? body : undefined;
}

/** A part as the client sent it, even if an earlier `validate` has put an instance in its place. */
export function sentPart(req: Request, res: Response, name: PartName): unknown {
  const current: unknown = name === 'body' ? bodyOf(req) : req[name];
  if (name === 'cookies' && current === undefined) {
    throw new ValidationError(
      'INVALID_DECLARATION',
      'The route validates cookies, but nothing has parsed them. Use cookie-parser before it.',
    );
  }
  const state = localsOf(res)[STATE];
  return state !== undefined && name in state.bound && state.bound[name] === current
    ? state.sent[name]
    : current;
}

export function storePart(
  req: Request,
  res: Response,
  name: PartName,
  sent: unknown,
  bound: unknown,
): void {
  const state = (localsOf(res)[STATE] ??= { bound: {}, sent: {} });
  state.sent[name] = sent;
  state.bound[name] = bound;
  if (name === 'body') req.body = bound;
  else if (name === 'params') req.params = bound as Request['params'];
  else if (name === 'query') {
    // In Express 5 it is a getter on the prototype.
    Object.defineProperty(req, name, {
      value: bound,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  }
}
