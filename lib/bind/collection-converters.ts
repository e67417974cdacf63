import type { Program } from '../engine/compile/code.js';
import { ORDINARY_LENGTH } from '../engine/run/extraction.js';
import { isMap, isPlainObject, isSet, setOwn } from '../report/values.js';
import { isBlank, unchanged, type Converter } from './scalars.js';
import { nestKeys, textItems } from './text-keys.js';

function convertItems(items: readonly unknown[], item: Converter, depth: number): unknown[] {
  const convert = (each: unknown): unknown => (each === undefined ? each : item(each, depth));
  if (items.length <= ORDINARY_LENGTH) return Array.from(items, convert);
  // It may be sparse, and must stay so.
  const converted: unknown[] = [];
  converted.length = items.length;
  for (const index of Object.keys(items).map(Number))
    if (index >= 0) converted[index] = convert(items[index]);
  return converted;
}

export function jsonList(item: Converter | undefined, program: Program | undefined): Converter {
  const general: Converter = (input, depth) =>
    Array.isArray(input) ? convertItems(input, item ?? unchanged, depth) : input;
  if (program === undefined) return general;
  const { js } = program;
  return program.run(js`function bindList(input, depth) {
    if (!Array.isArray(input) || input.length > ${ORDINARY_LENGTH}) return ${general}(input, depth);
    const items = new Array(input.length);
    for (let index = 0; index < items.length; index++) {
      const item = input[index];
      items[index] = ${item === undefined ? js`item` : js`item === undefined ? item : ${item}(item, depth)`};
    }
    return items;
  }`);
}

export function textList(item: Converter | undefined, dropsBlank: boolean): Converter {
  return (input, depth) => {
    if (input === null || isSet(input)) return input;
    const items = textItems(input).filter((each) => !(dropsBlank && isBlank(each)));
    return convertItems(items, item ?? unchanged, depth);
  };
}

export function setOf(list: Converter): Converter {
  return (input, depth) => {
    const items = list(isSet(input) ? [...input] : input, depth);
    // Holes add nothing to a Set but one `undefined`.
    return Array.isArray(items)
      ? new Set(items.length > ORDINARY_LENGTH ? Object.values(items) : items)
      : items;
  };
}

export interface EntryConverters {
  readonly isMap: boolean;
  readonly isText: boolean;
  readonly dropsBlank: boolean;
  readonly key: Converter | undefined;
  readonly value: Converter | undefined;
}

/** A Map or a record, from a plain object or a Map. */
export function entriesOf({
  isMap: wantsMap,
  isText,
  dropsBlank,
  key = unchanged,
  value = unchanged,
}: EntryConverters): Converter {
  return (input, depth) => {
    let sent: [unknown, unknown][];
    if (isMap(input)) sent = [...input];
    else if (isPlainObject(input)) sent = Object.entries(isText ? nestKeys(input) : input);
    else return input;
    const entries = sent
      .filter(([, each]) => !(dropsBlank && isBlank(each)))
      .map(([name, each]) => [name, each === undefined ? each : value(each, depth)] as const);
    if (wantsMap || isMap(input))
      return new Map(entries.map(([name, each]) => [key(name, depth) ?? name, each]));
    const record = {};
    for (const [name, each] of entries) setOwn(record, name as string, each);
    return record;
  };
}
