// The ways in which Nest sends what a handler returns, as its routers and adapters have them.
import {
  HTTP_CODE_METADATA,
  REDIRECT_METADATA,
  RENDER_METADATA,
  RESPONSE_PASSTHROUGH_METADATA,
  SSE_METADATA,
} from '@nestjs/common/constants.js';
import type { Sending } from '../../../lib/spi.js';
import type { Endpoint } from '../discovery/endpoints.js';
import { allOf, type Surroundings } from '../handlers/surroundings.js';
import { markOf } from '../marks.js';
import { declaredParameters } from '../parameters/parameter.js';
import { channelOf, isEventHandler } from '../transports.js';

/** The parameter through which a handler answers by itself: `@Res()`, or a gateway's `@Ack()`. */
export interface OwnAnswer {
  readonly index: number;
  readonly decorator: 'Res' | 'Ack';
  /** Nest still sends what it returns. */
  readonly passesThrough: boolean;
}

const ANSWERING = { http: ['1', 'Res'], ws: ['13', 'Ack'] } as const;

export function ownAnswerOf(endpoint: Endpoint): OwnAnswer | undefined {
  const { type, name, transport } = endpoint;
  if (transport !== 'http' && transport !== 'ws') return undefined;
  const [kind, decorator] = ANSWERING[transport];
  const parameter = declaredParameters(endpoint, () => undefined).find(
    (each) => each.type === kind,
  );
  const passesThrough = Reflect.getMetadata(RESPONSE_PASSTHROUGH_METADATA, type, name) === true;
  return parameter && { index: parameter.index, decorator, passesThrough };
}

export function hasOtherInterceptors(surroundings: Surroundings): boolean {
  return allOf(surroundings).some(
    (each) =>
      markOf(each) === undefined &&
      typeof (each as { intercept?: unknown } | undefined)?.intercept === 'function',
  );
}

/** Of a server-sent event, Nest sends these and `data`. */
function eventFields(item: object): object {
  const { type, id, retry, comment } = item as Record<string, unknown>;
  return { type, id, retry, comment };
}

/** A gateway's `WsResponse`. */
function messageFields(item: object): object | undefined {
  const { event } = item as { event?: unknown };
  const isBare = Object.keys(item).every((key) => key === 'event' || key === 'data');
  return typeof event === 'string' && isBare ? { event } : undefined;
}

/** `undefined` for another library's transport, of which we know nothing. */
export function sendingOf(
  endpoint: Endpoint,
  surroundings: Surroundings,
  ownAnswer: OwnAnswer | undefined,
): Sending | undefined {
  const { method, transport } = endpoint;
  if (transport === 'external') return undefined;
  const metadata = (key: string): unknown =>
    transport === 'http' ? Reflect.getMetadata(key, method) : undefined;
  const isUnsent =
    (metadata(RENDER_METADATA) ?? metadata(REDIRECT_METADATA)) !== undefined ||
    [204, 205].includes(metadata(HTTP_CODE_METADATA) as number) ||
    (transport === 'http' && ownAnswer?.passesThrough === false) ||
    (transport === 'rpc' && isEventHandler(method));
  return {
    picksFields: isUnsent || ['graphql', 'grpc'].includes(channelOf(transport, method)),
    keepsClasses: hasOtherInterceptors(surroundings),
    envelopeOf: metadata(SSE_METADATA)
      ? eventFields
      : transport === 'ws'
        ? messageFields
        : undefined,
  };
}
