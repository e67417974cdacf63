import type { ConstraintDefinition, ValidateOnCallSettings } from '../declare/declarations.js';
import { definitionOf } from '../declare/define-constraint.js';
import type {
  MappedDefinition,
  MappedMember,
  MappedPart,
  MappedType,
  MappingData,
} from '../declare/mapping-data.js';
import { kebabCase, snakeCase } from '../rules/wire.js';
import { defaultSteps } from '../shape/groups.js';
import { MODES, TYPES } from '../validator/settings.js';
import {
  at,
  choiceIn,
  entriesIn,
  fail,
  flagIn,
  itemsIn,
  keysIn,
  type Entry,
  type Keys,
  type Node,
} from './nodes.js';
import type { Reading } from './read-constraint.js';
import { flagRules, ignoringIn, readConstraints, readElement, ruleKeysIn } from './read-element.js';

export const MAPPING_KEYS = ['types', 'constraintDefinitions'] as const;

const TYPE_KEYS = [
  'ignoreAnnotations',
  'ignoreClassAnnotations',
  'validateOnCall',
  'defaultGroupSequence',
  'required',
  'wireName',
  'constraints',
  'fields',
  'getters',
  'methods',
  'staticMethods',
  'constructor',
] as const;
const NAMINGS = { snakeCase, kebabCase };
const CALL_KEYS = ['ignoreAnnotations', 'parameters', 'crossParameter', 'returnValue'] as const;

/** Adds the classes and constraint definitions of one document to `into`. */
export function readMapping(
  reading: Reading,
  keys: Keys<(typeof MAPPING_KEYS)[number]>,
  into: MappingData,
): void {
  for (const entry of entriesIn(keys.types, 'types')) into.types.push(readType(reading, entry));
  for (const entry of entriesIn(keys.constraintDefinitions, 'constraintDefinitions')) {
    into.definitions.push(readDefinition(reading, entry));
  }
}

function readType(reading: Reading, entry: Entry): MappedType {
  const type = reading.names.type(entry, entry.key);
  const label = type.name;
  const keys = keysIn(entry.value, label, TYPE_KEYS);
  const rules = readConstraints(reading, keys.constraints, { label, target: 'element' });
  const { defaultGroupSequence: sequence, ignoreClassAnnotations: ignoring, constructor } = keys;
  if (sequence !== undefined) {
    const groups = itemsIn(sequence).map((step) => reading.names.step(step, type));
    at(sequence, () => defaultSteps(label, groups));
    rules.push({ kind: 'defaultSequence', groups });
  }
  rules.push(...flagRules(keys, ['required']));
  if (keys.wireName) {
    const name =
      NAMINGS[choiceIn(keys.wireName, 'On a class, wireName', ['snakeCase', 'kebabCase'])];
    rules.push({ kind: 'wireName', name });
  }
  const read = (key: (typeof TYPE_KEYS)[number], kind: MappedMember['kind']): MappedMember[] =>
    entriesIn(keys[key], key).map((member) =>
      readMember(reading, kind, member, `${label}.${member.key}`),
    );
  const ctor = constructor && { place: constructor.place, key: 'constructor', value: constructor };
  return {
    place: entry.place,
    type,
    rules,
    ignoresAnnotations: ignoringIn(keys),
    ignoresClassAnnotations: ignoring && flagIn(ignoring, 'ignoreClassAnnotations'),
    settings: readSettings(reading, keys),
    members: [
      ...read('fields', 'field'),
      ...read('getters', reading.isJava ? 'property' : 'getter'),
      ...read('methods', 'method'),
      ...read('staticMethods', 'static method'),
      ...(ctor ? [readMember(reading, 'constructor', ctor, `new ${label}`)] : []),
    ],
  };
}

function readMember(
  reading: Reading,
  kind: MappedMember['kind'],
  { place, key: name, value }: Entry,
  label: string,
): MappedMember {
  const member = { place, kind, name, rules: [], containers: [], parts: [] };
  if (kind === 'field') {
    const [element, { undeclared }] = readElement(reading, value, label, ['undeclared']);
    const isUndeclared = undeclared && flagIn(undeclared, 'undeclared');
    return { ...member, ...element, place, undeclared: isUndeclared };
  }
  if (kind === 'getter' || kind === 'property') {
    const [element, keys] = readElement(reading, value, label, ['validateOnCall']);
    return { ...member, ...element, place, settings: readSettings(reading, keys) };
  }
  const settable = kind === 'constructor' ? [] : (['validateOnCall'] as const);
  const keys = keysIn(value, label, [...CALL_KEYS, ...settable]);
  return {
    ...member,
    ignoresAnnotations: ignoringIn(keys),
    settings: readSettings(reading, keys),
    parts: readParts(reading, keys, label),
  };
}

function readParts(
  reading: Reading,
  keys: Keys<(typeof CALL_KEYS)[number]>,
  label: string,
): MappedPart[] {
  const parts = entriesIn(keys.parameters, 'parameters').map(
    ({ place, key, value }): MappedPart => ({
      ...readElement(reading, value, `${label}(${key})`)[0],
      place,
      kind: 'parameter',
      key: /^\d+$/.test(key) ? Number(key) : key,
    }),
  );
  const { crossParameter, returnValue } = keys;
  if (crossParameter) {
    const owner = { label: `${label}(...)`, target: 'parameters' } as const;
    const cross = ruleKeysIn(crossParameter, owner.label, ['constraints', 'ignoreAnnotations']);
    parts.push({
      place: crossParameter.place,
      kind: 'crossParameter',
      ignoresAnnotations: ignoringIn(cross),
      rules: readConstraints(reading, cross.constraints, owner),
      containers: [],
    });
  }
  if (returnValue) {
    parts.push({ ...readElement(reading, returnValue, `${label}()`)[0], kind: 'returnValue' });
  }
  return parts;
}

function readSettings(
  { names }: Reading,
  { validateOnCall }: Keys<'validateOnCall'>,
): ValidateOnCallSettings | undefined {
  if (validateOnCall === undefined) return undefined;
  const known = ['types', 'mode', 'groups'] as const;
  const { types, mode, groups } = keysIn(validateOnCall, 'validateOnCall', known);
  return {
    ...(types && { types: executableTypesIn(types) }),
    ...(mode && { mode: choiceIn(mode, 'mode', MODES) }),
    ...(groups && { groups: itemsIn(groups).map((each) => names.group(each)) }),
  };
}

export function executableTypesIn(node: Node): (typeof TYPES)[number][] {
  const types = itemsIn(node).map((each) => choiceIn(each, 'An executable type', TYPES));
  // A list whose entries are commented out must not switch validation off.
  return types.length > 0
    ? types
    : fail(node, 'No executable type is listed. For none, write NONE');
}

function readDefinition({ names }: Reading, entry: Entry): MappedDefinition {
  const definition = definitionOf(names.constraint(entry, entry.key)) as ConstraintDefinition;
  const { includeExistingValidators: include, validatedBy } = keysIn(entry.value, definition.name, [
    'includeExistingValidators',
    'validatedBy',
  ]);
  return {
    place: entry.place,
    definition,
    includesExisting: include === undefined || flagIn(include, 'includeExistingValidators'),
    validators: itemsIn(validatedBy).map((each) => ({ type: names.validator(each) })),
  };
}
