import { Body, Headers, Param, Query, Req } from '@nestjs/common';
import { CUSTOM_ROUTE_ARGS_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import type { Class, ExecutableDescription, ParameterInput } from '../../lib/index.js';
import { inputOf, type Place, type ReadOptions, type RequestPart } from '../http/request-parts.js';
import { unsupportedNest } from './instances.js';
import type { Transport } from './transports.js';

/** What a parameter decorator has recorded, under the key `kind:index`. */
interface Recorded {
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: readonly unknown[];
  readonly schema?: unknown;
}

/** A decorated parameter of a handler. */
export interface Parameter {
  readonly index: number;
  /** `undefined` for what the client does not send as such: the request, a file, a custom value. */
  readonly place: Place | undefined;
  readonly isCustom: boolean;
  readonly type: unknown;
  readonly pipes: readonly unknown[];
  readonly hasSchema: boolean;
}

const REQUEST = '0';
const PAYLOAD = '3';
const HTTP_PARTS: Partial<Record<string, RequestPart>> = {
  [PAYLOAD]: 'body',
  4: 'query',
  5: 'path',
  6: 'header',
  14: 'cookie',
  15: 'cookie',
};

/** Where the payload goes in a handler that has no parameter decorators. */
const PAYLOAD_INDEX: Partial<Record<Transport, number>> = { rpc: 0, ws: 1 };
const APPENDED = Symbol.for('validate-on-call.request-parameter');
const SCALARS: readonly unknown[] = [String, Number, Boolean, BigInt, Date];

function recordsOf(type: Class, name: string): Record<string, Recorded> | undefined {
  return Reflect.getMetadata(ROUTE_ARGS_METADATA, type, name) as Record<string, Recorded>;
}

function typesOf(type: Class, name: string): unknown[] {
  const prototype = type.prototype as Record<string, () => void>;
  const emitted = Reflect.getMetadata('design:paramtypes', prototype, name) as
    unknown[] | undefined;
  return emitted ?? Array.from({ length: prototype[name]?.length ?? 0 });
}

export function parametersOf(type: Class, name: string, transport: Transport): Parameter[] {
  const types = typesOf(type, name);
  const index = PAYLOAD_INDEX[transport] ?? Infinity;
  const records: Record<string, Recorded> =
    recordsOf(type, name) ?? (index < types.length ? { [PAYLOAD]: { index } } : {});
  return Object.entries(records).map(([id, { index, data, pipes = [], schema }]) => {
    const [kind = ''] = id.split(':');
    const part = transport === 'http' || kind === PAYLOAD ? HTTP_PARTS[kind] : undefined;
    const key = typeof data === 'string' && data !== '' ? data : undefined;
    const isCustom = kind.includes(CUSTOM_ROUTE_ARGS_METADATA);
    const place = part && { in: part, key };
    return { index, place, isCustom, type: types[index], pipes, hasSchema: schema !== undefined };
  });
}

/** The class that has declared a handler's parameters. */
function declarerOf(type: Class, name: string): Class {
  if (Reflect.hasOwnMetadata(ROUTE_ARGS_METADATA, type, name)) return type;
  const parent = Object.getPrototypeOf(type) as Class;
  return recordsOf(type, name) === undefined ? type : declarerOf(parent, name);
}

/**
 * Has Nest pass the request after a handler's own arguments, and returns its index. No pipe runs
 * on it, and it costs far less than an interceptor would.
 */
export function appendRequest(type: Class, name: string): number {
  const records = Object.entries(recordsOf(type, name) ?? {});
  const own = records.filter(([, { data }]) => data !== APPENDED);
  const declarer = declarerOf(type, name);
  const indexFor = (holder: Class): number =>
    Math.max(typesOf(holder, name).length, ...own.map(([, each]) => each.index + 1));
  const index = indexFor(type);
  const id = `${REQUEST}:${index}`;
  // Swagger ignores the records that a class shares with its parent.
  const holder = indexFor(declarer) === index ? declarer : type;
  const kept = own.map(([key, each]) => [key, holder === declarer ? each : { ...each }] as const);
  const appended = { ...Object.fromEntries(kept), [id]: { index, data: APPENDED, pipes: [] } };
  Reflect.defineMetadata(ROUTE_ARGS_METADATA, appended, holder, name);
  return index;
}

/** Throws unless Nest's decorators record parameters in the way that is read and written here. */
export function checkRecordFormat(): void {
  class Probe {}
  const decorators = [Req(), Body(), Query(), Param(), Headers()];
  decorators.forEach((decorate, index) => decorate(Probe.prototype, 'handle', index));
  const parts = parametersOf(Probe, 'handle', 'http').map(({ place }) => place?.in ?? 'request');
  const hasRequest = `${REQUEST}:0` in (recordsOf(Probe, 'handle') ?? {});
  if (hasRequest && parts.join() === 'request,body,query,path,header') return;
  throw unsupportedNest('the known format of parameter metadata');
}

function hasRules({ index }: Parameter, method: ExecutableDescription | null): boolean {
  const described = method?.parameters[index];
  if (described === undefined) return false;
  return described.hasConstraints || described.cascaded || described.containerElements.length > 0;
}

/** Whether a parameter that has no rules is ours to convert by its type. */
function isBoundByType(
  { place, type, pipes, hasSchema }: Parameter,
  transport: Transport,
): boolean {
  if (place === undefined || hasSchema) return false;
  const isVague = type === undefined || type === Object;
  if (transport === 'graphql') return !isVague && !SCALARS.includes(type);
  if (place.in === 'header' || place.in === 'cookie') {
    if (isVague && place.key === undefined) return false;
  }
  if (pipes.length === 0) return true;
  // A pipe on one text value may have turned it into anything, such as an entity.
  const isOneText = place.in !== 'body' && place.key !== undefined;
  return isOneText ? SCALARS.includes(type) : !isVague;
}

/** How an argument is read; `undefined` if it is checked as it comes. */
export function inputFor(
  parameter: Parameter,
  method: ExecutableDescription | null,
  transport: Transport,
  bodyIsForm: boolean,
  options: ReadOptions,
): ParameterInput | undefined {
  const { place, isCustom } = parameter;
  if (!hasRules(parameter, method) && !isBoundByType(parameter, transport)) return undefined;
  if (place === undefined) return isCustom ? { source: 'text', unknownKeys: 'keep' } : undefined;
  const input = inputOf(place, bodyIsForm, options);
  // The GraphQL schema has settled which fields there are, and which may be left out.
  return transport === 'graphql' ? { ...input, required: false, unknownKeys: 'keep' } : input;
}
