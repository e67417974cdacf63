import { ORDINARY_LENGTH } from '../engine/run/extraction.js';
import { isMap, isPlainObject, isSet, setOwn } from '../report/values.js';
import { conversionCode, unchanged, withInline, type Converter } from './converter.js';
import { isBlank } from './scalars.js';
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

export function jsonList(item: Converter | undefined): Converter {
  const convert: Converter = (input, depth) =>
    Array.isArray(input) ? convertItems(input, item ?? unchanged, depth) : input;
  return withInline(convert, (program, value, depth) => {
    const [items, index, each] = program.variables('items', 'index', 'item');
    return program.js`if (Array.isArray(${value}) && ${value}.length <= ${ORDINARY_LENGTH}) {
      const ${items} = new Array(${value}.length);
      for (let ${index} = 0; ${index} < ${items}.length; ${index}++) {
        let ${each} = ${value}[${index}];
        ${conversionCode(program, item, each, depth)}
        ${items}[${index}] = ${each};
      }
      ${value} = ${items};
    } else if (${value} !== undefined) ${value} = ${convert}(${value}, ${depth});`;
  });
}

export function textList(item: Converter | undefined, dropsBlank: boolean): Converter {
  const list = jsonList(item);
  const itemsOf = (input: unknown): unknown =>
    input === undefined || input === null || isSet(input) ? input : textItems(input, dropsBlank);
  return withInline(
    (input, depth) => list(itemsOf(input), depth),
    (program, value, depth) => program.js`${value} = ${itemsOf}(${value});
      ${conversionCode(program, list, value, depth)}`,
  );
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
