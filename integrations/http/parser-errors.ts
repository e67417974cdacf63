import type { Phrase } from './audience.js';

/** Why a request could not be read. */
export interface Unreadable {
  readonly status: number;
  readonly detail: Phrase;
}

/** By the `type` of body-parser's errors, whose own messages quote the input. */
const DETAILS = new Map<unknown, Phrase['name']>([
  ['entity.parse.failed', 'malformedJson'],
  ['entity.too.large', 'bodyTooLarge'],
  ['parameters.too.many', 'tooManyFields'],
  ['querystring.parse.rangeError', 'tooDeep'],
  ['charset.unsupported', 'charset'],
  ['encoding.unsupported', 'encoding'],
  ['request.size.invalid', 'length'],
]);

/** `undefined` for an error that is not from one of Express's parsers. */
export function parserFault(error: unknown): Unreadable | undefined {
  const { type, status, name } = (error ?? {}) as Record<string, unknown>;
  if (typeof status !== 'number' || status < 400 || status > 499) return undefined;
  const text = name === 'URIError' ? 'path' : DETAILS.get(type);
  return text && { status, detail: { name: text } };
}
