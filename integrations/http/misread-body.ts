import type { IncomingHttpHeaders } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';
import type { Violation } from '../../lib/index.js';
import { plainAnswer, violationAnswer, type Answer } from './answer.js';
import type { Audience, Phrase } from './audience.js';
import { isObject } from './origin.js';
import type { Places } from './problem.js';

const FORM = 'application/x-www-form-urlencoded';
const MEDIA_TYPE = /^\s*([\w.+-]{1,60}\/[\w.+-]{1,60})\s*(?:;|$)/;
const JSON_AS_KEY = /^\s*(?:\{\s*["}]|\[\s*[{"])/;

/** What could have been bound. A route may well read an upload or other bytes by itself. */
const DATA = /json$|^text\/plain$|-form-urlencoded$/;

/** Only a well-formed one is given, so that it can be quoted to the client. */
export function mediaTypeOf(headers: IncomingHttpHeaders): string | undefined {
  return MEDIA_TYPE.exec(headers['content-type'] ?? '')?.[1]?.toLowerCase();
}

export function unreadDetail(type: string | undefined): Phrase {
  return type ? { name: 'noParser', type } : { name: 'noContentType' };
}

const FIRST_EVENTS = ['readable', 'end', 'close'];

type Later<Value> = Value | Promise<Value>;

/** Express's request, or Fastify's with Node's own as `raw`. */
interface Incoming {
  readonly headers: IncomingHttpHeaders;
  readonly raw?: object;
}

export interface Misreading {
  readonly detail: Phrase;
  /** Data was lost, so the request is refused even if it breaks no rule. */
  readonly isLoss: boolean;
}

/** HTTP/2 has no header that must announce a body, and parsers skip one that none announces. */
function unannouncedBody(
  request: Incoming,
  type: string | undefined,
): Later<Misreading | undefined> {
  const raw = (request.raw ?? request) as Partial<Http2ServerRequest>;
  if (raw.stream?.endAfterHeaders !== false || 'content-length' in request.headers)
    return undefined;
  if (raw.readableDidRead || raw.readableEnded || raw.aborted || (type && !DATA.test(type)))
    return undefined;
  // Some clients end each request with an empty frame, so only the first frame tells. It is left unread.
  return new Promise((resolve) => {
    const incoming = raw as Http2ServerRequest;
    const look = (): void => {
      for (const event of FIRST_EVENTS) incoming.off(event, look);
      const detail = { name: type ? 'noLength' : 'noContentType' } as const;
      resolve(incoming.readableLength > 0 ? { detail, isLoss: true } : undefined);
    };
    for (const event of FIRST_EVENTS) incoming.on(event, look);
  });
}

/** `undefined` if the body was read as the client meant it. */
export function misreadingOf(request: Incoming, body: unknown): Later<Misreading | undefined> {
  const { headers } = request;
  if (isObject(body) && headers['content-type'] === 'application/json') return undefined;
  const type = mediaTypeOf(headers);
  if (body === undefined) {
    const isLoss = type === undefined ? 'content-length' in headers : DATA.test(type);
    if (Number(headers['content-length']) > 0 || 'transfer-encoding' in headers)
      return { detail: unreadDetail(type), isLoss };
    return unannouncedBody(request, type);
  }
  if (type === FORM && isObject(body) && JSON_AS_KEY.test(Object.keys(body)[0] ?? ''))
    return { detail: { name: 'jsonAsForm', type }, isLoss: true };
  if (typeof body !== 'string' || !type?.startsWith('text/')) return undefined;
  return { detail: { name: 'readAsText', type }, isLoss: false };
}

/**
 * The answer for a route that binds the body, given the one that its rules call for, if any. Where
 * the body was not read as the client meant, that is named in place of the violations that follow.
 */
function withMisreadBody(
  audience: Audience,
  answer: Answer | undefined,
  { detail: phrase, isLoss }: Misreading,
  status = 400,
): Answer | undefined {
  if (answer === undefined) return isLoss ? plainAnswer(audience, status, phrase) : undefined;
  const detail = audience.say(phrase);
  const { errors = [] } = answer.body;
  const first = errors.find((error) => error.in === 'body');
  // Text that breaks the rules for a text has been read as it was meant.
  const isCause = phrase.name === 'readAsText' ? first?.constraint === 'Type' : first !== undefined;
  if (!isCause && !isLoss) return answer;
  const kind = first?.pointer === '#' ? first : { constraint: 'Type', attributes: {} };
  const cause = { ...kind, in: 'body', pointer: '#', detail } as const;
  const others = errors.filter((error) => error.in !== 'body');
  return { ...answer, body: { ...answer.body, detail, errors: [cause, ...others] } };
}

/** What a route has found wrong with a request. */
export interface Findings {
  readonly violations: readonly Violation[];
  readonly places: Places;
  readonly misreading: Misreading | undefined;
}

/** `undefined` if the request may pass. */
export function refusalOf(
  audience: Audience,
  { violations, places, misreading }: Findings,
  status: number | undefined,
): Answer | undefined {
  const answer = violations[0] && violationAnswer(audience, violations, places, status);
  return misreading ? withMisreadBody(audience, answer, misreading, status) : answer;
}
