import type { ValueExtractor, ValueReceiver } from '../../declare/extractors.js';
import { calling, ValidationLimitError } from '../../report/errors.js';
import {
  PathLink,
  SELF_STEP,
  type ElementStep,
  type Link,
  type Position,
} from '../../report/path-link.js';
import { classOf, isMap, isSet, type Class } from '../../report/values.js';
import { slotOf } from '../../shape/extractors.js';
import type { Limits } from './settings.js';

/** Longer arrays may be sparse, and go through `extract`. */
export const ORDINARY_LENGTH = 2 ** 20;

/** The values of one slot of a container, with their places. */
export class Extraction {
  constructor(
    readonly values: readonly unknown[],
    private readonly steps: ElementStep | readonly ElementStep[],
    /** Without keys, a value's key is its index. */
    private readonly keys?: readonly unknown[],
  ) {}

  link(parent: Link, index: number): PathLink {
    const step = 'kind' in this.steps ? this.steps : (this.steps[index] as ElementStep);
    const key = this.keys ? this.keys[index] : index;
    return new PathLink(parent, step, this.values[index], key, index);
  }
}

function stepOf(
  name: string | null,
  position: Position,
  container: Class | null,
  slot: number | null,
  slotName: string | null = null,
): ElementStep {
  return { kind: 'container-element', name, position, container, slot, slotName };
}

export const LIST_STEP = stepOf('<list element>', 'indexed', Array, 0);
export const MAP_VALUE_STEP = stepOf('<map value>', 'keyed', Map, 1);

/** The value in place of its contents. */
export function itself(value: unknown): Extraction {
  return new Extraction([value], SELF_STEP);
}

export function elementsOf(container: Iterable<unknown>, limits: Limits): Extraction {
  if (Array.isArray(container)) return listElements(container, limits);
  const type = isSet(container) ? Set : classOf(container);
  const step = stepOf('<iterable element>', 'iterable', type, 0);
  const iterator = container[Symbol.iterator]();
  const isOneShot = (iterator as unknown) === container;
  const values: unknown[] = [];
  try {
    for (let item = iterator.next(); !item.done; item = iterator.next()) {
      if (values.push(item.value) > limits.iteratorItems && !isSet(container)) {
        const text = `An iterator has more than ${limits.iteratorItems} items. Pass an array, or raise limits.iteratorItems.`;
        throw new ValidationLimitError('ITERATOR_LIMIT', text);
      }
    }
  } finally {
    if (isOneShot) refill(iterator, values);
  }
  return new Extraction(values, step);
}

/** Makes an iterator yield again what validation has taken from it. */
function refill(iterator: Iterator<unknown>, taken: readonly unknown[]): void {
  const next = iterator.next.bind(iterator);
  const close = iterator.return?.bind(iterator);
  let index = 0;
  const define = (name: string, value: unknown): unknown =>
    Object.defineProperty(iterator, name, { value, writable: true, configurable: true });
  define('next', () => (index < taken.length ? { value: taken[index++], done: false } : next()));
  if (close === undefined) return;
  define('return', (value: unknown) => {
    index = taken.length;
    return close(value);
  });
}

/** Holes all fare alike, so more of them than can be reported need no look. */
function listElements(list: readonly unknown[], limits: Limits): Extraction {
  let end = 0;
  if (list.length > ORDINARY_LENGTH) {
    for (let holes = 0; end < list.length && holes < limits.violations; end++)
      if (!(end in list)) holes++;
  }
  if (end === 0 || end === list.length) return new Extraction(list, LIST_STEP);
  const indexes = [
    ...Array.from({ length: end }, (_, index) => index),
    ...Object.keys(list)
      .map(Number)
      .filter((index) => Number.isInteger(index) && index >= end),
  ];
  const values = indexes.map((index) => list[index]);
  return new Extraction(values, LIST_STEP, indexes);
}

export function entriesOf(container: object, slot: number): Extraction {
  const isRecord = !isMap(container);
  const keys = isRecord ? Object.keys(container) : [...container.keys()];
  const type = isRecord ? Object : Map;
  if (slot === 0) return new Extraction(keys, stepOf('<map key>', 'keyed', type, 0, 'K'), keys);
  const values = isRecord ? Object.values(container) : [...container.values()];
  return new Extraction(values, { ...MAP_VALUE_STEP, container: type }, keys);
}

export function customElements(extractor: ValueExtractor, container: unknown): Extraction {
  const values: unknown[] = [];
  const keys: unknown[] = [];
  const steps: ElementStep[] = [];
  const add = (name: string | null, position: Position, key: unknown, value: unknown): void => {
    steps.push(
      stepOf(name ?? null, position, extractor.container, slotOf(extractor), extractor.slotName),
    );
    keys.push(key);
    values.push(value);
  };
  const receiver: ValueReceiver = {
    value: (name, value) => add(name, 'plain', undefined, value),
    iterableValue: (name, value) => add(name, 'iterable', undefined, value),
    indexedValue: (name, index, value) => add(name, 'indexed', index, value),
    keyedValue: (name, key, value) => add(name, 'keyed', key, value),
  };
  const who = `The value extractor for ${extractor.container.name}`;
  calling(who, () => extractor.extract(container, receiver));
  return new Extraction(values, steps, keys);
}
