import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { MappingData } from '../declare/mapping-data.js';
import { argumentError, isObject } from '../report/values.js';
import { mappingOf } from '../rules/mapping.js';
import { suggestion } from '../sources/mapped/faults.js';
import { MappedSources } from '../sources/mapped/mapped-sources.js';
import { Internals } from '../validator/internals.js';
import { fileOptions } from '../validator/option-layers.js';
import type { ValidatorOptions } from '../validator/options.js';
import { Bundles } from './bundles.js';
import { readDocument, type Document } from './documents.js';
import { KINDS, Names, type Tables } from './names.js';
import { distinctEntriesIn, fail, itemsIn, keysIn, textIn, type Node } from './nodes.js';
import { MAPPING_KEYS, readMapping } from './read-mapping.js';
import { readSettings, SETTING_KEYS } from './read-settings.js';
import type { TextOptions } from './read-text.js';

/** The options of `loadConfig`: what the names in the files stand for. */
export interface LoadOptions extends Tables {
  /** The encoding of files that are not Unicode and declare none, such as `windows-1251`. */
  readonly encoding?: string;
}

const MAPPING_FILE_KEYS = ['$schema', 'version', ...MAPPING_KEYS] as const;
const CONFIG_FILE_KEYS = [...MAPPING_FILE_KEYS, ...SETTING_KEYS, 'mappings', 'messages'] as const;

/**
 * Reads a configuration file, a mapping file or a message bundle. Pass the result to
 * `createValidator` or `configure`, or spread it beside other options, which rank above it.
 *
 * @example
 * ```ts
 * configure(await loadConfig('validation.yaml', { types: { Cart } }));
 * ```
 */
export async function loadConfig(
  path: string | URL,
  options: LoadOptions = {},
): Promise<ValidatorOptions> {
  checkLoadOptions(options);
  const file = fileOf(path);
  const loading = new Loading(options);
  const isBundle = extname(file).toLowerCase() === '.properties';
  await (isBundle ? loading.bundles.addFamily(file) : loading.configuration(file));
  const { settings, mapping, bundles, text } = loading;
  // What does not fit the classes is refused now, not when the validator is made.
  new MappedSources([mapping]);
  const messages = Object.fromEntries(bundles.byLocale);
  return fileOptions(file, {
    options: { ...settings, messages, mappings: [mappingOf(mapping)] },
    warnings: text.warnings,
  });
}

/** What the files of one call add up to. */
class Loading {
  readonly mapping: MappingData = { origin: 'file', types: [], definitions: [] };
  readonly text: TextOptions;
  readonly bundles: Bundles;
  settings: ValidatorOptions = {};
  readonly #trial = new Internals({}).models.settings;

  constructor(private readonly options: LoadOptions) {
    this.text = { encoding: options.encoding, warnings: [] };
    this.bundles = new Bundles(new Names(options), this.text);
  }

  async configuration(file: string): Promise<void> {
    const document = await readDocument(file, this.options, this.text);
    const keys = keysIn(document.root, 'The file', CONFIG_FILE_KEYS);
    this.settings = readSettings(document.names, keys);
    this.#map(document, keys);
    const folder = dirname(file);
    const classPath = basename(folder) === 'META-INF' ? dirname(folder) : folder;
    for (const node of itemsIn(keys.mappings)) {
      const written = pathIn(node, 'A mapping file');
      // Java's paths start from the class path, with or without a slash.
      const inJava = document.java && join(classPath, written);
      await this.#mappingFile(
        inJava && existsSync(inJava) ? inJava : resolve(folder, written),
        node,
      );
    }
    if (document.java === 'validation-config')
      await this.bundles.addAll(classPath, 'ValidationMessages');
    await this.#messages(folder, keys.messages);
  }

  async #mappingFile(file: string, from: Node): Promise<void> {
    const document = await readDocument(file, this.options, this.text, from);
    if (document.java === 'validation-config') fail(from, `${file} is not a mapping file`);
    this.#map(document, keysIn(document.root, 'A mapping file', MAPPING_FILE_KEYS));
  }

  #map({ names, java }: Document, keys: Parameters<typeof readMapping>[1]): void {
    const { warnings } = this.text;
    const reading = { names, isJava: java !== undefined, settings: this.#trial, warnings };
    readMapping(reading, keys, this.mapping);
  }

  async #messages(folder: string, node: Node | undefined): Promise<void> {
    const fileIn = (item: Node): string => resolve(folder, pathIn(item, 'A message bundle'));
    if (node?.kind !== 'table') {
      for (const item of itemsIn(node)) await this.bundles.addFamily(fileIn(item), item);
      return;
    }
    for (const entry of distinctEntriesIn(node, 'messages')) {
      const locale = entry.key;
      if (!/^[a-z]{2,3}(?:[-_][a-z\d]{1,8})*$/i.test(locale)) {
        fail(entry, `${locale} is not a locale. Messages go under one, such as en`);
      }
      for (const item of itemsIn(entry.value)) {
        if (item.kind !== 'table') await this.bundles.addFile(locale, fileIn(item), item);
        else {
          const texts = distinctEntriesIn(item, `messages.${locale}`);
          this.bundles.add(
            locale,
            texts.map(({ key, value }) => [key, textIn(value, key)]),
          );
        }
      }
    }
  }
}

/** A path that was written on Windows works everywhere. */
function pathIn(node: Node, what: string): string {
  return textIn(node, what).replaceAll('\\', '/');
}

function fileOf(path: unknown): string {
  if (isObject(path) && path.protocol === 'file:') return fileURLToPath(String(path.href));
  if (typeof path === 'string' && path !== '') return resolve(path);
  throw argumentError('loadConfig takes the path of a file, or a file: URL.');
}

function checkLoadOptions(options: unknown): void {
  if (!isObject(options)) throw argumentError('loadConfig takes an object of tables.');
  const known = [...Object.keys(KINDS), 'encoding'];
  for (const [name, value] of Object.entries(options)) {
    if (!known.includes(name)) {
      const cure = suggestion(name, known, `It takes ${known.join(', ')}.`);
      throw argumentError(`loadConfig has no option ${name}. ${cure}`);
    }
    if (value === undefined) continue;
    if (name === 'encoding') {
      if (typeof value !== 'string')
        throw argumentError('encoding is a name, such as windows-1251.');
    } else if (!isObject(value) || Array.isArray(value)) {
      throw argumentError(`The table ${name} is an object with names as keys, as in { Cart }.`);
    }
  }
}
