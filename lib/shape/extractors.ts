import {
  defineValueExtractor,
  registeredExtractors,
  type ValueExtractor,
} from '../declare/extractors.js';
import { ConstraintDeclarationError } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import { isIterable, type Class } from '../report/values.js';

export function slotOf(extractor: ValueExtractor): number {
  return extractor.slot ?? 0;
}

function servesSame(one: ValueExtractor, other: ValueExtractor): boolean {
  return one.container === other.container && slotOf(one) === slotOf(other);
}

/** Checks the extractors of one source. */
export function checkExtractors(extractors: readonly ValueExtractor[]): void {
  extractors.forEach((extractor, index) => {
    defineValueExtractor(extractor);
    if (!extractors.slice(0, index).some((earlier) => servesSame(earlier, extractor))) return;
    const text = `Two value extractors serve slot ${slotOf(extractor)} of ${extractor.container.name}. Keep one.`;
    throw new ConstraintDeclarationError('INVALID_EXTRACTOR', text);
  });
}

export function isSubclass(type: Class, of: Class): boolean {
  return type !== of && type.prototype instanceof of;
}

/** The custom extractors of a validator. The built-in ones rank below all of them. */
export class Extractors {
  #all: readonly ValueExtractor[] | undefined;

  /** `sources` come in order of precedence, the highest first. */
  constructor(private readonly sources: readonly (readonly ValueExtractor[])[]) {
    sources.forEach(checkExtractors);
  }

  get all(): readonly ValueExtractor[] {
    return (this.#all ??= [...this.sources.flat(), ...registeredExtractors.toReversed()].filter(
      (extractor, index, all) => all.findIndex((other) => servesSame(other, extractor)) === index,
    ));
  }

  fitting(value: unknown): ValueExtractor[] {
    return this.all.filter(({ container }) => value instanceof container);
  }

  isContainerClass(type: Class): boolean {
    return isIterable(type.prototype) || this.serving(type).length > 0;
  }

  /** Those that fit every instance of a class. */
  serving(type: Class): ValueExtractor[] {
    return this.all.filter(({ container }) => type === container || isSubclass(type, container));
  }
}

/** Drops each extractor that another one refines. */
export function mostSpecific(extractors: readonly ValueExtractor[]): ValueExtractor[] {
  const refines = (one: ValueExtractor, other: ValueExtractor): boolean =>
    isSubclass(one.container, other.container) && !isSubclass(other.container, one.container);
  return extractors.filter((extractor) => !extractors.some((other) => refines(other, extractor)));
}

export function noExtractor(label: string, what: string): ConstraintDeclarationError {
  const text =
    `no value extractor serves ${what}. ` +
    'Define one with defineValueExtractor and pass it in valueExtractors';
  return declarationError('NO_EXTRACTOR', label, text);
}

export function onlyOne(
  extractors: readonly ValueExtractor[],
  label: string,
): ValueExtractor | undefined {
  if (extractors.length < 2) return extractors[0];
  const names = extractors.map((each) => `${each.container.name} (slot ${slotOf(each)})`);
  const text =
    `the value extractors for ${names.join(' and ')} fit equally well. ` +
    "Give one for the value's own class, or name the slot with Elements";
  throw declarationError('AMBIGUOUS_EXTRACTOR', label, text);
}
