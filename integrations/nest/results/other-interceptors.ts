import type { NestInterceptor } from '@nestjs/common';
import { tap } from 'rxjs';
import type { ClassDescription, Validator } from '../../../lib/index.js';
import type { Sending } from '../../../lib/spi.js';
import { isClass, isObject } from '../../http/origin.js';
import { descriptionOf } from '../../http/shapes.js';
import type { Endpoint } from '../discovery/endpoints.js';

/** How deep in an envelope, such as `{ data: { items } }`, a result is looked for. */
const LEVELS = 4;

function sentKeysOf(description: ClassDescription): Set<string> {
  const keys = new Set(description.inputKeys());
  for (const { name, wireName = name, writeOnly } of description.properties) {
    if (writeOnly) keys.delete(wireName);
    else keys.add(wireName);
  }
  return keys;
}

/** A key that is not declared, on an object that has most of the declared ones. */
function strayKey(value: unknown, keys: ReadonlySet<string>, levels: number): string | undefined {
  if (!isObject(value) || levels === 0 || ArrayBuffer.isView(value)) return undefined;
  if (Array.isArray(value)) return strayKey(value[0], keys, levels - 1);
  const present = Object.keys(value).filter((key) => value[key] !== undefined);
  const shared = present.filter((key) => keys.has(key)).length;
  if (shared > 1 && 2 * shared > keys.size) return present.find((key) => !keys.has(key));
  return present.map((key) => strayKey(value[key], keys, levels - 1)).find(Boolean);
}

/**
 * A result is stripped before the interceptors see it, since they may wrap it in any way. This one
 * stands outside them all, and warns if one has put an object in its place that has more.
 */
export function interceptorWatcher(
  { type, name }: Endpoint,
  validator: Validator,
  envelopeOf: Sending['envelopeOf'],
): NestInterceptor | undefined {
  const result = descriptionOf(type, validator).method(name)?.returnValue;
  const emitted: unknown = Reflect.getMetadata('design:returntype', type.prototype as object, name);
  const shown = result?.containerElements[0]?.type ?? result?.type ?? emitted;
  if (result?.allow || !isClass(shown)) return undefined;
  const keys = sentKeysOf(descriptionOf(shown, validator));
  if (keys.size < 2) return undefined;
  let hasWarned = false;
  const look = (value: unknown): void => {
    const data = isObject(value) && envelopeOf?.(value) ? value.data : value;
    const key = hasWarned ? undefined : strayKey(data, keys, LEVELS);
    if (key === undefined) return;
    hasWarned = true;
    validator.warn({
      code: 'UNCHECKED_RESULT',
      message:
        `An interceptor has given the result of ${type.name}.${name} the key ${JSON.stringify(key)}, which ${shown.name} does not declare. ` +
        'What an interceptor adds is neither checked nor stripped: declare it, or pass it through validator.serialize.',
    });
  };
  return { intercept: (_, next) => next.handle().pipe(tap(look)) };
}
