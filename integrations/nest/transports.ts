import type { IncomingHttpHeaders } from 'node:http';
import type { ArgumentsHost } from '@nestjs/common';
import { METHOD_METADATA } from '@nestjs/common/constants.js';

export type Transport = 'http' | 'rpc' | 'ws' | 'graphql';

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

export function isHttpRequest(value: unknown): value is HttpRequest {
  const { headers, url } = (value ?? {}) as Partial<HttpRequest>;
  return typeof url === 'string' && typeof headers === 'object';
}

interface Carrier {
  readonly headers?: IncomingHttpHeaders;
  readonly req?: Carrier;
  readonly handshake?: Carrier;
}

/** From the HTTP request, the request in a GraphQL context, or a Socket.IO handshake. */
export function acceptLanguageOf(host: ArgumentsHost): string | undefined {
  const transport = host.getType<Transport>();
  if (transport === 'rpc') return undefined;
  const carrier = host.getArgByIndex<Carrier | undefined>(transport === 'graphql' ? 2 : 0);
  const request = transport === 'http' ? carrier : (carrier?.req ?? carrier?.handshake ?? carrier);
  return request?.headers?.['accept-language'];
}
