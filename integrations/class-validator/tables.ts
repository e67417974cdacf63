import type { Class } from '../../lib/index.js';

type AnyMap = ReadonlyMap<unknown, unknown>;

/** Tells whether the maps and lists that something was worked out from are still as they were. */
export class Snapshot {
  readonly #entries: { map: AnyMap; key: unknown; value: unknown }[] = [];
  /** A key can have come only if its map has grown. */
  readonly #gaps: { map: AnyMap; key: unknown; size: number }[] = [];
  readonly #lists: { list: readonly unknown[]; length: number }[] = [];
  readonly #maps: { map: AnyMap; size: number }[] = [];

  /** Notes what a map has under a key, if anything, and the maps and lists within that. */
  note(map: AnyMap, key: unknown): void {
    const value = map.get(key);
    if (value === undefined) this.#gaps.push({ map, key, size: map.size });
    else if (Array.isArray(value)) this.#lists.push({ list: value, length: value.length });
    else this.#entries.push({ map, key, value });
    if (!(value instanceof Map)) return;
    this.#maps.push({ map: value, size: value.size });
    for (const inner of value.keys()) this.note(value, inner);
  }

  get isCurrent(): boolean {
    for (const gap of this.#gaps) {
      if (gap.map.size === gap.size) continue;
      if (gap.map.has(gap.key)) return false;
      gap.size = gap.map.size;
    }
    for (const { map, key, value } of this.#entries) if (map.get(key) !== value) return false;
    for (const { list, length } of this.#lists) if (list.length !== length) return false;
    for (const { map, size } of this.#maps) if (map.size !== size) return false;
    return true;
  }
}

interface Entry<Table> {
  readonly table: Table;
  readonly snapshot: Snapshot;
  confirmedIn: number;
}

let walks = 0;

/** A number for one walk through a value, during which decorators are taken not to change. */
export function nextWalk(): number {
  return (walks = (walks + 1) & 0x3fffffff);
}

/** Keeps what has been worked out for each class, until decorators are added to the class. */
export class Tables<Table> {
  readonly #entries = new WeakMap<Class, Entry<Table>>();

  constructor(private readonly make: (type: Class, snapshot: Snapshot) => Table) {}

  /** `undefined` unless it has been made, and still holds. */
  known(type: Class, walk: number): Table | undefined {
    const entry = this.#entries.get(type);
    if (entry === undefined || (entry.confirmedIn !== walk && !entry.snapshot.isCurrent))
      return undefined;
    entry.confirmedIn = walk;
    return entry.table;
  }

  of(type: Class, walk = nextWalk()): Table {
    return this.known(type, walk) ?? this.#add(type, walk);
  }

  #add(type: Class, walk: number): Table {
    const snapshot = new Snapshot();
    const table = this.make(type, snapshot);
    this.#entries.set(type, { table, snapshot, confirmedIn: walk });
    return table;
  }
}
