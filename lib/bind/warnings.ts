import { messageOf } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import type { Class } from '../report/values.js';
import { declaresData, type Models } from '../resolve/models.js';
import { classTransformerRules } from '../resolve/other-libraries.js';
import { constructorOnlyRules, warnOfIdleCascade, warnOfIdleRules } from '../resolve/unchecked.js';
import { boundTypeOf } from '../shape/bound-type.js';
import {
  constraintsNamed,
  declaredContainers,
  hasTypeCheck,
  isUnwrapped,
  partConditions,
  PRESENCE,
} from '../shape/elements.js';
import type { ElementModel, PropertyModel } from '../shape/types.js';
import { emitted, emittedValueType } from '../shape/value-types.js';
import { prototypeChain } from '../sources/level.js';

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
  known: readonly string[],
  foreign: readonly string[],
  keepsUnknown: boolean,
): void {
  const { warn } = models.settings;
  const explained = [...known, ...foreign, ...constructorOnlyRules(models, type)];
  for (const [name, value] of Object.entries(sampleOf(type))) {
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
  const transformerRulesOf = classTransformerRules(type);
  for (const name of known) {
    const rules = transformerRulesOf(name);
    if (rules.length === 0) continue;
    warn(
      'CLASS_TRANSFORMER_DECORATORS',
      `${type.name}.${name} has class-transformer's ${rules.join(' and ')}, which binding ignores. ` +
        "Use this library's Transform, or OmitOf to keep a field out; if it is meant for responses, set toPlainOnly.",
    );
  }
}

/** One library reads a property, so our rules for reading it are idle where a rule source does. */
export function warnOfTwoReaders(
  { settings: { warn } }: Models,
  properties: readonly PropertyModel[],
  foreign: readonly string[],
): void {
  for (const { name, wireName = name, element } of properties) {
    const { label, transforms, separator, isJson, blankAs } = element;
    const hasReading =
      wireName !== name ||
      transforms.length > 0 ||
      isJson ||
      separator !== undefined ||
      blankAs !== undefined;
    if (!hasReading || !foreign.includes(name)) continue;
    warn(
      'CLASS_TRANSFORMER_DECORATORS',
      `${label} is read by class-transformer, so its Transform, WireName, Separated, Json or BlankAs ` +
        'from validate-on-call is ignored. Keep the decorators of one of the two.',
    );
  }
}

/** Under `strict`, a property must say whether it may be left out. */
export function refuseOpenPresence(
  { settings: { strictness } }: Models,
  type: Class,
  properties: readonly PropertyModel[],
): void {
  if (!strictness.isOn) return;
  const sample = sampleOf(type);
  for (const { name, element } of properties) {
    const { required, ifPresent, nullable, allowsAny, condition, constraints, label } = element;
    const isSaid =
      required ||
      ifPresent ||
      nullable ||
      allowsAny ||
      condition ||
      partConditions(element).length > 0;
    if (
      isSaid ||
      constraintsNamed(constraints, [...PRESENCE, 'Null']).length > 0 ||
      hasDefault(sample, name)
    )
      continue;
    strictness.refuse(
      `${label} does not say whether it is required. Put Required() on it or on its class, ` +
        'or IfPresent() on it if it may be left out.',
    );
  }
}

function hasDefault(sample: object, name: string): boolean {
  try {
    return (
      (Object.hasOwn(sample, name) || !(name in Object.prototype)) &&
      Reflect.get(sample, name) !== undefined
    );
  } catch {
    // A getter that needs a value has no default.
    return false;
  }
}

/** Warns where an element, or what it holds, would take any value. */
export function warnOfUnknownType({ settings: { warn } }: Models, element: ElementModel): void {
  const { label, cascade, allowsAny, anyOf, tuple } = element;
  const containers = declaredContainers(element);
  const kind = boundTypeOf(element)?.kind;
  if (allowsAny || anyOf.length > 0 || tuple !== undefined || hasTypeCheck(element)) return;
  if (kind === undefined && containers.length === 0 && cascade === undefined) {
    return warn(
      'UNKNOWN_TYPE',
      `${label} has no known type, so binding lets any kind of value through. Add Type(...) or Valid(() => Class).`,
    );
  }
  const isKeyed = kind === 'map' || containers.some(({ slot }) => slot === 'keys');
  if (!isKeyed && kind !== 'array' && kind !== 'set') return;
  if (containers.some(({ slot }) => slot !== 'keys')) return;
  const rule = isKeyed ? 'Values' : 'Each';
  warn(
    'UNKNOWN_TYPE',
    `${label} has elements of no known type, so binding lets any through. Add ${rule}(Type(...)) or ${rule}(Valid(() => Class)).`,
  );
}

/** Warns where an element is of a class, and yet is not checked as one. */
export function warnOfUncheckedClass(
  models: Models,
  element: ElementModel,
  type: Class,
  isInput: boolean,
): void {
  const { label, cascade, declaredType, containers, constraints } = element;
  if (declaresData(models.of(type))) {
    warnOfIdleRules(models, type, false);
    if (cascade === undefined && !isInput) warnOfMissingCascade(models, label, type);
    return;
  }
  // `Type` admits only real instances, and a container is known by its content.
  const isSure =
    declaredType !== undefined ||
    containers.length > 0 ||
    constraints.some(isUnwrapped) ||
    element.anyOf.length > 0;
  if (cascade === undefined && (isSure || hasTypeCheck(element))) return;
  if (cascade?.containerOnly || warnOfIdleRules(models, type, false)) return;
  if (cascade !== undefined) return warnOfIdleCascade(models, label, type);
  models.settings.warn(
    'UNKNOWN_TYPE',
    `${label} has the type ${type.name}, a class without rules, so binding does not check what is sent for it. ` +
      `Give ${type.name} rules, or add Type(${type.name}) and a Transform that makes one.`,
  );
}
