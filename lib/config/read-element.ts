import type {
  Declaration,
  Declarations,
  SlotSelector,
  TaggedUnion,
} from '../declare/declarations.js';
import { Default } from '../declare/groups.js';
import { ONLY_SLOT, type MappedContainer, type MappedElement } from '../declare/mapping-data.js';
import { declarationsOf } from '../declare/rule.js';
import type { Class } from '../report/values.js';
import { Required } from '../rules/required.js';
import { anyOfRule } from '../rules/structure.js';
import { rulesOn } from '../sources/mapped/overlay.js';
import {
  distinctEntriesIn,
  fail,
  flagIn,
  integerIn,
  isEmpty,
  itemsIn,
  keysIn,
  shown,
  table,
  textIn,
  type Keys,
  type Node,
} from './nodes.js';
import { readConstraint, type Reading, type RuleOwner } from './read-constraint.js';

const VALUE_KEYS = [
  'type',
  'ifPresent',
  'required',
  'nullable',
  'allow',
  'readOnly',
  'writeOnly',
  'label',
  'wireName',
  'separated',
  'json',
  'blankAs',
  'anyOf',
  'tuple',
  'constraints',
  'valid',
  'convertGroups',
  'each',
  'keys',
  'values',
  'containerElements',
] as const;

type ValueKeys = Keys<(typeof VALUE_KEYS)[number]>;

/** The keys of something that holds constraints, for which their bare list may stand. */
export function ruleKeysIn<Key extends string>(
  node: Node,
  label: string,
  known: readonly Key[],
): Keys<Key> {
  const isBare = node.kind === 'list' || (node.kind === 'scalar' && !isEmpty(node));
  return keysIn(isBare ? table(node, { constraints: node }) : node, label, known);
}

export function readConstraints(
  reading: Reading,
  node: Node | undefined,
  owner: RuleOwner,
): Declaration[] {
  return itemsIn(node).map((item) => readConstraint(reading, item, owner));
}

export function ignoringIn({ ignoreAnnotations }: Keys<'ignoreAnnotations'>): boolean | undefined {
  return ignoreAnnotations && flagIn(ignoreAnnotations, 'ignoreAnnotations');
}

/** Reads a field, getter, parameter or result, and returns the values of its `further` keys too. */
export function readElement<Key extends string = never>(
  reading: Reading,
  node: Node,
  label: string,
  further: readonly Key[] = [],
): [MappedElement, Keys<Key>] {
  const keys = ruleKeysIn(node, label, [...VALUE_KEYS, 'ignoreAnnotations', ...further]);
  const element = {
    place: node.place,
    ignoresAnnotations: ignoringIn(keys),
    rules: rulesIn(reading, keys, label),
    containers: containersIn(reading, keys, label, []),
  };
  return [element, keys];
}

function rulesIn(reading: Reading, keys: ValueKeys, label: string): Declaration[] {
  const { names } = reading;
  const rules = readConstraints(reading, keys.constraints, { label, target: 'element' });
  const { type, valid, separated, blankAs } = keys;
  if (type) {
    rules.push({ kind: 'type', type: classIn(reading, type, 'type'), message: undefined });
  }
  rules.push(
    ...flagRules(keys, [
      'ifPresent',
      'required',
      'nullable',
      'allow',
      'json',
      'readOnly',
      'writeOnly',
    ]),
  );
  if (keys.label) rules.push({ kind: 'label', text: wordIn(keys.label, 'label') });
  if (keys.wireName) rules.push({ kind: 'wireName', name: wordIn(keys.wireName, 'wireName') });
  if (separated) rules.push({ kind: 'separated', separator: separatorIn(separated) });
  if (blankAs) {
    const value = blankAs.kind === 'scalar' ? blankAs.value : undefined;
    if (value !== null && value !== '')
      fail(blankAs, `blankAs must be null or "", not ${shown(blankAs)}`);
    rules.push({ kind: 'blankAs', value });
  }
  for (const kind of ['anyOf', 'tuple'] as const) {
    const node = keys[kind];
    const lists = node && listsIn(reading, node, kind, label);
    if (lists) rules.push(kind === 'anyOf' ? anyOfRule(lists) : { kind, lists });
  }
  if (valid?.kind === 'scalar' && valid.value === false) {
    fail(valid, 'valid cannot be false. To drop the cascade of a decorator, set ignoreAnnotations');
  }
  if (valid) rules.push({ kind: 'valid', target: targetIn(reading, valid) });
  for (const item of itemsIn(keys.convertGroups)) {
    const { from, to } = keysIn(item, 'A conversion', ['from', 'to']);
    if (to === undefined) fail(item, 'A conversion needs the group that it leads to');
    rules.push({ kind: 'convert', from: from ? names.group(from) : Default, to: names.group(to) });
  }
  return rules;
}

/** The rules that a key sets with `true`. */
export function flagRules<
  Kind extends 'ifPresent' | 'required' | 'nullable' | 'allow' | 'json' | 'readOnly' | 'writeOnly',
>(keys: Keys<Kind>, kinds: readonly Kind[]): Declaration[] {
  return kinds.flatMap((kind): Declaration[] => {
    const node = keys[kind];
    if (!node || !flagIn(node, kind)) return [];
    return kind === 'required' ? declarationsOf([Required()], kind) : [{ kind }];
  });
}

function wordIn(node: Node, what: string): string {
  return textIn(node, what) || fail(node, `${what} must not be empty`);
}

function separatorIn(node: Node): string {
  if (node.kind !== 'scalar' || typeof node.value !== 'boolean') return wordIn(node, 'separated');
  return node.value
    ? ','
    : fail(node, 'separated takes the text between two items, or true for a comma');
}

function listsIn(reading: Reading, node: Node, what: string, label: string): Declarations[] {
  if (node.kind !== 'list' || node.items.length === 0)
    fail(
      node,
      `${what} takes a list with the rules of each ${what === 'tuple' ? 'position' : 'choice'}`,
    );
  return node.items.map((item) => {
    const keys = ruleKeysIn(item, label, VALUE_KEYS);
    return rulesOn(
      { rules: rulesIn(reading, keys, label), containers: containersIn(reading, keys, label, []) },
      label,
    );
  });
}

function classIn({ names }: Reading, node: Node, what: string): () => Class {
  const type = names.type(node, textIn(node, what));
  return () => type;
}

function targetIn(reading: Reading, node: Node): (() => Class) | TaggedUnion | undefined {
  if (node.kind === 'scalar' && node.value === true) return undefined;
  if (node.kind !== 'table') return classIn(reading, node, 'valid, unless it is true,');
  const { discriminator, types } = keysIn(node, 'valid', ['discriminator', 'types']);
  if (!discriminator || !types) fail(node, 'A union needs its discriminator and its types');
  const classes = distinctEntriesIn(types, 'types').map(
    ({ key, value }) => [key, classIn(reading, value, `The class for ${key}`)] as const,
  );
  return {
    discriminator: textIn(discriminator, 'discriminator'),
    types: Object.fromEntries(classes),
  };
}

function containersIn(
  reading: Reading,
  keys: ValueKeys,
  owner: string,
  above: readonly SlotSelector[],
): MappedContainer[] {
  const label = `${owner}[]`;
  const slot = ({ place }: Node, selector: SlotSelector, inner: ValueKeys): MappedContainer[] => {
    const path = [...above, selector];
    const rules = rulesIn(reading, inner, label);
    return [{ place, path, rules }, ...containersIn(reading, inner, label, path)];
  };
  const named = (['each', 'keys', 'values'] as const).flatMap((name) => {
    const node = keys[name];
    return node ? slot(node, name, ruleKeysIn(node, label, VALUE_KEYS)) : [];
  });
  const numbered = itemsIn(keys.containerElements).flatMap((node) => {
    const inner = keysIn(node, label, [...VALUE_KEYS, 'slot', 'container']);
    const container = inner.container && classIn(reading, inner.container, 'container')();
    if (inner.slot === undefined) return slot(node, { ...ONLY_SLOT, container }, inner);
    const index = integerIn(inner.slot, 'The index of a slot');
    if (index < 0) fail(inner.slot, 'The index of a slot must not be negative');
    return slot(node, { container, slot: index }, inner);
  });
  return [...named, ...numbered];
}
