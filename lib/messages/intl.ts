const CACHED_FORMATS = 200;
const LONGEST_TAG = 64;

/** Intl objects are slow to build, and clients choose the locale, so the cache is bounded. */
function cached<Options, Format>(
  create: (locales: string[], options: Options) => Format,
): (locale: string, options: Options) => Format {
  const formats = new Map<string, Format>();
  return (locale, options) => {
    const tag = locale.slice(0, LONGEST_TAG);
    const key = JSON.stringify([tag, options]);
    let format = formats.get(key);
    if (format === undefined) {
      if (formats.size === CACHED_FORMATS) formats.clear();
      formats.set(key, (format = create(localesFor(tag), options)));
    }
    return format;
  };
}

/** English comes last, so that no message depends on the locale of the machine. */
function localesFor(tag: string): string[] {
  try {
    return Intl.getCanonicalLocales([tag.replaceAll('_', '-'), 'en']);
  } catch {
    return ['en'];
  }
}

export const numberFormat = cached(
  (locales, options: Intl.NumberFormatOptions) => new Intl.NumberFormat(locales, options),
);

export const pluralRules = cached(
  (locales, options: Intl.PluralRulesOptions) => new Intl.PluralRules(locales, options),
);
