import type { Request } from 'express';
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

/** What one `validate` has put in the place of a part. */
interface Stored {
  readonly name: PartName;
  readonly sent: unknown;
  readonly bound: unknown;
}

// It is on the request itself, since an application may replace or clear `res.locals`.
const STORED = Symbol.for('validate-on-call.request');

type Holder = Partial<Record<typeof STORED, readonly Stored[]>>;

/** All parts that `validate` has bound for this request, headers and cookies included. */
export function validated<Parts extends ValidatedParts = ValidatedParts>(req: object): Parts {
  const stored = (req as Holder)[STORED];
  if (stored !== undefined)
    return Object.fromEntries(stored.map(({ name, bound }) => [name, bound])) as never;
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
export function sentPart(req: Request, name: PartName): unknown {
  const current: unknown = name === 'body' ? bodyOf(req) : req[name];
  if (name === 'cookies' && current === undefined) {
    throw new ValidationError(
      'INVALID_DECLARATION',
      'The route validates cookies, but nothing has parsed them. Use cookie-parser before it.',
    );
  }
  const stored = (req as Holder)[STORED]?.findLast((each) => each.name === name);
  return stored !== undefined && stored.bound === current ? stored.sent : current;
}

/** Gives a function that puts a property back as it was, even if it was inherited. */
export function replace(holder: object, name: PropertyKey, value: unknown): () => void {
  const before = Object.getOwnPropertyDescriptor(holder, name);
  // In Express 5, `query` is a getter on the prototype.
  if (before?.writable) Reflect.set(holder, name, value);
  else {
    const enumerable = typeof name === 'string';
    Object.defineProperty(holder, name, { value, writable: true, enumerable, configurable: true });
  }
  return () => {
    if (before === undefined) Reflect.deleteProperty(holder, name);
    else Object.defineProperty(holder, name, before);
  };
}

/** Puts the bound parts in the request, and gives the functions that take them out again. */
export function storeParts(req: Request, parts: readonly Stored[]): (() => void)[] {
  const undo = [replace(req, STORED, [...((req as Holder)[STORED] ?? []), ...parts])];
  for (const { name, bound } of parts) {
    // The router gives each route its own `params`.
    if (name === 'params') req.params = bound as Request['params'];
    else if (name === 'body' || name === 'query') undo.push(replace(req, name, bound));
  }
  return undo;
}
