import { choosing } from '../bind/conversion-call.js';
import type { RunOptions } from '../engine/run/settings.js';
import { isStream, mappedStream } from '../engine/streams.js';
import { ValidationError } from '../report/errors.js';
import { isObject, isPlainObject, isThenable, setOwn } from '../report/values.js';

// Serializes what is not there yet: the content of a promise or a stream, and promises in properties.

/** Serializes a value that is there. Where a property holds a promise, it leaves a `Promised`. */
export type SerializeFunction = (value: unknown, options: RunOptions | undefined) => unknown;

/** On the prototype of serialized data that has kept its class. */
export const STRIPPED = Symbol.for('validate-on-call.stripped');

let placeholders = 0;

/** Stands in serialized data for the content of a promise. */
export class Promised {
  constructor(
    readonly label: string,
    readonly promise: Promise<unknown>,
    readonly serialize: (value: unknown) => unknown,
  ) {
    placeholders++;
  }
}

/** The places in serialized data that may hold a placeholder. */
function* slotsOf(data: unknown): Generator<[Record<string, unknown>, string]> {
  if (!Array.isArray(data) && !isPlainObject(data) && !(isObject(data) && STRIPPED in data)) return;
  for (const key of Object.keys(data)) yield [data as Record<string, unknown>, key];
}

function firstPromised(data: unknown): Promised | undefined {
  if (data instanceof Promised) return data;
  for (const [holder, key] of slotsOf(data)) {
    const found = firstPromised(holder[key]);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** One after another, so that a cycle reaches the depth limit before it spreads. */
async function settled(data: unknown, options: RunOptions | undefined): Promise<unknown> {
  if (data instanceof Promised) {
    const value = await data.promise;
    return settled(
      choosing(options, () => data.serialize(value)),
      options,
    );
  }
  for (const [holder, key] of slotsOf(data)) {
    if (!isObject(holder[key])) continue;
    const value = await settled(holder[key], options);
    if (value === undefined && !Array.isArray(holder)) delete holder[key];
    else setOwn(holder, key, value);
  }
  return data;
}

/** If `mayWait`, a promise in a property makes the result a promise. Otherwise it is an error. */
export function serializeOnArrival(
  serialize: SerializeFunction,
  value: unknown,
  options: RunOptions | undefined,
  mayWait: boolean,
): unknown {
  if (isThenable(value) || isStream(value)) return serializeLater(serialize, value, options);
  const before = placeholders;
  const data = serialize(value, options);
  const promised = placeholders === before ? undefined : firstPromised(data);
  if (promised === undefined) return data;
  if (mayWait) return settled(data, options);
  const text = `${promised.label} holds a promise. To have it awaited, pass serialize a promise of the whole value.`;
  throw new ValidationError('ASYNC_IN_SYNC_CALL', text);
}

function serializeLater(
  serialize: SerializeFunction,
  pending: unknown,
  options: RunOptions | undefined,
): unknown {
  const next = (value: unknown): unknown => serializeOnArrival(serialize, value, options, true);
  if (isThenable(pending)) return pending.then(next);
  return mappedStream(pending, (sent) => {
    const item = next(sent);
    return isThenable(item) ? Promise.resolve(item).then((later) => ({ item: later })) : { item };
  });
}
