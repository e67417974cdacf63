import { memo } from '../../report/memo.js';
import {
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  prototypeOf,
  textOf,
} from '../../report/values.js';
import { temporalTypeOf } from '../time/temporal.js';
import { isTypedArray } from './sized.js';

/** What decides whether two objects are equal: their sort, and their entries in any order. */
interface Content {
  readonly sort: unknown;
  readonly entries: readonly (readonly [unknown, unknown])[];
}

/** Finds objects that are equal by value, without comparing each pair and without recursion. */
export function hasEqualObjects(objects: readonly object[]): boolean {
  const numbering = new Numbering();
  // Most objects differ in a field of their own, and then nothing that they refer to is read.
  const alike = new Map<string, object[]>();
  for (const object of objects) {
    const outline = numbering.outlineOf(object);
    const group = alike.get(outline);
    if (group === undefined) alike.set(outline, [object]);
    else group.push(object);
  }
  return [...alike.values()].some(
    (group) =>
      group.length > 1 &&
      new Set(group.map((object) => numbering.numberOf(object))).size < group.length,
  );
}

/** Gives equal values the same number. */
class Numbering {
  readonly #identities = new Map<unknown, number>();
  readonly #signatures = new Map<string, number>();
  readonly #objects = new Map<object, number>();

  outlineOf(object: object): string {
    return this.#signature(contentOf(object), () => -1);
  }

  numberOf(root: object): number | undefined {
    const pending: { object: object; content?: Content }[] = [{ object: root }];
    for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
      const { object } = step;
      if (step.content !== undefined) {
        const signature = this.#signature(step.content, (inner) => this.#objects.get(inner));
        this.#objects.set(object, intern(this.#signatures, signature));
      } else if (!this.#objects.has(object)) {
        // Until its content is numbered, which matters in a cycle, an object equals only itself.
        this.#objects.set(object, -1 - this.#objects.size);
        const content = contentOf(object);
        pending.push({ object, content });
        for (const part of content.entries.flat())
          if (isObject(part)) pending.push({ object: part });
      }
    }
    return this.#objects.get(root);
  }

  #signature({ sort, entries }: Content, numberOf: (inner: object) => number | undefined): string {
    const name = (part: unknown): string =>
      isObject(part) ? `#${numberOf(part)}` : String(intern(this.#identities, part ?? null));
    const named = entries.map(([key, value]) => `${name(key)}:${name(value)}`);
    return `${intern(this.#identities, sort)} ${named.sort().join()}`;
  }
}

function intern<Key>(numbers: Map<Key, number>, key: Key): number {
  return memo(numbers, key, () => numbers.size);
}

function contentOf(object: object): Content {
  if (isDate(object)) return { sort: Date, entries: [['time', object.getTime()]] };
  if (isMap(object)) return { sort: Map, entries: [...object] };
  if (isSet(object)) return { sort: Set, entries: [...object].map((item) => [item, true]) };
  const temporalType = temporalTypeOf(object);
  if (temporalType !== undefined) return { sort: temporalType, entries: [['iso', textOf(object)]] };
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  if (Array.isArray(object) || isTypedArray(object)) {
    return { sort: Array, entries: [...entries, ['length', object.length]] };
  }
  if (isPlainObject(object)) return { sort: Object, entries };
  // An instance that shows no fields keeps its state private, and equals only itself.
  return { sort: Object.keys(object).length === 0 ? object : prototypeOf(object), entries };
}
