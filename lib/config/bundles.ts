import { readdir } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import type { MessageBundle } from '../messages/types.js';
import { parseProperties } from './formats/properties.js';
import { shortKey, withShortKeys } from './jakarta/names.js';
import type { Names } from './names.js';
import { fail, type FilePosition } from './nodes.js';
import { readText, type TextOptions } from './read-text.js';

const EXTENSION = '.properties';
const LOCALE_SUFFIX = /_(([a-z]{2,3})(?:_[A-Z][a-z]{3})?(?:_(?:[A-Z]{2}|\d{3}))?)$/;

/** Every locale falls back on English, as in Java it does on the bundle without a suffix. */
const BASE_LOCALE = 'en';

/** Collects message bundles by locale. Of several for one locale, the last wins. */
export class Bundles {
  readonly byLocale = new Map<string, MessageBundle[]>();

  constructor(
    private readonly names: Names,
    private readonly text: TextOptions,
  ) {}

  add(locale: string, entries: Iterable<readonly [string, string]>): void {
    const bundle = new Map<string, string>();
    for (const [key, template] of entries) {
      bundle.set(shortKey(key), withShortKeys(template));
      // Java names the message of a custom constraint after its class.
      const owner =
        key.endsWith('.message') && this.names.ownConstraintName(key.slice(0, -'.message'.length));
      if (owner) bundle.set(`${owner}.message`, withShortKeys(template));
    }
    this.byLocale.set(locale, [...(this.byLocale.get(locale) ?? []), Object.fromEntries(bundle)]);
  }

  async addFile(locale: string, file: string, from?: FilePosition): Promise<void> {
    if (extname(file).toLowerCase() !== EXTENSION) {
      fail(from ?? { place: file }, `The name of a message bundle ends in ${EXTENSION}`);
    }
    this.add(locale, parseProperties(file, await readText(file, this.text, from)));
  }

  /** Adds a bundle for the locale in its name; or one without, and its translations beside it. */
  async addFamily(file: string, from?: FilePosition): Promise<void> {
    const { base, locale } = split(file);
    await this.addFile(locale ?? BASE_LOCALE, file, from);
    if (locale === undefined) await this.addAll(dirname(file), base, true);
  }

  /** Adds what a folder has of a family. */
  async addAll(folder: string, base: string, skipsBase = false): Promise<void> {
    const names = await readdir(folder).catch((error: Error) =>
      fail(
        { place: folder },
        `The folder cannot be searched for messages: ${error.message}`,
        error,
      ),
    );
    for (const name of names.sort()) {
      if (extname(name) !== EXTENSION) continue;
      const found = split(name);
      if (found.base !== base || (skipsBase && found.locale === undefined)) continue;
      await this.addFile(found.locale ?? BASE_LOCALE, join(folder, name));
    }
  }
}

/** `Messages_pt_BR.properties` gives `Messages` and `pt-BR`. */
function split(file: string): { base: string; locale?: string } {
  const stem = basename(file, extname(file));
  const [suffix, locale, language] = LOCALE_SUFFIX.exec(stem) ?? [];
  const languages = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  if (!suffix || !locale || !language || !languages.of(language)) return { base: stem };
  return { base: stem.slice(0, -suffix.length), locale: locale.replaceAll('_', '-') };
}
