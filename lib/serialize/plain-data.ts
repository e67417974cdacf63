import type { Converter } from '../bind/converter.js';
import { elementsOf } from '../engine/run/extraction.js';
import type { Limits } from '../engine/run/settings.js';
import {
  hasToJson,
  isDate,
  isIterable,
  isMap,
  isObject,
  isPlainObject,
  isPromise,
  setOwn,
  textOf,
} from '../report/values.js';
import { Promised } from './arrival.js';
import { refusingCycles, tooDeep } from './nesting.js';

/** A Map's key as binding reads it. */
function keyText(key: unknown): string {
  return isDate(key) ? (key.toJSON() ?? textOf(key)) : textOf(key);
}

export function recordOf(
  container: object,
  depth: number,
  holder: unknown,
  item: Converter,
): object {
  const record = {};
  for (const [key, value] of isMap(container) ? container : Object.entries(container))
    if (value !== undefined) setOwn(record, keyText(key), item(value, depth, holder));
  return record;
}

export interface PlainDataSteps {
  readonly label: string;
  readonly limits: Limits;
  /** Gives the converter for an object that has a declared form, if it has one. */
  readonly classOf: (value: object) => Converter | undefined;
  /** Hears of an object that has none, and is about to be sent whole. */
  readonly onUndeclared: (value: object) => void;
  /** Converts what a promise gives. */
  readonly settled: Converter;
}

/** Converts a value by what it turns out to be. */
export function plainData(steps: PlainDataSteps): Converter {
  const { label, limits, classOf, onUndeclared, settled } = steps;
  const contents = refusingCycles(label, (container, depth, holder) => {
    if (depth >= limits.depth) throw tooDeep(limits.depth);
    if (isMap(container) || !isIterable(container))
      return recordOf(container as object, depth + 1, holder, convert);
    return elementsOf(container, limits).values.map((item) => convert(item, depth + 1, holder));
  });
  const convert: Converter = (value, depth, holder) => {
    if (typeof value === 'bigint') return String(value);
    if (!isObject(value) || isDate(value) || ArrayBuffer.isView(value)) return value;
    if (isPromise(value))
      return new Promised(label, value, (later) =>
        later === undefined ? later : settled(later, depth, holder),
      );
    const declared = classOf(value);
    if (declared !== undefined) return declared(value, depth, holder);
    if (isIterable(value)) return contents(value, depth, holder);
    // An id or a decimal, which has no properties to give away.
    if (hasToJson(value) && !isObject(value.toJSON())) return value;
    onUndeclared(value);
    return isPlainObject(value) ? contents(value, depth, holder) : value;
  };
  return convert;
}
