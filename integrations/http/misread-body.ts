import type { IncomingHttpHeaders } from 'node:http';
import { plainAnswer, type Answer } from './answer.js';
import { isObject } from './origin.js';

const FORM = 'application/x-www-form-urlencoded';
const MEDIA_TYPE = /^\s*([\w.+-]{1,60}\/[\w.+-]{1,60})\s*(?:;|$)/;
const JSON_AS_KEY = /^\s*(?:\{\s*["}]|\[\s*[{"])/;

/** What could have been bound. A route may well read an upload or other bytes by itself. */
const DATA = /json$|^text\/plain$|-form-urlencoded$/;

/** Only a well-formed one is given, so that it can be quoted to the client. */
export function mediaTypeOf(headers: IncomingHttpHeaders): string | undefined {
  return MEDIA_TYPE.exec(headers['content-type'] ?? '')?.[1]?.toLowerCase();
}

export function unreadDetail(type: string | undefined): string {
  const cause = type ? `this route has no parser for ${type}` : 'it has no content type';
  return `The request body was not read, since ${cause}.`;
}

interface Misreading {
  readonly detail: string;
  /** Data was lost, so the request is refused even if it breaks no rule. */
  readonly isLoss: boolean;
}

function misreadingOf(headers: IncomingHttpHeaders, body: unknown): Misreading | undefined {
  const type = mediaTypeOf(headers);
  if (body === undefined) {
    if (!(Number(headers['content-length']) > 0 || 'transfer-encoding' in headers))
      return undefined;
    const isLoss = type === undefined ? 'content-length' in headers : DATA.test(type);
    return { detail: unreadDetail(type), isLoss };
  }
  if (type === FORM && isObject(body) && JSON_AS_KEY.test(Object.keys(body)[0] ?? '')) {
    const detail = `The request body is JSON, but was sent as ${FORM}. Send it as application/json.`;
    return { detail, isLoss: true };
  }
  if (typeof body !== 'string' || !type?.startsWith('text/')) return undefined;
  return {
    detail: `The request body was read as text, since it was sent as ${type}.`,
    isLoss: false,
  };
}

/**
 * The answer for a route that binds the body, given the one that its rules call for, if any. Where
 * the body was not read as the client meant, that is named in place of the violations that follow.
 */
export function withMisreadBody(
  answer: Answer | undefined,
  headers: IncomingHttpHeaders,
  body: unknown,
  status = 400,
): Answer | undefined {
  if (answer === undefined && isObject(body) && headers['content-type'] === 'application/json')
    return undefined;
  const misreading = misreadingOf(headers, body);
  if (misreading === undefined) return answer;
  const { detail, isLoss } = misreading;
  if (answer === undefined) return isLoss ? plainAnswer(status, detail) : undefined;
  const { errors = [] } = answer.body;
  const first = errors.find((error) => error.in === 'body');
  // Text that breaks the rules for a text has been read as it was meant.
  const isCause = typeof body === 'string' ? first?.constraint === 'Type' : first !== undefined;
  if (!isCause && !isLoss) return answer;
  const kind = first?.pointer === '#' ? first : { constraint: 'Type', attributes: {} };
  const cause = { ...kind, in: 'body', pointer: '#', detail } as const;
  const others = errors.filter((error) => error.in !== 'body');
  return { ...answer, body: { ...answer.body, detail, errors: [cause, ...others] } };
}
