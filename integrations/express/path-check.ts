import type { Request } from 'express';
import type { ElementDescription, Validator } from '../../lib/index.js';
import { inputKeysOf } from '../http/origin.js';
import { warnOfPathKeys } from '../http/path-keys.js';
import type { Place } from '../http/request-parts.js';
import { routeNameOf } from './route-name.js';

export interface Arguments {
  readonly places: readonly (Place | undefined)[];
  /** The rules of an argument, or at least its class. */
  readonly shapeOf: (index: number, validator: Validator) => Partial<ElementDescription>;
}

/** Express tells a middleware its path only with a request, so each route is looked at on its first. */
export function pathCheck(
  { places, shapeOf }: Arguments,
  middleware: () => object,
): ((req: Request, sent: readonly unknown[], validator: Validator) => void) | undefined {
  const index = places.findIndex((place) => place?.in === 'path');
  if (index === -1) return undefined;
  const seen = new WeakSet<object>();
  return (req, sent, validator) => {
    const route = (req.route ?? seen) as { path?: unknown; stack?: { handle: unknown }[] };
    if (seen.has(route)) return;
    seen.add(route);
    const keys = places.flatMap((place, at) =>
      place?.in === 'path'
        ? (place.key ?? inputKeysOf(shapeOf(at, validator).type, validator) ?? [])
        : [],
    );
    const given = Object.keys(sent[index] ?? {});
    const paths = [route.path].flat().map(String);
    if (route.stack?.some(({ handle }) => handle === middleware()))
      warnOfPathKeys(validator, routeNameOf(req), keys, paths, given);
    // The path of `use` is not known, and a key of it may be optional.
    else if (given.some((key) => !keys.includes(key)))
      warnOfPathKeys(validator, 'A middleware', keys, [], given);
  };
}
