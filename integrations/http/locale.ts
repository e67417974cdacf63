import Negotiator from 'negotiator';
import type { Validator } from '../../lib/index.js';

/** The validator's locale that best meets an Accept-Language header. */
export function negotiateLocale(
  { locales }: Validator,
  acceptLanguage: string | undefined,
): string {
  const fallback = locales[0] as string;
  if (acceptLanguage === undefined || locales.length === 1) return fallback;
  const negotiator = new Negotiator({ headers: { 'accept-language': acceptLanguage } });
  return negotiator.language([...locales]) ?? fallback;
}
