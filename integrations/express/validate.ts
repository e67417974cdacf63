import type { Request, RequestHandler } from 'express';
import { CrossParameter, NotNull, Params, Returns, type AnyRule } from '../../lib/index.js';
import { createHandler } from '../../lib/spi.js';
import { inputOf } from '../http/request-parts.js';
import { descriptionOf } from '../http/shapes.js';
import { checkResponse } from './check-response.js';
import { markAsValidator, watchedRouteOf } from './leave-route.js';
import { decorate, named, rulesOf, type Bound, type PartRules } from './part-rules.js';
import { isPartName, PARTS, sentPart, storeParts } from './request.js';
import { checkOptionNames, route, ROUTE_OPTIONS, SENDING, type RouteOptions } from './route.js';
import { passagesOf } from './state.js';

/** The options of `validate`. */
export interface RequestRules<Path, Query, Body> extends RouteOptions {
  readonly params?: Path;
  readonly query?: Query;
  readonly body?: Body;
  readonly headers?: PartRules;
  readonly cookies?: PartRules;
  /** Cross-parameter constraints. Their arguments are the bound parts, in the order written here. */
  readonly crossParameter?: AnyRule | readonly AnyRule[];
  /** Checks the data that the route sends with a 2xx status. */
  readonly response?: PartRules;
}

/**
 * Middleware that sends an error response for a bad request, and otherwise puts the converted
 * values in `req`.
 *
 * @example
 * ```ts
 * app.post('/notes', validate({ body: Note }), (req, res) => res.json(req.body.text));
 * ```
 */
export function validate<
  const Path extends PartRules = PartRules,
  const Query extends PartRules = PartRules,
  const Body extends PartRules = PartRules,
>(
  options: RequestRules<Path, Query, Body>,
): RequestHandler<
  Bound<Path, Request['params'], never>,
  unknown,
  Bound<Body, unknown>,
  Bound<Query, Request['query']>
> {
  checkOptionNames('validate', options, [
    ...Object.keys(PARTS),
    'crossParameter',
    'response',
    ...ROUTE_OPTIONS,
  ]);
  const { crossParameter = [], response, validator, groups, responses } = options;
  // A part that is `undefined` is refused, since it may be a class whose module has not loaded.
  const names = Object.keys(options).filter(isPartName);
  const type = named(
    'Route',
    class {
      validate(): void {}
    },
  );
  decorate(type.prototype, 'validate', [
    Params(
      Object.fromEntries(names.map((name) => [name, rulesOf(name, options[name] as PartRules)])),
    ),
    CrossParameter(...[crossParameter].flat()),
    Returns(...(response === undefined ? [] : responseRules(response))),
  ]);
  const places = names.map((name) => ({ in: PARTS[name] }));
  const partialPart = names.includes('body') ? 'body' : 'query';
  const middleware = route(
    {
      receiver: null,
      places,
      prepare(bodyIsForm) {
        const inputs = places.map((place) => ({
          ...inputOf(place, bodyIsForm, options),
          partial: place.in === partialPart && options.partial,
        }));
        return createHandler(type, 'validate', {
          validator,
          groups,
          inputs,
          responses,
          always: true,
          sending: SENDING,
          isEarly: true,
        });
      },
      shapeOf: (index, active) =>
        descriptionOf(type, active).method('validate')?.parameters[index] ?? {},
      answer: response && { collects: false },
      read: (req) => names.map((name) => sentPart(req, name)),
      accept(accepted, req, res, next) {
        const { sent, args } = accepted;
        const parts = names.map((name, index) => ({ name, sent: sent[index], bound: args[index] }));
        const undo = storeParts(req, parts);
        if (response !== undefined || responses === 'strip')
          undo.push(checkResponse(accepted, res, response !== undefined));
        const passage = { parts, undo, route: watchedRouteOf(req, middleware) };
        passagesOf(req).push(passage);
        next();
      },
    },
    options,
  );
  markAsValidator(middleware);
  return middleware as never;
}

function responseRules(response: PartRules): readonly AnyRule[] {
  return Array.isArray(response)
    ? rulesOf('response', response)
    : [NotNull(), ...rulesOf('response', response)];
}
