import type { Request, RequestHandler, Response } from 'express';
import type { Class, ParameterDescription, Validator } from '../../lib/index.js';
import { createHandler } from '../../lib/spi.js';
import { constructorOf, boundKeysOf } from '../http/origin.js';
import { inputOf, type Place } from '../http/request-parts.js';
import { descriptionOf, isStructured } from '../http/shapes.js';
import { sharedKeyTest, type KeyReader } from '../http/shared-keys.js';
import { markAsDeclared } from './check-response.js';
import { isPartName, PARTS, sentPart } from './request.js';
import { checkOptionNames, route, ROUTE_OPTIONS, type RouteOptions } from './route.js';
import type { PartName } from './state.js';

/** Where an argument comes from: a part, a key of one, or a function whose result is not converted. */
export type ArgumentSource =
  PartName | `${PartName}.${string}` | ((req: Request, res: Response) => unknown);

/** The options of `handle`. */
export interface HandleOptions extends RouteOptions {
  /** Default: 200, or 204 if the method returns nothing. */
  readonly successStatus?: number | undefined;
}

type MethodName<Service> = {
  [Name in keyof Service & string]: Service[Name] extends (...args: never[]) => unknown
    ? Name
    : never;
}[keyof Service & string];

interface Source {
  readonly place: Place | undefined;
  readonly read: (req: Request, res: Response) => unknown;
}

function sourceOf(source: ArgumentSource): Source {
  if (typeof source === 'function') return { place: undefined, read: source };
  const [, name = '', key] = /^([^.]*)(?:\.(.+))?$/.exec(source) ?? [];
  if (isPartName(name))
    return { place: { in: PARTS[name], key }, read: (req) => sentPart(req, name) };
  throw new TypeError(
    `handle: ${source} is no part of a request. Start with ${Object.keys(PARTS).join(', ')}.`,
  );
}

function parameterOf(
  service: object,
  method: string,
  index: number,
  validator: Validator,
): ParameterDescription | undefined {
  return descriptionOf(constructorOf(service) as Class, validator).method(method)?.parameters[
    index
  ];
}

function emittedType(service: object, method: string, index: number): unknown {
  const { getMetadata } = Reflect as {
    getMetadata?: (...args: unknown[]) => unknown[] | undefined;
  };
  return getMetadata?.('design:paramtypes', service, method)?.[index];
}

function keyReaders(
  service: object,
  method: string,
  places: readonly (Place | undefined)[],
  given: Validator | undefined,
): KeyReader[] {
  const { validator } = createHandler(service, method, {
    validator: given,
    inputs: [],
    isEarly: true,
  });
  return places.map((place, index) => {
    const parameter = parameterOf(service, method, index, validator);
    const keys = boundKeysOf(parameter?.type ?? emittedType(service, method, index), validator);
    return { place, keys, isTyped: isStructured(parameter) || keys !== undefined };
  });
}

/**
 * A route handler that calls a method with bound request parts, and sends its result as JSON.
 *
 * @example
 * ```ts
 * app.patch('/notes/:id', handle(notes, 'change', ['params.id', 'body']));
 * ```
 */
export function handle<Service extends object>(
  service: Service,
  method: MethodName<Service>,
  sources: readonly ArgumentSource[] = [],
  options: HandleOptions = {},
): RequestHandler {
  checkOptionNames('handle', options, ['successStatus', ...ROUTE_OPTIONS]);
  const { validator, groups, responses, successStatus } = options;
  const resolved = sources.map(sourceOf);
  const places = resolved.map(({ place }) => place);
  return route(
    {
      receiver: service,
      places,
      prepare(bodyIsForm) {
        const readers = keyReaders(service, method, places, validator);
        const inputs = readers.map((reader) => {
          const { place } = reader;
          const isSharedKey = sharedKeyTest(reader, readers);
          return place && { ...inputOf(place, bodyIsForm, options), key: place.key, isSharedKey };
        });
        return createHandler(service, method, {
          validator,
          groups,
          inputs,
          responses,
          sending: {},
          isEarly: true,
        });
      },
      shapeOf: (index, active) =>
        parameterOf(service, method, index, active) ?? {
          type: emittedType(service, method, index),
        },
      answer: { collects: true, status: successStatus },
      read: (req, res) => resolved.map(({ read }) => read(req, res)),
      accept({ handler, args, call, fail }, _, res) {
        const answer = async (): Promise<void> => {
          const result = await collected(await handler.invoke(service, args, call));
          if (res.headersSent) return;
          markAsDeclared(res);
          if (result === undefined) res.status(successStatus ?? 204).end();
          else res.status(successStatus ?? res.statusCode).json(result);
        };
        answer().catch(fail);
      },
    },
    options,
  );
}

/** The items of an async iterator or an Observable as a list, since JSON has no streams. */
async function collected(result: unknown): Promise<unknown> {
  if (typeof result !== 'object' || result === null) return result;
  const items: unknown[] = [];
  if (Symbol.asyncIterator in result) {
    for await (const item of result as AsyncIterable<unknown>) items.push(item);
  } else if ('subscribe' in result && 'forEach' in result && typeof result.forEach === 'function') {
    await (result as { forEach(next: (item: unknown) => void): Promise<void> }).forEach((item) =>
      items.push(item),
    );
  } else return result;
  return items;
}
