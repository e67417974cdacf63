import { ValidationError } from '../report/errors.js';
import { isObject } from '../report/values.js';
import { en } from './locales/en.js';
import type { MessageBundle, MessageOptions, MessageSubject } from './types.js';

const ENGLISH = 'en';
const LONGEST_TAG = 64;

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

  constructor({ messages = {}, locale = ENGLISH }: MessageOptions) {
    if (typeof locale !== 'string' || locale === '') refuse("locale must be a tag such as 'de'");
    if (!isObject(messages)) refuse('messages must hold bundles by locale, as in { de, fr }');
    for (const [tag, bundles] of Object.entries(messages)) {
      for (const bundle of [bundles].flat()) {
        checkBundle(tag, bundle);
        this.#ranked.unshift({ language: normalize(tag), bundle });
      }
    }
    this.defaultLocale = locale;
    this.locales = [locale, ...Object.keys(messages), ENGLISH].filter(
      (tag, index, tags) =>
        tags.findIndex((other) => normalize(other) === normalize(tag)) === index,
    );
  }

  /** The nearest locale that has messages. Whatever clients ask for, there are few results. */
  languageFor(locale: string, own: OwnBundles): string {
    const known = [...this.locales, ...Object.keys(own ?? {})].map(normalize);
    return fallbacksOf(locale).find((tag) => known.includes(tag)) ?? normalize(this.defaultLocale);
  }

  /** The bundles to ask, best first. The default locale comes last, for keys that only it has. */
  bundlesFor(language: string, own: OwnBundles): LanguageBundle[] {
    const ranked = [
      ...this.#ranked,
      ...Object.entries(own ?? {}).map(([tag, bundle]) => ({ language: normalize(tag), bundle })),
      { language: ENGLISH, bundle: en },
    ];
    const tags = new Set([...fallbacksOf(language), ENGLISH, ...fallbacksOf(this.defaultLocale)]);
    return [...tags].flatMap((tag) => ranked.filter((each) => each.language === tag));
  }
}

function normalize(tag: string): string {
  return tag.slice(0, LONGEST_TAG).toLowerCase().replaceAll('_', '-');
}

/** `de-CH` gives `de-ch` and `de`. */
function fallbacksOf(locale: string): string[] {
  const subtags = normalize(locale).split('-');
  return subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'));
}

function checkBundle(tag: string, bundle: unknown): void {
  if (!isObject(bundle)) {
    refuse(`messages.${tag} must be a bundle. Bundles go by locale: { en: { key: 'text' } }`);
  }
  const key = Object.keys(bundle).find((name) => typeof bundle[name] !== 'string');
  if (key !== undefined) {
    refuse(`messages.${tag}: ${key} must be text. Keys are flat, as in 'Size.message'`);
  }
}

function refuse(fault: string): never {
  throw new ValidationError('INVALID_OPTION', `The option ${fault}.`);
}
