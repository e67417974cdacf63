import { Body, Headers, Param, Query } from '@nestjs/common';
import { CUSTOM_ROUTE_ARGS_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import type { Place, RequestPart } from '../../http/request-parts.js';
import type { Endpoint } from '../discovery/endpoints.js';
import type { NestParameter } from '../internals/context-creators.js';
import { unsupportedNest } from '../internals/patch.js';
import type { Transport } from '../transports.js';

/** What a parameter decorator has recorded. */
type Recorded = Omit<NestParameter, 'extractValue' | 'pipes'> & {
  readonly pipes?: readonly unknown[];
};

/** A decorated parameter of a handler. */
export interface Parameter {
  readonly index: number;
  /** `undefined` for what the client does not send as such: the request, a file, a custom value. */
  readonly place: Place | undefined;
  readonly isCustom: boolean;
  /** It has `UploadedFile` or `UploadedFiles`. */
  readonly isFile: boolean;
  readonly isOneFile?: boolean;
  readonly type: unknown;
  readonly pipes: readonly unknown[];
  readonly hasSchema: boolean;
}

const PAYLOAD = 3;
const FILES = ['8', '9'];
const MESSAGE_PARTS: Partial<Record<string, RequestPart>> = { [PAYLOAD]: 'body' };
/** Nest tells the pipes of any handler that these numbers mean these parts. */
const PIPED_PARTS = { ...MESSAGE_PARTS, 4: 'query', 5: 'path' } as const;
const PARTS: Record<Transport, typeof MESSAGE_PARTS> = {
  http: { ...PIPED_PARTS, 6: 'header', 14: 'cookie', 15: 'cookie' },
  external: PIPED_PARTS,
  rpc: MESSAGE_PARTS,
  ws: MESSAGE_PARTS,
  graphql: MESSAGE_PARTS,
};

/** Where the payload goes in a handler that has no parameter decorators. */
const PAYLOAD_INDEX: Partial<Record<Transport, number>> = { rpc: 0, ws: 1 };

export function isVague(type: unknown): boolean {
  return type === undefined || type === Object;
}

/** The emitted types. Those of an overridden method stand in where the override names none. */
function typesOf({ type, name }: Endpoint): unknown[] | undefined {
  let types: unknown[] | undefined;
  const own = type.prototype as object;
  // A mixin helper copies methods and `constructor`, and leaves their metadata behind.
  const holders = [own, own.constructor.prototype as object];
  for (let level = Reflect.getPrototypeOf(own); level; level = Reflect.getPrototypeOf(level))
    holders.push(level);
  for (const holder of holders) {
    const emitted = Reflect.getOwnMetadata('design:paramtypes', holder, name) as typeof types;
    if (emitted === undefined) continue;
    types ??= [];
    for (const [index, each] of emitted.entries()) if (isVague(types[index])) types[index] = each;
  }
  return types;
}

/** Reads the decorators, for a handler that Nest has not assembled yet. */
export function declaredParameters(
  { type, name, transport }: Pick<Endpoint, 'type' | 'name' | 'transport'>,
  instanceOf: (pipe: unknown) => unknown,
): Recorded[] {
  const records = [type, (type.prototype as object).constructor]
    .map((holder): unknown => Reflect.getMetadata(ROUTE_ARGS_METADATA, holder, name))
    .find((found) => found !== undefined) as Record<string, Recorded> | undefined;
  const index = PAYLOAD_INDEX[transport];
  if (records === undefined) return index === undefined ? [] : [{ index, type: PAYLOAD }];
  return Object.entries(records).map(([id, record]) => ({
    ...record,
    type: id.split(':')[0] as string,
    pipes: record.pipes?.map(instanceOf) ?? [],
  }));
}

export function parametersOf(endpoint: Endpoint, records: readonly Recorded[]): Parameter[] {
  const { type, name, method, transport } = endpoint;
  const types = typesOf(endpoint);
  const isUndecorated = !Reflect.hasMetadata(ROUTE_ARGS_METADATA, type, name);
  // Nest passes a payload whether or not the method takes one.
  const count =
    types?.length ?? (isUndecorated && transport in PAYLOAD_INDEX ? method.length : Infinity);
  return records
    .filter(({ index }) => index < count)
    .map(({ index, type: kind, data, pipes = [], schema }) => {
      const part = PARTS[transport][kind];
      const key = typeof data === 'string' && data !== '' ? data : undefined;
      const isCustom = String(kind).includes(CUSTOM_ROUTE_ARGS_METADATA);
      const place = part && { in: part, key };
      return {
        index,
        place,
        isCustom,
        isFile: transport === 'http' && FILES.includes(String(kind)),
        isOneFile: String(kind) === FILES[0],
        type: types?.[index],
        pipes,
        hasSchema: schema !== undefined,
      };
    })
    .filter(
      ({ place, isCustom, isFile, pipes }) =>
        place || isCustom || isFile || pipes[0] || transport === 'external',
    )
    .sort((one, other) => one.index - other.index);
}

/** Throws unless Nest's decorators number the parts of a request as they are read here. */
export function checkRecordFormat(): void {
  class Probe {}
  const decorators = [Body(), Query(), Param(), Headers()];
  decorators.forEach((decorate, index) => decorate(Probe.prototype, 'handle', index));
  const records = declaredParameters({ type: Probe, name: 'handle', transport: 'http' }, String);
  if (records.map(({ type }) => PARTS.http[type]).join() === 'body,query,path,header') return;
  throw unsupportedNest('the known format of parameter metadata');
}
