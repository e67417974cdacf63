import { extname } from 'node:path';
import { parseJson } from './formats/json.js';
import { parseXml, type XmlElement } from './formats/xml.js';
import { parseYaml } from './formats/yaml.js';
import { fromConfigXml } from './jakarta/config-xml.js';
import { defaultPackageOf, fromMappingXml } from './jakarta/mapping-xml.js';
import { Names, type Tables } from './names.js';
import { entriesIn, fail, integerIn, isEmpty, type FilePosition, type Node } from './nodes.js';
import { readText, type TextOptions } from './read-text.js';

/** The newest version of the JSON and YAML format. Every earlier one must stay readable. */
const VERSION = 1;
const JAKARTA_VERSIONS = ['1.0', '1.1', '2.0', '3.0', '3.1'];

/** A configuration or mapping file, in the shape of the JSON and YAML format. */
export interface Document {
  readonly root: Node;
  readonly names: Names;
  /** For Jakarta's XML, the name of the outermost element. */
  readonly java?: 'validation-config' | 'constraint-mappings';
}

const PARSERS = { '.json': parseJson, '.jsonc': parseJson, '.yaml': parseYaml, '.yml': parseYaml };
const ENDINGS = [...Object.keys(PARSERS), '.xml'];

export async function readDocument(
  file: string,
  tables: Tables,
  options: TextOptions,
  from?: FilePosition,
): Promise<Document> {
  const ending = extname(file).toLowerCase();
  if (!ENDINGS.includes(ending)) {
    const text = `The format is told by the name, which must end in one of ${ENDINGS.join(', ')}`;
    fail(from ?? { place: file }, text);
  }
  const text = await readText(file, options, from);
  if (text.trim() === '') fail({ place: `${file}:1` }, 'The file is empty');
  if (ending === '.xml') return jakartaFormat(parseXml(file, text), tables, options);
  return ownFormat(PARSERS[ending as keyof typeof PARSERS](file, text), tables);
}

function ownFormat(root: Node, tables: Tables): Document {
  if (isEmpty(root)) fail(root, 'The file is empty. If that is meant, write "version: 1" in it');
  const node = entriesIn(root, 'The file').find(({ key }) => key === 'version')?.value;
  const version = node === undefined ? 1 : integerIn(node, 'version');
  if (version < 1)
    fail(node ?? root, `There is no version ${version} of this format. The first is 1`);
  if (version > VERSION) {
    const text = `The file has version ${version}, and this release reads up to version ${VERSION}. Upgrade validate-on-call`;
    fail(node ?? root, text);
  }
  return { root, names: new Names(tables) };
}

function jakartaFormat(root: XmlElement, tables: Tables, { warnings }: TextOptions): Document {
  const java = root.name;
  const version = root.attributes.get('version')?.trim();
  if (version !== undefined && !JAKARTA_VERSIONS.includes(version)) {
    const known = JAKARTA_VERSIONS.join(', ');
    const message = `${root.place}: The version ${version} is unknown, so the file was read as the newest. The known ones are ${known}.`;
    warnings.push({ code: 'UNKNOWN_VERSION', message });
  }
  const names = new Names(tables, defaultPackageOf(root));
  if (java === 'validation-config') return { root: fromConfigXml(root), names, java };
  if (java === 'constraint-mappings') return { root: fromMappingXml(root, names), names, java };
  const text = `The outermost element must be <validation-config> or <constraint-mappings>, not <${java}>`;
  return fail(root, text);
}
