import type { ValueExtractor } from '../../declare/extractors.js';
import { declarationError } from '../../report/faults.js';
import type { ElementStep } from '../../report/path-link.js';
import {
  classOf,
  isIterable,
  isMap,
  isPlainObject,
  isSet,
  type Class,
  type Test,
} from '../../report/values.js';
import {
  isSubclass,
  mostSpecific,
  noExtractor,
  onlyOne,
  slotOf,
  type Extractors,
} from '../../shape/extractors.js';
import type { Slot } from '../../shape/shape.js';
import {
  customElements,
  elementsOf,
  entriesOf,
  itself,
  LIST_STEP,
  type Extraction,
} from './extraction.js';
import type { Limits } from './settings.js';

export type BuiltInSlot = Extract<Slot, string>;

/** Reads one slot of whichever container it meets. */
export interface SlotReader {
  readonly accepts: Test;
  readonly extract: (container: unknown) => Extraction;
  /** Each is set if no custom extractor can take over: for arrays, and for the other built-ins. */
  readonly arrayStep: ElementStep | undefined;
  readonly builtInSlot: BuiltInSlot | undefined;
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || isSet(value) || (isIterable(value) && !isMap(value));
}

function builtInClass(value: unknown): Class | undefined {
  return Array.isArray(value) ? Array : isSet(value) ? Set : isMap(value) ? Map : undefined;
}

/** Chooses among built-in and custom extractors by the value at hand. */
export class Containers {
  constructor(
    private readonly extractors: Extractors,
    private readonly limits: Limits,
  ) {}

  get unwrapsByDefault(): boolean {
    return this.extractors.all.some(({ unwrapByDefault }) => unwrapByDefault);
  }

  isContainer(value: unknown): boolean {
    return isIterable(value) || this.extractors.fitting(value).length > 0;
  }

  reader(slot: Slot, label: string): SlotReader {
    const isPair = slot === 'keys' || slot === 'values';
    const builtIn = (value: unknown): boolean => {
      if (isPair) return isMap(value) || isPlainObject(value);
      return slot === 'each' ? isList(value) : slot === 'contents' && isIterable(value);
    };
    const walksArrays =
      (slot === 'each' || slot === 'contents') &&
      !this.extractors.all.some(
        ({ container }) => container === Array || isSubclass(container, Array),
      );
    const hasCustom = this.extractors.all.some(({ container }) =>
      [Object, Set, Map].some((type) => type === container),
    );
    return {
      accepts: (value) => builtIn(value) || this.#custom(value, slot).length > 0,
      extract: (value) => {
        const custom = onlyOne(mostSpecific(this.#custom(value, slot)), label);
        if (custom !== undefined) return customElements(custom, value);
        if (isPair || isMap(value)) return entriesOf(value as object, slot === 'keys' ? 0 : 1);
        return elementsOf(value as Iterable<unknown>, this.limits);
      },
      arrayStep: walksArrays ? LIST_STEP : undefined,
      builtInSlot: typeof slot === 'string' && !hasCustom ? slot : undefined,
    };
  }

  /** What a constraint on a container checks: its contents if it unwraps, else the container. */
  unwrap(value: unknown, forced: boolean, label: string): Extraction {
    const candidates = mostSpecific(this.#fitting(value));
    const chosen = onlyOne(
      forced ? candidates : candidates.filter((each) => each.unwrapByDefault),
      label,
    );
    if (chosen !== undefined) return customElements(chosen, value);
    if (forced && isMap(value)) {
      const text =
        'Unwrap cannot choose between the keys and the values of a Map. Use Keys or Values';
      throw declarationError('AMBIGUOUS_EXTRACTOR', label, text);
    }
    if (!forced) return itself(value);
    if (isList(value)) return elementsOf(value, this.limits);
    throw noExtractor(label, `the contents of ${classOf(value as object).name}`);
  }

  /** The custom extractors that fit, less those that a built-in one refines. */
  #fitting(value: unknown): ValueExtractor[] {
    const fitting = this.extractors.fitting(value);
    const builtIn = fitting.length === 0 ? undefined : builtInClass(value);
    return builtIn ? fitting.filter(({ container }) => !isSubclass(builtIn, container)) : fitting;
  }

  #custom(value: unknown, slot: Slot): ValueExtractor[] {
    if (typeof slot !== 'string') {
      const { container: named } = slot;
      if (!(value instanceof named)) return [];
      const isRelated = ({ container }: ValueExtractor): boolean =>
        container === named || isSubclass(container, named) || isSubclass(named, container);
      return this.extractors
        .fitting(value)
        .filter((each) => slotOf(each) === slot.slot && isRelated(each));
    }
    const fitting = this.#fitting(value);
    if (fitting.length === 0) return fitting;
    const last = Math.max(isMap(value) ? 1 : 0, ...fitting.map(slotOf));
    if (slot === 'each' ? last > 0 : slot === 'keys' && last === 0) return [];
    const wanted = slot === 'contents' ? last : slot === 'values' ? 1 : 0;
    return fitting.filter((each) => slotOf(each) === wanted);
  }
}
