import { isPlainObject } from '../report/values.js';
import { isBlank } from './scalars.js';

type Entries = Record<string, unknown>;

const BRACKETED = /^[^[\]]+(?:\[[^[\]]*\]){1,32}$/;
const CLOSING_BRACKET = 93;
const INDEX = /^\d{1,15}$/;

/** Nests keys such as `ids[]`, `ids[0]` and `filter[name]`, which simple parsers leave flat. */
export function nestKeys(input: Entries): Entries {
  const keys = Object.keys(input);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    if (key.length > 0 && key.charCodeAt(key.length - 1) === CLOSING_BRACKET)
      return nested(input, keys);
  }
  return input;
}

function nested(input: Entries, keys: readonly string[]): Entries {
  const made = new Set<unknown>();
  const branch = (): Entries => {
    const entries = Object.create(null) as Entries;
    made.add(entries);
    return entries;
  };
  const root = branch();
  // Flat keys go first, so that `ids=1&ids[]=2` keeps its order.
  for (const key of keys) if (!BRACKETED.test(key)) root[key] = input[key];
  for (const key of keys.filter((each) => BRACKETED.test(each))) {
    const names = key.replaceAll(']', '').split('[');
    const isList = names.at(-1) === '';
    if (isList) names.pop();
    const last = names.pop() as string;
    let holder = root;
    for (const name of names.map((each) => each || '0')) {
      const present = holder[name];
      const next = made.has(present) ? (present as Entries) : branch();
      // A name that is used in two ways becomes a list, which no object or scalar accepts.
      if (next !== present) holder[name] = present === undefined ? next : [present, next];
      holder = next;
    }
    const name = last || '0';
    const present = holder[name];
    if (present !== undefined) holder[name] = [present, input[key]].flat();
    else holder[name] = isList ? [input[key]].flat() : input[key];
  }
  return root;
}

export interface ListForm {
  readonly dropsBlank: boolean;
  readonly separator: string | undefined;
}

/** The items of a list as text sends it: one value, repeated keys, or indexes with gaps. */
export function textItems(input: unknown, { dropsBlank, separator }: ListForm): readonly unknown[] {
  const sent = sentItems(input);
  const items = separator === undefined ? sent : sent.flatMap((each) => split(each, separator));
  return dropsBlank && items.some(isBlank) ? items.filter((each) => !isBlank(each)) : items;
}

function split(item: unknown, separator: string): unknown[] {
  if (typeof item !== 'string') return [item];
  return item === '' ? [] : item.split(separator);
}

function sentItems(input: unknown): readonly unknown[] {
  if (Array.isArray(input)) return Object.values(input);
  if (!isPlainObject(input)) return [input];
  const keys = Object.keys(input);
  if (keys.length === 0 || !keys.every((key) => INDEX.test(key))) return [input];
  return keys.sort((one, other) => Number(one) - Number(other)).map((key) => input[key]);
}

/** Renames the keys that match a declared name but for their case, as header names do. */
export function matchKeyCase(input: Entries, names: readonly string[]): Entries {
  const declared = new Map(names.map((name) => [name.toLowerCase(), name]));
  const renamed = Object.create(null) as Entries;
  for (const key of Object.keys(input))
    renamed[declared.get(key.toLowerCase()) ?? key] = input[key];
  return renamed;
}
