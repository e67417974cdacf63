import { STATUS_CODES } from 'node:http';
import type { Validator } from '../../lib/index.js';
import { languageTagOf, negotiateLocale } from './locale.js';
import { TEXTS, type TextName } from './texts/index.js';

/** A text that is still to be put in a language. */
export interface Phrase {
  readonly name: TextName;
  readonly count?: number;
  readonly type?: string;
}

/** Counts and media types depend on the request, so only so many texts are kept. */
const KEPT_TEXTS = 1000;
const kept = new WeakMap<Validator, Map<string, string>>();

/** The client of one request, to whom an answer is worded. */
export class Audience {
  readonly locale: string;

  constructor(
    readonly validator: Validator,
    acceptLanguage: string | undefined,
  ) {
    this.locale = negotiateLocale(validator, acceptLanguage);
  }

  get languageTag(): string {
    return languageTagOf(this.locale);
  }

  say({ name, count, type }: Phrase): string {
    const { validator, locale } = this;
    if (!kept.has(validator)) kept.set(validator, new Map());
    const texts = kept.get(validator) as Map<string, string>;
    const id = `${locale} ${name} ${count ?? type}`;
    let text = texts.get(id);
    if (text === undefined) {
      const options = { locale, parameters: { count, type }, bundles: TEXTS };
      text = validator.interpolate(`{Problem.${name}}`, options);
      if (texts.size < KEPT_TEXTS) texts.set(id, text);
    }
    return text;
  }

  /** A bundle of the application may have one for any status. */
  titleOf(status: number): string {
    const name = `title.${status}` as TextName;
    const title = this.say({ name });
    return title === `{Problem.${name}}` ? reasonOf(status) : title;
  }
}

export function reasonOf(status: number): string {
  return STATUS_CODES[status] ?? 'Error';
}
