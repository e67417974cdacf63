import { messageOf, ValidationError } from '../report/errors.js';
import { placed, suggestion } from '../sources/mapped/faults.js';

/** `file:line`. */
export interface FilePosition {
  readonly place: string;
}

export interface Scalar extends FilePosition {
  readonly kind: 'scalar';
  /** As written, without quotes. It keeps the digits that a number would lose. */
  readonly text: string;
  readonly value: string | number | boolean | null;
}

export interface List extends FilePosition {
  readonly kind: 'list';
  readonly items: readonly Node[];
}

export interface Entry extends FilePosition {
  readonly key: string;
  readonly value: Node;
}

export interface Table extends FilePosition {
  readonly kind: 'table';
  readonly entries: readonly Entry[];
}

/** A document of any format, in which each value knows its line. */
export type Node = Scalar | List | Table;

const LONGEST_SHOWN = 80;

export function scalar({ place }: FilePosition, text: string): Scalar {
  return { kind: 'scalar', place, text, value: text };
}

export function list({ place }: FilePosition, items: readonly Node[]): List {
  return { kind: 'list', place, items };
}

export function entry(key: string, value: Node): Entry {
  return { place: value.place, key, value };
}

export function tableOf({ place }: FilePosition, entries: readonly Entry[]): Table {
  return { kind: 'table', place, entries };
}

/** A table of those values that are given. */
export function table(
  where: FilePosition,
  values: Readonly<Record<string, Node | undefined>>,
): Table {
  return tableOf(
    where,
    Object.entries(values).flatMap(([key, value]) => (value ? entry(key, value) : [])),
  );
}

export function fail(where: FilePosition, text: string, cause?: unknown): never {
  const options = cause === undefined ? undefined : { cause };
  throw new ValidationError('INVALID_CONFIG', placed(where, text), options);
}

/** Runs a check that knows nothing of files, and gives its complaint a place. */
export function at<Result>(where: FilePosition, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    return fail(where, messageOf(error), error);
  }
}

/** Gives the place of an offset in a file's text. */
export function locator(file: string, text: string): (offset: number) => FilePosition {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return { place: `${file}:${low + 1}` };
  };
}

export function shown(node: Node): string {
  if (node.kind !== 'scalar') return node.kind === 'list' ? 'a list' : 'a set of keys';
  return isEmpty(node) ? 'nothing' : JSON.stringify(node.text.slice(0, LONGEST_SHOWN));
}

export function isEmpty(node: Node): boolean {
  return node.kind === 'scalar' && node.value === null;
}

export function textIn(node: Node, what: string): string {
  if (node.kind === 'scalar' && !isEmpty(node)) return node.text;
  const cure = node.kind === 'scalar' ? '' : '. Text that starts with { or [ needs quotes';
  return fail(node, `${what} must be text, not ${shown(node)}${cure}`);
}

export function flagIn(node: Node, what: string): boolean {
  const text = node.kind === 'scalar' ? node.text.toLowerCase() : '';
  if (text === 'true' || text === 'false') return text === 'true';
  return fail(node, `${what} must be true or false, not ${shown(node)}`);
}

export function integerIn(node: Node, what: string): number {
  if (node.kind === 'scalar') {
    const value = /^[+-]?\d+$/.test(node.text) ? Number(node.text) : node.value;
    if (Number.isSafeInteger(value)) return value as number;
  }
  return fail(node, `${what} must be a whole number, not ${shown(node)}`);
}

export function choiceIn<Choice extends string>(
  node: Node,
  what: string,
  choices: readonly Choice[],
): Choice {
  const text = textIn(node, what) as Choice;
  if (choices.includes(text)) return text;
  const cure = suggestion(text, choices, `It takes ${choices.join(', ')}`);
  return fail(node, `${what} cannot be ${shown(node)}. ${cure}`);
}

/** One value stands for a list of one. */
export function itemsIn(node: Node | undefined): readonly Node[] {
  if (node === undefined || isEmpty(node)) return [];
  return node.kind === 'list' ? node.items : [node];
}

export function entriesIn(node: Node | undefined, what: string): readonly Entry[] {
  if (node === undefined || isEmpty(node)) return [];
  if (node.kind === 'table') return node.entries;
  return fail(node, `${what} must be a set of keys, not ${shown(node)}`);
}

/** The entries of a table in which no key may be repeated. */
export function distinctEntriesIn(node: Node | undefined, what: string): readonly Entry[] {
  const entries = entriesIn(node, what);
  const seen = new Set<string>();
  for (const entry of entries) {
    if (seen.has(entry.key)) fail(entry, `${what} has ${entry.key} twice. Keep one`);
    seen.add(entry.key);
  }
  return entries;
}

export type Keys<Key extends string> = { readonly [Name in Key]?: Node };

/** The values of a table by key. Any other key is refused. */
export function keysIn<Key extends string>(
  node: Node | undefined,
  what: string,
  known: readonly Key[],
): Keys<Key> {
  const values = Object.create(null) as Record<string, Node>;
  for (const entry of distinctEntriesIn(node, what)) {
    const { key, value } = entry;
    if (!known.includes(key as Key)) {
      const cure = suggestion(key, known, `It takes ${known.join(', ')}`);
      fail(entry, `${what} takes no ${key}. ${cure}`);
    }
    values[key] = value;
  }
  return values as Keys<Key>;
}
