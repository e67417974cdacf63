import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { messageOf } from '../../report/errors.js';
import { suggestion } from '../../sources/mapped/faults.js';
import { fail, locator, type FilePosition } from '../nodes.js';

/** An element, without namespace prefixes and comments. */
export interface XmlElement extends FilePosition {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** As a name or a number, of which no kind of space can be a part. */
  readonly text: string;
  /** As a message or a pattern. Java trims only up to U+0020. */
  readonly literal: string;
}

type Parsed = Record<PropertyKey, unknown>;

/** The parser refuses an element named `constructor`, so every name gets a mark. */
const MARK = '.';
const METADATA = XMLParser.getMetaDataSymbol() as unknown as symbol;
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const EXCLAMATIONS = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<!/g;

const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  ignoreDeclaration: true,
  ignorePiTags: true,
  attributeNamePrefix: MARK,
  cdataPropName: '#cdata',
  parseTagValue: false,
  processEntities: false,
  trimValues: false,
  transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
});

export function parseXml(file: string, written: string): XmlElement {
  // The declaration has done its work, and people do leave blank lines above it.
  const text = written.replace(/^\s*<\?xml\s[^>]*>/, (start) => start.replace(/[^\n]/g, ' '));
  const placeOf = locator(file, text);
  for (const { 0: found, index } of text.matchAll(EXCLAMATIONS)) {
    if (found === '<!')
      fail(placeOf(index), 'A DOCTYPE or other declaration is not allowed. Remove it');
  }
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { code, line, msg } = verdict.err;
    // The validator names no line where several elements are left open.
    if (code === 'InvalidXml' && msg.startsWith("Invalid '[")) {
      fail(placeOf(text.trimEnd().length), 'This is not well-formed XML. It ends too early');
    }
    fail({ place: `${file}:${line}` }, `This is not well-formed XML. ${msg}`);
  }
  let parsed: Parsed[];
  try {
    parsed = parser.parse(text) as Parsed[];
  } catch (error) {
    return fail(placeOf(0), `This XML cannot be read. ${messageOf(error)}`, error);
  }

  const elementsIn = (content: readonly Parsed[]): XmlElement[] =>
    content.flatMap((node) => {
      const tag = Object.keys(node).find((key) => key.startsWith(MARK));
      if (tag === undefined) return [];
      const place = placeOf((node[METADATA] as { startIndex: number }).startIndex);
      const inner = node[tag] as Parsed[];
      const attributes = Object.entries((node[':@'] ?? {}) as Record<string, string>)
        .filter(([name]) => !/^\.xml(?:ns\b|:)|:(?:noNamespaceS|s)chemaLocation$/.test(name))
        .map(([name, value]) => [localName(name), unescaped(value, place).trim()] as const);
      const literal = javaTrim(inner.map((piece) => textOf(piece, place)).join(''));
      return {
        ...place,
        name: localName(tag),
        attributes: new Map(attributes),
        children: elementsIn(inner),
        text: literal.trim(),
        literal,
      };
    });
  const [root, second] = elementsIn(parsed);
  if (root === undefined || second !== undefined) {
    fail(second ?? placeOf(0), 'An XML file has exactly one outermost element');
  }
  return root;
}

function javaTrim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charAt(start) <= ' ') start++;
  while (start < end && text.charAt(end - 1) <= ' ') end--;
  return text.slice(start, end);
}

function localName(marked: string): string {
  return marked.slice(Math.max(marked.indexOf(':') + 1, MARK.length));
}

function textOf(piece: Parsed, where: FilePosition): string {
  if (typeof piece['#text'] === 'string') return unescaped(piece['#text'], where);
  return (piece['#cdata'] as [{ '#text': string }] | undefined)?.[0]['#text'] ?? '';
}

function unescaped(text: string, where: FilePosition): string {
  return text.replace(/&(?:#x([\da-f]+);|#(\d+);|(\w+);)?/gi, (whole, ...parts: string[]) => {
    const [hex, decimal, name = ''] = parts;
    const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
    if (code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    return (
      ENTITIES.get(name) ?? fail(where, `XML has no entity ${whole}. For & itself write &amp;`)
    );
  });
}

/** What an element may hold. A name that ends in `*` may repeat, and `#text` allows text. */
export function expect(
  element: XmlElement,
  attributes: readonly string[],
  content: readonly string[],
): void {
  const refuse = (
    where: FilePosition,
    kind: string,
    name: string,
    known: readonly string[],
  ): never => {
    const cure = known.length === 0 ? 'It takes none' : `It takes ${known.join(', ')}`;
    const text = `<${element.name}> has no ${kind} ${name}. ${suggestion(name, known, cure)}`;
    return fail(where, text);
  };
  for (const name of element.attributes.keys()) {
    if (!attributes.includes(name)) refuse(element, 'attribute', name, attributes);
  }
  const names = content.filter((name) => name !== '#text').map((name) => name.replace('*', ''));
  const seen = new Set<string>();
  for (const child of element.children) {
    if (!names.includes(child.name)) refuse(child, 'element', child.name, names);
    if (seen.has(child.name) && content.includes(child.name)) {
      fail(child, `<${element.name}> has <${child.name}> twice. Keep one`);
    }
    seen.add(child.name);
  }
  if (element.text !== '' && !content.includes('#text')) {
    fail(element, `<${element.name}> takes no text, but has "${element.text.slice(0, 40)}"`);
  }
}
