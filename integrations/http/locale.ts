import Negotiator from 'negotiator';
import type { Validator } from '../../lib/index.js';

const TAG = /(?<=^|,)\s*([a-z][\w-]*)/gi;

/** The validator's locale that best meets an Accept-Language header. */
export function negotiateLocale(validator: Validator, acceptLanguage: string | undefined): string {
  const { locales } = validator;
  const fallback = locales[0] as string;
  if (acceptLanguage === undefined || locales.length === 1) return fallback;
  // The negotiator sees that `de` serves `de-CH`, but not that `zh-TW` serves `zh-Hant-TW`.
  const header = acceptLanguage.replace(TAG, (_, tag: string) => {
    const nearest = validator.nearestLocale(tag);
    return nearest === undefined || nearest === tag.split('-')[0] ? tag : nearest;
  });
  const negotiator = new Negotiator({ headers: { 'accept-language': header } });
  return negotiator.language([...locales]) ?? validator.nearestLocale('und') ?? fallback;
}
