import type { Validator } from '../../lib/index.js';

const RANGE = /^\s*(\*|[a-z]{1,8}(?:[-_][a-z\d]{1,8})*)\s*(?:;\s*q\s*=\s*(\d(?:\.\d*)?)\s*)?$/i;
/** No browser lists as many, and each costs a look-up. */
const MOST_RANGES = 64;

function spelling(tag: string): string {
  return tag.toLowerCase().replaceAll('_', '-');
}

function rangesOf(header: string): { range: string; weight: number }[] {
  return header.split(',', MOST_RANGES).flatMap((entry) => {
    const [, range, weight = 1] = RANGE.exec(entry) ?? [];
    return range === undefined ? [] : { range: spelling(range), weight: Number(weight) };
  });
}

function covers(range: string, locale: string): boolean {
  return range === '*' || `${spelling(locale)}-`.startsWith(`${range}-`);
}

/**
 * The validator's locale that best meets an Accept-Language header. The ranges are tried by weight, and
 * then in their order (RFC 9110). Each finds the locale that serves it, as `de` does `de-CH`, or else
 * one that it covers, as `pt` does `pt-BR`: the lookup and the filtering of RFC 4647.
 */
export function negotiateLocale(validator: Validator, acceptLanguage: string | undefined): string {
  const { locales } = validator;
  const fallback = locales[0] as string;
  if (acceptLanguage === undefined || locales.length === 1) return fallback;
  const ranges = rangesOf(acceptLanguage);
  const closestFirst = ranges.toSorted((one, other) => other.range.length - one.range.length);
  for (const asked of ranges.toSorted((one, other) => other.weight - one.weight)) {
    if (asked.weight === 0) break;
    const isOpen = (locale: string): boolean => {
      const own = closestFirst.find(({ range }) => covers(range, locale));
      if (own === undefined || own.range === '*') return true;
      // A range that names the locale more closely has the say on it.
      return (
        own.weight > 0 && (own.range.length <= asked.range.length || own.weight >= asked.weight)
      );
    };
    const found = [
      validator.nearestLocale(asked.range) ?? [],
      locales.filter((locale) => covers(asked.range, locale)),
    ]
      .flat()
      .find(isOpen);
    if (found !== undefined) return found;
  }
  return validator.nearestLocale('und') ?? fallback;
}

/** A locale as a header has it: `pt_BR`, as Java names a bundle, is `pt-BR`. */
export function languageTagOf(locale: string): string {
  const subtags = locale.split(/[-_]/);
  const end = subtags.findIndex((each) => !/^[a-z\d]{1,8}$/i.test(each));
  const [language = 'und', ...rest] = end === -1 ? subtags : subtags.slice(0, end);
  return [language.toLowerCase(), ...rest].join('-');
}
