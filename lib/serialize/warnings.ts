import { isIterable, type Class } from '../report/values.js';
import { declaresData, hasOwnRules, type Models } from '../resolve/models.js';
import {
  checksOf,
  classesOf,
  classIn,
  hasCascade,
  hasTypeConstraint,
  heldShapes,
} from '../shape/checks.js';
import { kindsOfAll, withRole } from '../shape/constraints.js';
import type { ClassModel } from '../shape/members.js';
import type { Shape } from '../shape/shape.js';

export function warnOfForeignRules({ settings }: Models, { name }: Class): void {
  settings.warn(
    'CLASS_VALIDATOR_DECORATORS',
    `${name} has rules of ${settings.ruleSource?.name}, which serialize does not go by. ` +
      'Give each property that is to be sent a rule of validate-on-call.',
  );
}

/** Only a value shows whether an element without a class holds objects, so this warns at run time. */
export function warnOfUndeclared(models: Models, shape: Shape, value: object): void {
  const named = checksOf(shape, 'cascade')[0]?.target;
  if (named && models.of(named).hasForeignRules()) return warnOfForeignRules(models, named);
  const { label, allowsAny, wire } = shape;
  const isMeant = checksOf(shape, 'type').some(({ type: { kind, type } }) =>
    kind === 'class' ? value instanceof type : kind === 'object',
  );
  if (allowsAny || isMeant || (hasTypeConstraint(shape) && !wire.fileTypes)) return;
  models.settings.warn(
    'UNKNOWN_TYPE',
    `${label} holds an object of no declared class, so all its properties are sent. Add Valid(() => Class), or Allow().`,
  );
}

/** The classes that a shape names, at any depth. */
function classesWithin(models: Models, root: Shape): ClassModel[] {
  const found = new Set<ClassModel>();
  const note = (shape: Shape): void => {
    for (const type of classesOf(shape)) found.add(models.withFaults(type));
    heldShapes(shape).forEach(note);
  };
  note(root);
  for (const { properties } of found)
    for (const { shape } of properties) if (!shape.wire.isWriteOnly) note(shape);
  return [...found].filter(hasOwnRules);
}

/** For a result that is sent whole. */
export function warnOfWriteOnly(models: Models, result: Shape, handler: string): void {
  const [hidden] = classesWithin(models, result).flatMap(({ properties }) =>
    properties.filter(({ shape, access }) => shape.wire.isWriteOnly && access === 'field'),
  );
  if (hidden === undefined) return;
  models.settings.warn(
    'WRITE_ONLY_KEPT',
    `${hidden.shape.label} is WriteOnly, but ${handler} sends its result whole. Set responses: 'strip'.`,
  );
}

/** For a result that is stripped: names the fields that are lost, and those that may hold anything. */
export function warnOfResultClasses(models: Models, result: Shape): void {
  const { warn } = models.settings;
  for (const { type, properties, hasForeignRules } of classesWithin(models, result)) {
    for (const name of hasForeignRules() ? [] : fieldsOf(type)) {
      if (name.startsWith('_') || properties.some((each) => each.name === name)) continue;
      warn(
        'UNSENT_FIELD',
        `${type.name}.${name} has no rule, so it is left out of responses. ` +
          'Give it one, such as Type(String); or both ReadOnly() and WriteOnly() if it is to stay on the server.',
      );
    }
    const sent = properties.filter(({ shape }) => !shape.wire.isWriteOnly);
    for (const label of sent.flatMap(({ shape }) => openPlaces(models, shape))) {
      warn(
        'UNKNOWN_RESULT_TYPE',
        `${label} has no known type, so a response with an object there fails. Add Valid(() => Class), Type(...) or Allow().`,
      );
    }
  }
}

/** A class that cannot be made without arguments shows none. */
function fieldsOf(type: Class): string[] {
  try {
    const entries = Object.entries(Reflect.construct(type, []) as object);
    return entries.flatMap(([name, value]) => (typeof value === 'function' ? [] : name));
  } catch {
    return [];
  }
}

/** The labels of the places where the rules admit an object, and name no class for it. */
function openPlaces(models: Models, shape: Shape): string[] {
  if (shape.allowsAny || hasTypeConstraint(shape)) return [];
  const within = (item: Shape | undefined): string[] =>
    item ? openPlaces(models, item) : [`${shape.label}[]`];
  switch (shape.kind) {
    case 'list':
      return shape.type || shape.item ? within(shape.item) : [];
    case 'record':
      return within(shape.value);
    case 'tuple':
      return shape.items.flatMap(within);
    case 'union':
      return shape.options.flatMap((option) => within(option.shape));
    case 'any':
    case 'object': {
      const type = classIn(shape);
      // An id or a decimal has a `toJSON`, and bytes and collections can be iterated.
      const isKnown = type
        ? declaresData(models.withFaults(type)) ||
          'toJSON' in (type.prototype as object) ||
          isIterable(type.prototype)
        : hasCascade(shape) ||
          withRole(shape.constraints, 'null').length > 0 ||
          isScalarOnly(shape);
      return isKnown || checksOf(shape, 'type').length > 0 ? [] : [shape.label];
    }
    default:
      return [];
  }
}

/** The objects that count as numbers or moments are sent as text. */
function isScalarOnly({ constraints }: Shape): boolean {
  const kinds = kindsOfAll(constraints);
  return (
    !!kinds && (!kinds.includes('object') || kinds.includes('number') || kinds.includes('date'))
  );
}
