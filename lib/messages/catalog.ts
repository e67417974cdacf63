import { fallbacksOf, normalize } from './locale-tags.js';
import { en } from './locales/en.js';
import type { MessageBundle, MessageOptions, MessageSubject } from './types.js';

const ENGLISH = 'en';

/** BCP 47's tag for no language in particular. Its bundles come before English for all others. */
export const ROOT_LOCALE = 'und';

/** A bundle, and the language whose plural rules its texts follow. */
export interface LanguageBundle {
  readonly language: string;
  readonly bundle: MessageBundle;
}

type OwnBundles = MessageSubject['bundles'];

/** The bundles of one validator, and the order in which a locale consults them. */
export class Catalog {
  readonly defaultLocale: string;
  readonly locales: readonly string[];
  readonly #ranked: LanguageBundle[] = [];

  /** What stands in for a locale that has no messages. */
  readonly #substitute: string;

  constructor({ messages = {}, locale: given }: MessageOptions) {
    const locale = given ?? ENGLISH;
    for (const [tag, bundles] of Object.entries(messages)) {
      for (const bundle of [bundles].flat()) {
        this.#ranked.unshift({ language: normalize(tag), bundle });
      }
    }
    this.defaultLocale = locale;
    this.#substitute = given ?? (ROOT_LOCALE in messages ? ROOT_LOCALE : ENGLISH);
    const tags = Object.keys(messages).filter((tag) => tag !== ROOT_LOCALE);
    this.locales = [locale, ...tags, ENGLISH, this.#substitute].filter(
      (tag, index, all) => all.findIndex((other) => normalize(other) === normalize(tag)) === index,
    );
  }

  /** Which of `locales` serves this one, if any does. */
  nearest(locale: string): string | undefined {
    return fallbacksOf(locale).flatMap((tag) =>
      this.locales.filter((each) => normalize(each) === tag),
    )[0];
  }

  /** The nearest locale that has messages. Whatever clients ask for, there are few results. */
  languageFor(locale: string, own: OwnBundles): string {
    const known = [...this.locales, ...Object.keys(own ?? {})].map(normalize);
    return fallbacksOf(locale).find((tag) => known.includes(tag)) ?? normalize(this.#substitute);
  }

  /** The bundles to ask, best first. The default locale comes last, for keys that only it has. */
  bundlesFor(language: string, own: OwnBundles): LanguageBundle[] {
    const ranked = [
      ...this.#ranked,
      ...Object.entries(own ?? {}).map(([tag, bundle]) => ({ language: normalize(tag), bundle })),
      { language: ENGLISH, bundle: en },
    ];
    const tags = new Set([
      ...fallbacksOf(language),
      ROOT_LOCALE,
      ENGLISH,
      ...fallbacksOf(this.defaultLocale),
    ]);
    return [...tags].flatMap((tag) => ranked.filter((each) => each.language === tag));
  }
}
