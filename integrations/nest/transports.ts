import type { IncomingHttpHeaders } from 'node:http';
import type { ArgumentsHost } from '@nestjs/common';
import { METHOD_METADATA } from '@nestjs/common/constants.js';

/** `external` stands for any that another library builds with Nest's `ExternalContextCreator`. */
export type Transport = 'http' | 'rpc' | 'ws' | 'graphql' | 'external';

/** The form that an error must have to reach the client. */
export type Channel = Exclude<Transport, 'external'> | 'grpc';

const GRPC = 4;
const EVENT = 2;

/** What Express's and Fastify's requests have in common. */
export interface HttpRequest {
  readonly headers: IncomingHttpHeaders;
  readonly url: string;
  readonly query?: unknown;
  readonly body?: unknown;
}

// The keys of the optional packages are spelt out, so that none of them has to be loaded.
const MARKS: readonly (readonly [Transport, string])[] = [
  ['http', METHOD_METADATA],
  ['rpc', 'microservices:handler_type'],
  ['ws', 'websockets:message_mapping'],
  ['graphql', 'graphql:resolver_type'],
  ['graphql', 'graphql:resolve_property'],
  ['graphql', 'graphql:resolve_reference'],
];

/** The transports that a method is a handler of. */
export function transportsOf(method: object): Transport[] {
  const marked = MARKS.filter(([, key]) => Reflect.getMetadata(key, method) !== undefined);
  return [...new Set(marked.map(([transport]) => transport))];
}

export function channelOf(transport: Transport, method: object): Channel {
  if (transport !== 'rpc') return transport === 'external' ? 'http' : transport;
  return Reflect.getMetadata('microservices:transport', method) === GRPC ? 'grpc' : transport;
}

/** Whether a microservice drops what the method returns. */
export function isEventHandler(method: object): boolean {
  return Reflect.getMetadata('microservices:handler_type', method) === EVENT;
}

/** How gRPC hands a stream of messages to the method, if it does: as an Observable, or as the call. */
export function requestStreamOf(method: object): 'observable' | 'call' | undefined {
  const [pattern] = (Reflect.getMetadata('microservices:pattern', method) ?? []) as ({
    streaming?: unknown;
  } | null)[];
  if (pattern?.streaming === 'rx_stream') return 'observable';
  return pattern?.streaming === 'pt_stream' ? 'call' : undefined;
}

/** A filter is not told the handler, but one of gRPC's arguments is the call. */
export function isGrpcCall(host: ArgumentsHost): boolean {
  return host
    .getArgs<({ sendMetadata?: unknown } | null | undefined)[]>()
    .some((each) => typeof each?.sendMetadata === 'function');
}

interface Carrier {
  readonly headers?: IncomingHttpHeaders;
  readonly req?: Carrier;
  readonly handshake?: Carrier;
}

/** What guards put their findings on: the request, a GraphQL context, a socket or a message's context. */
export function carrierOf(transport: Transport, context: readonly unknown[]): Carrier | undefined {
  // A federation's reference resolver has no arguments before its context.
  const index =
    transport === 'graphql' ? (context.length === 3 ? 1 : 2) : transport === 'rpc' ? 1 : 0;
  return context[index] as Carrier | undefined;
}

/** From the HTTP request, the request in a GraphQL context, or a Socket.IO handshake. */
export function acceptLanguageOf(host: ArgumentsHost): string | undefined {
  const transport = host.getType<Transport>();
  if (transport === 'rpc') return undefined;
  const carrier = carrierOf(transport, host.getArgs());
  const request = transport === 'http' ? carrier : (carrier?.req ?? carrier?.handshake ?? carrier);
  return request?.headers?.['accept-language'];
}
