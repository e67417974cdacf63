import { isAlias, isMap, isScalar, isSeq, parseDocument, type ParsedNode } from 'yaml';
import {
  distinctEntriesIn,
  fail,
  itemsIn,
  locator,
  type Entry,
  type FilePosition,
  type Node,
} from '../nodes.js';

/** How many values aliases may add to those that are written. */
const MOST_ALIASED = 100_000;
const DEEPEST = 100;

/** Reads YAML 1.2, with aliases and merge keys. */
export function parseYaml(file: string, text: string): Node {
  const placeOf = locator(file, text);
  const document = parseDocument(text, {
    schema: 'core',
    resolveKnownTags: false,
    prettyErrors: false,
    uniqueKeys: false,
  });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault !== undefined) {
    const cause = fault.code === 'MULTIPLE_DOCS' ? 'It has several documents' : fault.message;
    const where = placeOf(fault.pos[0]);
    const fence = text.search(/^```/m);
    if (fence >= 0) fail(placeOf(fence), 'This line is a Markdown code fence. Remove it', fault);
    const pasted = text.search(/(?:^ *|[:-])\u00a0/m);
    if (pasted >= 0 && placeOf(pasted).place === where.place) {
      fail(where, 'This line has a no-break space where YAML needs a plain one', fault);
    }
    fail(where, `This YAML cannot be read. ${cause}`, fault);
  }
  const anchors = new Map<string, { node: Node; size: number }>();
  let size = 0;
  let aliased = 0;

  const convert = (source: ParsedNode | null, outer: FilePosition, depth: number): Node => {
    const place = source === null ? outer : placeOf(source.range[0]);
    if (depth > DEEPEST) fail(place, `This is nested more than ${DEEPEST} levels deep`);
    if (isAlias(source)) {
      const anchor = anchors.get(source.source);
      if (anchor === undefined) fail(place, `*${source.source} names no finished anchor above it`);
      size += anchor.size;
      aliased += anchor.size;
      if (aliased > MOST_ALIASED) fail(place, `Aliases repeat more than ${MOST_ALIASED} values`);
      return anchor.node;
    }
    const before = size++;
    const node = build(source, place, depth + 1);
    if (source?.anchor) anchors.set(source.anchor, { node, size: size - before });
    return node;
  };

  const build = (source: ParsedNode | null, place: FilePosition, depth: number): Node => {
    if (isSeq(source)) {
      const items = source.items.map((item) => convert(item, place, depth));
      return { kind: 'list', ...place, items };
    }
    if (isMap(source)) {
      const entries = source.items.map((pair): Entry => {
        const key = convert(pair.key, place, depth);
        if (key.kind !== 'scalar') fail(key, 'A key must be text');
        const where = { place: key.place };
        return { ...where, key: key.text, value: convert(pair.value, where, depth) };
      });
      return { kind: 'table', ...place, entries: merged(entries) };
    }
    const value = (isScalar(source) ? source.value : null) as string | number | boolean | null;
    const written = typeof value === 'string' ? value : (isScalar(source) && source.source) || '';
    return { kind: 'scalar', ...place, text: written, value };
  };

  return convert(document.contents, placeOf(0), 0);
}

function merged(entries: readonly Entry[]): Entry[] {
  const [, repeated] = entries.filter(({ key }) => key === '<<');
  if (repeated) fail(repeated, 'This set of keys has << twice. Keep one, as in <<: [*a, *b]');
  const keys = new Set(entries.map(({ key }) => key));
  return entries.flatMap((entry) => {
    if (entry.key !== '<<') return entry;
    return itemsIn(entry.value)
      .flatMap((table) => distinctEntriesIn(table, 'What << merges'))
      .filter(({ key }) => !keys.has(key) && keys.add(key));
  });
}
