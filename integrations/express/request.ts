import type { Request } from 'express';
import { ValidationError } from '../../lib/index.js';
import { isForm, type RequestPart } from '../http/request-parts.js';
import { passagesOf, type PartName, type Passage } from './state.js';

/** The property of an Express request that holds each part. */
export const PARTS: Record<PartName, RequestPart> = {
  params: 'path',
  query: 'query',
  body: 'body',
  headers: 'header',
  cookies: 'cookie',
};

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

/** All parts that `validate` has bound for this request, headers and cookies included. */
export function validated<Parts extends ValidatedParts = ValidatedParts>(req: object): Parts {
  const passed = passagesOf(req);
  const entries = passed.flatMap(({ parts }) => parts.map(({ name, bound }) => [name, bound]));
  if (passed.length > 0) return Object.fromEntries(entries) as Parts;
  throw new ValidationError(
    'INVALID_ARGUMENT',
    'This request has not passed validate(). Put that before the handler.',
  );
}

/** Express 4's parsers leave `{}` where they have read nothing. */
function bodyOf(req: Request): unknown {
  const body: unknown = req.body;
  const isEmpty = typeof body === 'object' && body !== null && Object.keys(body).length === 0;
  // A request that a test has made up has no stream, and its body is as given.
  if (!isEmpty || req.readableDidRead !== false) return body;
  const isEmptyForm = isForm(req.headers['content-type']) && req.headers['content-length'] === '0';
  return isEmptyForm ? body : undefined;
}

/** A part as the client sent it, even if an earlier `validate` has put an instance in its place. */
export function sentPart(req: Request, name: PartName): unknown {
  const current: unknown = name === 'body' ? bodyOf(req) : req[name];
  if (name === 'cookies' && current === undefined) {
    throw new ValidationError(
      'INVALID_DECLARATION',
      'The route validates cookies, but nothing has parsed them. Use cookie-parser before it.',
    );
  }
  const stored = passagesOf(req)
    .flatMap(({ parts }) => parts)
    .findLast((each) => each.name === name);
  return stored !== undefined && stored.bound === current ? stored.sent : current;
}

/** For a property that may be an accessor, as `query` is on the prototype in Express 5. */
export function redefine(req: Request, name: string, value: unknown): void {
  Object.defineProperty(req, name, { value, writable: true, enumerable: true, configurable: true });
}

/** Puts the bound parts in the request, and gives the functions that take them out again. */
export function storeParts(req: Request, parts: Passage['parts']): (() => void)[] {
  const undo: (() => void)[] = [];
  for (const { name, bound } of parts) {
    // The router gives each route its own `params`.
    if (name === 'params') req.params = bound as Request['params'];
    else if (name === 'body') {
      const before: unknown = req.body;
      undo.push(() => (req.body = before));
      req.body = bound;
    } else if (name === 'query') {
      const before = Object.getOwnPropertyDescriptor(req, name);
      undo.push(() =>
        before ? Object.defineProperty(req, name, before) : Reflect.deleteProperty(req, name),
      );
      redefine(req, name, bound);
    }
  }
  return undo;
}
