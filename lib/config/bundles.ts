import { readdir } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { ROOT_LOCALE } from '../messages/catalog.js';
import { SYNTAX } from '../messages/expression/language.js';
import { shortKey } from '../messages/java-keys.js';
import type { MessageBundle } from '../messages/types.js';
import { parseProperties } from './formats/properties.js';
import { bitcoinMessages } from './jakarta/bitcoin-messages.js';
import { checkTemplate } from './jakarta/check-template.js';
import { JAKARTA_EL } from './jakarta/expression-language.js';
import { withShortKeys } from './jakarta/names.js';
import type { Names } from './names.js';
import { fail, type FilePosition } from './nodes.js';
import { readText, type TextOptions } from './read-text.js';

const EXTENSION = '.properties';
const LOCALE_SUFFIX = /_(([a-z]{2,3})(?:_[A-Z][a-z]{3})?(?:_(?:[A-Z]{2}|\d{3}))?)$/;

/** Every locale falls back on English, as in Java it does on the bundle without a suffix. */
const BASE_LOCALE = 'en';

/** Hibernate Validator keeps keys for the constraints that it has handed over to the standard. */
const SUPERSEDED = /^org\.hibernate\.validator\.constraints\.(?:Email|NotBlank|NotEmpty)\./;

type Entries = Iterable<readonly [string, string]>;

/** Collects message bundles by locale. Of several for one locale, the last wins. */
export class Bundles {
  readonly byLocale = new Map<string, MessageBundle[]>();

  constructor(
    private readonly names: Names,
    private readonly text: TextOptions,
  ) {}

  add(locale: string, entries: Entries): void {
    this.#append(locale, Object.fromEntries(this.#byShortKey(entries)));
  }

  async addFile(locale: string, file: string, from?: FilePosition): Promise<void> {
    this.#append(locale, await this.#read(file, from));
  }

  /** Adds a bundle for the locale in its name; or one without, and its translations beside it. */
  async addFamily(file: string, from?: FilePosition): Promise<void> {
    const { base, locale } = split(file);
    if (locale !== undefined) return this.addFile(locale, file, from);
    await this.addAll(dirname(file), base, await this.#read(file, from));
  }

  /** Adds what a folder has of a family, whose base bundle may have been read already. */
  async addAll(folder: string, base: string, given?: MessageBundle): Promise<void> {
    const names = await readdir(folder).catch((error: Error) =>
      fail(
        { place: folder },
        `The folder cannot be searched for messages: ${error.message}`,
        error,
      ),
    );
    const own = base + EXTENSION;
    const root = given ?? (names.includes(own) ? await this.#read(join(folder, own)) : undefined);
    if (root) this.#append(BASE_LOCALE, root);
    for (const name of names.filter((each) => extname(each) === EXTENSION).sort()) {
      const { base: family, locale } = split(name);
      if (family !== base || locale === undefined) continue;
      await this.addFile(locale, join(folder, name));
      // English has a file of its own, so the base is in another language.
      if (root && locale === BASE_LOCALE) this.#append(ROOT_LOCALE, root);
    }
  }

  #append(locale: string, bundle: MessageBundle): void {
    this.byLocale.set(locale, [...(this.byLocale.get(locale) ?? []), bundle]);
  }

  async #read(file: string, from?: FilePosition): Promise<MessageBundle> {
    if (extname(file).toLowerCase() !== EXTENSION) {
      fail(from ?? { place: file }, `The name of a message bundle ends in ${EXTENSION}`);
    }
    const properties = parseProperties(file, await readText(file, this.text, from));
    for (const [key, property] of properties) {
      const [name = '', kind] = shortKey(key).split('.');
      const builtIn = kind === 'message' ? this.names.builtInDefinition(name) : undefined;
      const isKey = (each: string): boolean => properties.has(each);
      this.text.warnings.push(...checkTemplate(property, property.text, { builtIn, isKey }));
    }
    const bundle = this.#byShortKey(Array.from(properties, ([key, { text }]) => [key, text]));
    return { ...Object.fromEntries([...bundle, ...bitcoinMessages(bundle)]), [SYNTAX]: JAKARTA_EL };
  }

  #byShortKey(entries: Entries): Map<string, string> {
    const bundle = new Map<string, string>();
    for (const [key, template] of entries) {
      if (SUPERSEDED.test(key) && bundle.has(shortKey(key))) continue;
      bundle.set(shortKey(key), withShortKeys(template));
      // Java names the message of a custom constraint after its class.
      const owner =
        key.endsWith('.message') && this.names.ownConstraintName(key.slice(0, -'.message'.length));
      if (owner) bundle.set(`${owner}.message`, withShortKeys(template));
    }
    return bundle;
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
