import { ORDINARY_LENGTH } from '../engine/run/extraction.js';
import { isMap, isPlainObject, isSet, setOwn } from '../report/values.js';
import { callCode, conversionCode, unchanged, withInline, type Converter } from './converter.js';
import { isBlank } from './scalars.js';
import { nestKeys, textItems, type ListForm } from './text-keys.js';

function convertItems(
  items: readonly unknown[],
  item: Converter,
  depth: number,
  holder: unknown,
): unknown[] {
  const convert = (each: unknown): unknown =>
    each === undefined ? each : item(each, depth, holder);
  if (items.length <= ORDINARY_LENGTH) return Array.from(items, convert);
  // It may be sparse, and must stay so.
  const converted: unknown[] = [];
  converted.length = items.length;
  for (const index of Object.keys(items).map(Number))
    if (index >= 0) converted[index] = convert(items[index]);
  return converted;
}

export function jsonList(item: Converter | undefined): Converter {
  const convert: Converter = (input, depth, holder) =>
    Array.isArray(input) ? convertItems(input, item ?? unchanged, depth, holder) : input;
  return withInline(convert, (program, value, site) => {
    const [items, index, each] = program.variables('items', 'index', 'item');
    return program.js`if (Array.isArray(${value}) && ${value}.length <= ${ORDINARY_LENGTH}) {
      const ${items} = new Array(${value}.length);
      for (let ${index} = 0; ${index} < ${items}.length; ${index}++) {
        let ${each} = ${value}[${index}];
        ${conversionCode(program, item, each, site)}
        ${items}[${index}] = ${each};
      }
      ${value} = ${items};
    } else if (${value} !== undefined) ${callCode(program, convert, value, site)}`;
  });
}

/** Converts each item of a list in the way of its position. */
export function tupleOf(items: readonly (Converter | undefined)[]): Converter {
  return (input, depth, holder) =>
    Array.isArray(input) && input.length === items.length
      ? items.map((convert, index): unknown => {
          const item: unknown = input[index];
          return item === undefined || convert === undefined ? item : convert(item, depth, holder);
        })
      : input;
}

/** Gathers the items of a list from text, and hands them to `list`. */
export function textList(list: Converter, form: ListForm): Converter {
  const itemsOf = (input: unknown): unknown =>
    input === undefined || input === null || isSet(input) ? input : textItems(input, form);
  return withInline(
    (input, depth, holder) => list(itemsOf(input), depth, holder),
    (program, value, site) => program.js`${value} = ${itemsOf}(${value});
      ${conversionCode(program, list, value, site)}`,
  );
}

export function setOf(list: Converter): Converter {
  return (input, depth, holder) => {
    const items = list(isSet(input) ? [...input] : input, depth, holder);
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
export function entriesOf(converters: EntryConverters): Converter {
  const { isMap: wantsMap, isText, dropsBlank, key = unchanged, value = unchanged } = converters;
  return (input, depth, holder) => {
    let sent: [unknown, unknown][];
    if (isMap(input)) sent = [...input];
    else if (isPlainObject(input)) sent = Object.entries(isText ? nestKeys(input) : input);
    else return input;
    const entries = sent
      .filter(([, each]) => !(dropsBlank && isBlank(each)))
      .map(
        ([name, each]) => [name, each === undefined ? each : value(each, depth, holder)] as const,
      );
    if (wantsMap || isMap(input))
      return new Map(entries.map(([name, each]) => [key(name, depth, holder) ?? name, each]));
    const record = {};
    for (const [name, each] of entries) setOwn(record, name as string, each);
    return record;
  };
}
