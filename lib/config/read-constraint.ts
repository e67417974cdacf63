import type { AttributeSpec } from '../declare/constraint-types.js';
import type { ConstraintDefinition, ConstraintUse } from '../declare/declarations.js';
import { definitionOf, OPTION_NAMES } from '../declare/define-constraint.js';
import { declarationsOf } from '../declare/rule.js';
import { ConstraintDefinitionError, type ValidationWarning } from '../report/errors.js';
import type { Attributes } from '../report/values.js';
import { buildConstraint } from '../resolve/constraint.js';
import type { ModelSettings } from '../resolve/context.js';
import { checkTemplate } from './jakarta/check-template.js';
import { JAKARTA_EL } from './jakarta/expression-language.js';
import { withShortKeys } from './jakarta/names.js';
import { fromJavaPattern } from './jakarta/pattern/translate.js';
import type { Names } from './names.js';
import {
  at,
  choiceIn,
  distinctEntriesIn,
  entry,
  fail,
  flagIn,
  integerIn,
  isEmpty,
  itemsIn,
  keysIn,
  scalar,
  shown,
  tableOf,
  textIn,
  type Entry,
  type Node,
  type Scalar,
  type Table,
} from './nodes.js';

/** What reading one file needs. */
export interface Reading {
  readonly names: Names;
  /** It is Jakarta's XML, where all values are text and patterns are Java's. */
  readonly isJava: boolean;
  /** For trying each constraint on its line. */
  readonly settings: ModelSettings;
  readonly warnings: ValidationWarning[];
}

export interface RuleOwner {
  readonly label: string;
  readonly target: 'element' | 'parameters';
}

/** Reads `NotNull`, `{ Min: 1 }` or `{ Size: { max: 5, message: ... } }`. */
export function readConstraint(reading: Reading, node: Node, owner: RuleOwner): ConstraintUse {
  const named = nameAndOptions(node);
  const constraint = reading.names.constraint(named, named.key);
  const definition = definitionOf(constraint) as ConstraintDefinition;
  const written = optionTable(definition, named.value);
  const { table, shown: rewritten } = reading.isJava
    ? fromJava(reading, definition, written, owner)
    : { table: written, shown: undefined };
  if (definition.attributes !== undefined) {
    keysIn(table, definition.name, [...Object.keys(definition.attributes), ...OPTION_NAMES]);
  }
  const options = Object.fromEntries(
    distinctEntriesIn(table, definition.name).map((each) => [
      each.key,
      optionOf(reading, definition, each),
    ]),
  );
  return at(named, () => {
    const rule = (constraint as (options: object) => unknown)(options);
    const [use] = declarationsOf([rule], 'A file') as [ConstraintUse];
    try {
      buildConstraint(reading.settings, use, owner.label, owner.target, { declaredBy: undefined });
    } catch (error) {
      // A mapping may yet supply the validators. If none does, making the validator fails.
      if (!(error instanceof ConstraintDefinitionError)) throw error;
    }
    if (!reading.isJava) return use;
    const shownAttributes = rewritten && { ...use.attributes, ...rewritten };
    return { ...use, shownAttributes, messageSyntax: use.message ? JAKARTA_EL : undefined };
  });
}

function nameAndOptions(node: Node): Entry {
  // The text, since YAML takes the name Null for no value.
  if (node.kind === 'scalar' && node.text !== '') return entry(node.text, { ...node, value: null });
  const [only, second] = node.kind === 'table' ? node.entries : [];
  if (only !== undefined && second === undefined) return only;
  return fail(
    second ?? node,
    'A constraint is a name, or one name with its options under it, as in "Size: { max: 5 }"',
  );
}

function optionTable({ name, mainAttribute }: ConstraintDefinition, node: Node): Table {
  if (node.kind === 'table') return node;
  if (isEmpty(node)) return tableOf(node, []);
  if (mainAttribute === undefined) fail(node, `${name} takes named options, not ${shown(node)}`);
  return tableOf(node, [entry(mainAttribute, node)]);
}

/** Rewrites the attributes that Java writes in another way. */
function fromJava(
  { names, warnings }: Reading,
  { name, attributes }: ConstraintDefinition,
  table: Table,
  owner: RuleOwner,
): { table: Table; shown: Attributes | undefined } {
  const find = (key: string): Entry | undefined =>
    distinctEntriesIn(table, name).find((each) => each.key === key);
  const appliesTo = find('validationAppliesTo');
  if (appliesTo !== undefined) {
    const here = owner.target === 'parameters' ? 'PARAMETERS' : 'RETURN_VALUE';
    choiceIn(appliesTo.value, 'Here, validationAppliesTo', ['IMPLICIT', here]);
  }
  // An empty protocol is Java's way to name none.
  const protocol = name === 'Url' ? find('protocol') : undefined;
  const dropped = [appliesTo, protocol && listIn(protocol.value).length === 0 && protocol];
  const added: Entry[] = [];
  let asWritten: Attributes | undefined;
  const [regexp, flags] = [find('regexp'), find('flags')];
  if (attributes?.regexp?.type === 'pattern' && attributes.flags?.type === 'text') {
    const written = regexp && textIn(regexp.value, 'regexp');
    const flagNames = flags ? listIn(flags.value) : [];
    const pattern = fromJavaPattern(regexp ?? table, written ?? '', flagNames);
    dropped.push(regexp, flags);
    if (regexp) {
      added.push(
        entry('regexp', scalar(regexp, pattern.regexp)),
        entry('flags', scalar(regexp, pattern.flags)),
      );
      asWritten = { regexp: written, flags: pattern.shownFlags || undefined };
      for (const doubt of pattern.doubts) {
        const message = `${regexp.place}: In the pattern ${written}, ${doubt}. Rewrite it.`;
        warnings.push({ code: 'PATTERN_DIFFERS', message });
      }
    }
  }
  const message = find('message');
  if (message) {
    const about = { builtIn: names.builtInDefinition(name), isKey: () => false };
    warnings.push(...checkTemplate(message.value, textIn(message.value, 'message'), about));
  }
  const entries = [...table.entries.filter((each) => !dropped.includes(each)), ...added];
  return { table: { ...table, entries }, shown: asWritten };
}

/** In XML, an element with no content is an empty list. */
function listIn(node: Node): readonly Node[] {
  return node.kind === 'scalar' && node.text === '' ? [] : itemsIn(node);
}

function optionOf(
  { names, isJava }: Reading,
  { name, attributes }: ConstraintDefinition,
  { key, value }: Entry,
): unknown {
  if (key === 'message') return withShortKeys(textIn(value, 'message'));
  if (key === 'groups') return itemsIn(value).map((each) => names.group(each));
  if (key === 'payload') return itemsIn(value).map((each) => names.payload(each));
  const spec = attributes?.[key];
  if (spec === undefined && isJava) {
    const text = `XML cannot tell the type of ${key}. Describe the attributes of ${name} in its definition`;
    fail(value, text);
  }
  if (spec === undefined) return dataIn(value);
  const read = (node: Node): unknown => attributeIn(node, `${key} of ${name}`, spec, name);
  return spec.list ? (isJava ? listIn(value) : itemsIn(value)).map(read) : read(value);
}

function attributeIn(node: Node, what: string, { type }: AttributeSpec, owner: string): unknown {
  if (typeof type !== 'string') return choiceIn(node, what, type);
  if (type === 'boolean') return flagIn(node, what);
  if (type === 'integer') return integerIn(node, what);
  if (type === 'any') return dataIn(node);
  if (type === 'numeric' && (node.kind !== 'scalar' || isEmpty(node))) {
    fail(node, `${what} must be a number, not ${shown(node)}`);
  }
  const text = textIn(node, what);
  if (type !== 'numeric') return text;
  const { value } = node as Scalar;
  // DecimalMin and DecimalMax are declared with text, which messages show as it is.
  return typeof value === 'string' && owner.startsWith('Decimal') ? text : numberIn(node as Scalar);
}

/** A number where that loses no digit; otherwise a bigint, or the text. */
function numberIn({ text, value }: Scalar): number | bigint | string {
  if (/^[+-]?\d+$/.test(text))
    return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  const number = typeof value === 'number' ? value : /^[\d.+-]+$/.test(text) ? Number(text) : NaN;
  return Number.isNaN(number) || text.replace(/\D/g, '').length > 15 ? text : number;
}

function dataIn(node: Node): unknown {
  if (node.kind === 'list') return node.items.map(dataIn);
  if (node.kind === 'scalar') return typeof node.value === 'number' ? numberIn(node) : node.value;
  return Object.fromEntries(
    distinctEntriesIn(node, 'This value').map(({ key, value }) => [key, dataIn(value)]),
  );
}
