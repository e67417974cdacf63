import { messageOf } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import { prototypeChain, type Class } from '../report/values.js';
import { declaresData, type Models } from '../resolve/models.js';
import {
  constructorOnlyRules,
  hasChecks,
  warnOfIdleCascade,
  warnOfIdleRules,
} from '../resolve/unchecked.js';
import {
  checksOf,
  classIn,
  commonForm,
  hasCascade,
  hasTypeConstraint,
  innerShapes,
  isTyped,
} from '../shape/checks.js';
import { isUnwrapped } from '../shape/constraints.js';
import type { PropertyModel } from '../shape/members.js';
import type { Form, Shape, Slot } from '../shape/shape.js';
import { emitted, emittedValueType } from '../shape/value-types.js';

/** Makes one instance at set-up, which shows the fields and that the constructor will do. */
export function sampleOf(type: Class): object {
  try {
    return Reflect.construct(type, []) as object;
  } catch (error) {
    const text =
      `binding calls new ${type.name}() without arguments, which threw: ${messageOf(error)}. ` +
      'Make the parameters of its constructor optional';
    throw declarationError('INVALID_DECLARATION', type.name, text, error);
  }
}

function warnOfMissingCascade({ settings }: Models, label: string, type: Class): void {
  settings.warn(
    'MISSING_VALID',
    `${label} is a ${type.name}, whose constraints are not checked there. Add Valid(() => ${type.name}).`,
  );
}

/** Warns of the fields of a class that binding would lose, or fill in another way than they say. */
export function warnOfFields(
  models: Models,
  type: Class,
  sample: object,
  known: readonly string[],
  foreign: readonly string[],
  keepsUnknown: boolean,
): void {
  const { warn } = models.settings;
  const explained = [...known, ...foreign, ...constructorOnlyRules(models, type)];
  for (const [name, value] of Object.entries(sample)) {
    // An underscore marks the backing field of an accessor.
    if (explained.includes(name) || typeof value === 'function' || name.startsWith('_')) continue;
    if (!keepsUnknown) {
      warn(
        'FIELD_WITHOUT_RULE',
        `${type.name}.${name} has no rule, so binding never fills it. Give it one, such as Type(String).`,
      );
      continue;
    }
    // Another library's decorator, such as GraphQL's Field, has the compiler emit its type.
    const kept = prototypeChain(type.prototype as object)
      .map((level) => emittedValueType(emitted('type', level, name)))
      .findLast((each) => each !== undefined);
    if (kept?.kind === 'class' && declaresData(models.of(kept.type)))
      warnOfMissingCascade(models, `${type.name}.${name}`, kept.type);
  }
  models.settings.warnOfTransformer?.(warn, type, known);
}

/** One library reads a property, so our rules for reading it are idle where a rule source does. */
export function warnOfTwoReaders(
  { settings: { warn } }: Models,
  properties: readonly PropertyModel[],
  foreign: readonly string[],
): void {
  for (const { name, wireName = name, shape } of properties) {
    const { label, wire } = shape;
    const hasReading =
      wireName !== name ||
      wire.isReadOnly ||
      wire.transforms ||
      wire.isJson ||
      wire.separator ||
      wire.blankAs !== undefined;
    if (!hasReading || !foreign.includes(name)) continue;
    warn(
      'CLASS_TRANSFORMER_DECORATORS',
      `${label} is read by class-transformer, so its Transform, WireName, Separated, Json, BlankAs or ReadOnly ` +
        'from validate-on-call is ignored. Keep the decorators of one of the two.',
    );
  }
}

/**
 * Warns where an element, or what it holds, would take any value or is not checked as its class.
 * `isCovered` says that another rule gives it a type, as that of an element does for its `AnyOf`.
 * `hasSchema` says that the transport has checked all types.
 */
export function warnOfUnchecked(
  models: Models,
  shape: Shape,
  isInput: boolean,
  isCovered = false,
  hasSchema = false,
): void {
  if (shape.kind === 'never' && !shape.hasRivals) {
    const text =
      'has rules for different types, so binding refuses every value. List the types in one AnyOf.';
    return models.settings.warn('CONFLICTING_TYPES', `${shape.label} ${text}`);
  }
  const form = commonForm(shape);
  const hasLists = shape.checks.some((check) => 'lists' in check);
  if (!isCovered && !hasSchema && !hasLists && !shape.allowsAny && !hasTypeConstraint(shape))
    warnOfUnknownType(models, shape);
  if (shape.wire.fileTypes) return;
  const type =
    classIn(form) ?? (shape.namedType?.kind === 'class' ? shape.namedType.type : undefined);
  const isMoot = hasSchema && type && !hasCascade(shape) && !declaresData(models.of(type));
  if (isMoot) warnOfIdleRules(models, type, false);
  else if (type && form.kind !== 'tagged' && (classIn(form) || !hasLists))
    warnOfUncheckedClass(models, shape, type, isInput);
  const each = checksOf(shape, 'contents').find(({ slot }) => slot === 'each')?.item;
  for (const check of shape.checks) {
    const walk = (covers: boolean): void =>
      innerShapes(check).forEach((inner) =>
        warnOfUnchecked(models, inner, false, covers, hasSchema),
      );
    if (check.kind === 'anyOf') walk(isCovered || shape.allowsAny || isTyped(form));
    else if (check.kind === 'tuple') walk(each !== undefined && isTyped(commonForm(each)));
    else if (check.kind === 'contents' && !check.isImplied && isConverted(form, check.slot))
      walk(check.slot === 'each' && hasLists);
  }
}

function isConverted({ kind }: Form, slot: Slot): boolean {
  return slot === 'each'
    ? kind === 'list' || kind === 'tuple'
    : slot === 'values' && kind === 'record';
}

function warnOfUnknownType({ settings: { warn } }: Models, shape: Shape): void {
  const { label, checks } = shape;
  if (!isTyped(shape) && checks.length === 0) {
    return warn(
      'UNKNOWN_TYPE',
      `${label} has no known type, so binding lets any kind of value through. Add Type(...) or Valid(() => Class).`,
    );
  }
  const hasItems = checksOf(shape, 'contents').some(
    ({ slot, isImplied }) => slot !== 'keys' && !isImplied,
  );
  if (hasItems || (shape.kind !== 'list' && shape.kind !== 'record')) return;
  const rule = shape.kind === 'record' ? 'Values' : 'Each';
  warn(
    'UNKNOWN_TYPE',
    `${label} has elements of no known type, so binding lets any through. Add ${rule}(Type(...)) or ${rule}(Valid(() => Class)).`,
  );
}

function warnOfUncheckedClass(models: Models, shape: Shape, type: Class, isInput: boolean): void {
  const { label, checks, constraints } = shape;
  const [cascade] = checksOf(shape, 'cascade');
  const asksForInstance = cascade === undefined && checks.length > 0;
  if (asksForInstance ? hasChecks(models, type) : declaresData(models.of(type))) {
    warnOfIdleRules(models, type, false);
    if (cascade === undefined && !isInput) warnOfMissingCascade(models, label, type);
    return;
  }
  // `Type` admits only real instances, and a container is known by its content.
  if (!cascade && (checks.length > 0 || constraints.some(isUnwrapped) || hasTypeConstraint(shape)))
    return;
  if (cascade?.containerOnly || warnOfIdleRules(models, type, false)) return;
  if (cascade !== undefined) return warnOfIdleCascade(models, label, type);
  models.settings.warn(
    'UNKNOWN_TYPE',
    `${label} has the type ${type.name}, a class without rules, so binding does not check what is sent for it. ` +
      `Give ${type.name} rules, or add Type(${type.name}) and a Transform that makes one.`,
  );
}
