import { plainAnswer, type Answer } from './answer.js';

/** By the `type` of body-parser's errors, whose own messages quote the input. */
const DETAILS = new Map<unknown, string>([
  ['entity.parse.failed', 'The request body is not well-formed JSON.'],
  ['entity.too.large', 'The request body is too large.'],
  ['parameters.too.many', 'The form has too many fields.'],
  ['querystring.parse.rangeError', 'The request nests too deeply.'],
  ['charset.unsupported', 'The character set of the request body is not supported. Send UTF-8.'],
  ['encoding.unsupported', 'The content encoding of the request body is not supported.'],
  ['request.size.invalid', 'The request body does not have the length that it declares.'],
]);

/** The answer to a request that Express could not read; `undefined` for any other error. */
export function parserAnswer(error: unknown): Answer | undefined {
  const { type, status, name } = (error ?? {}) as Record<string, unknown>;
  if (typeof status !== 'number' || status < 400 || status > 499) return undefined;
  const detail =
    name === 'URIError' ? 'The path has a malformed percent escape.' : DETAILS.get(type);
  return detail === undefined ? undefined : plainAnswer(status, detail);
}
