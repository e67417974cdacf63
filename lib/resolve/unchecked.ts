import { declarationError } from '../report/faults.js';
import { WRAPPED, type Class } from '../report/values.js';
import { hasRules } from '../shape/checks.js';
import type { Element, FormOf } from '../shape/shape.js';
import { hasConstructorRules } from './class-model.js';
import type { ModelSettings } from './context.js';
import { hasOwnRules, type Models } from './models.js';
import { hasClassValidatorRules, mappedTypeBases } from './other-libraries.js';

/** The constructor parameters that have rules, and no property of their name that has. */
export function constructorOnlyRules(models: Models, type: Class): string[] {
  const properties = models.withFaults(type).properties.map(({ name }) => name);
  return models.settings.sources
    .levels(type.prototype as object)
    .filter((level) => hasConstructorRules(models.settings, level))
    .flatMap((level) => models.withFaults(level.type).ctor?.parameters ?? [])
    .filter(({ name, shape }) => hasRules(shape) && !properties.includes(name))
    .map(({ name }) => name);
}

/** False for a class that a rule source only reads: there is nothing to check in its instances. */
export function hasChecks(models: Models, type: Class): boolean {
  const model = models.of(type);
  return hasOwnRules(model) || (model.hasForeignRules() && hasClassValidatorRules(type));
}

/** Warns of class-validator's rules where they are not applied; true if there are any. */
export function warnOfClassValidator(models: Models, type: Class): boolean {
  const { bases, hasForeignRules } = models.withFaults(type);
  const { warn } = models.settings;
  const dropped = bases.find(hasClassValidatorRules);
  if (dropped !== undefined) {
    warn(
      'CLASS_VALIDATOR_DECORATORS',
      `${type.name} is derived from ${dropped.name}, whose class-validator decorators are not copied. ` +
        "Replace them, or use Nest's PartialType, PickType, OmitType or IntersectionType.",
    );
  }
  if (hasForeignRules() || !hasClassValidatorRules(type)) return dropped !== undefined;
  warn(
    'CLASS_VALIDATOR_DECORATORS',
    `${type.name} has class-validator decorators, which validate-on-call does not check. ` +
      'Give it the options of classValidator() from validate-on-call/class-validator, or replace them.',
  );
  return true;
}

/**
 * Warns of what looks like rules on a class, but is not applied to its objects; true if there is
 * any. `isConstructed` says that the objects come from `new` with their real arguments.
 */
export function warnOfIdleRules(models: Models, type: Class, isConstructed: boolean): boolean {
  const { warn, ruleSource } = models.settings;
  const { name } = type;
  const isTheirs = warnOfClassValidator(models, type);
  const isOurs = (each: Class): boolean => hasOwnRules(models.withFaults(each));
  const host = { hasOwnRules: isOurs, isBound: !isConstructed };
  for (const { code, message } of ruleSource?.warningsOf(type, host) ?? []) warn(code, message);
  const bases = mappedTypeBases(type);
  const isUnexplained = bases?.length === 0 && !models.withFaults(type).hasForeignRules();
  if (isUnexplained || bases?.some(isOurs)) {
    warn(
      'MAPPED_TYPE',
      `${name} comes from Nest's PartialType, PickType, OmitType or IntersectionType, which copy no ` +
        'rules of validate-on-call. Use PartialOf, PickOf, OmitOf or IntersectionOf.',
    );
  }
  const parameters = constructorOnlyRules(models, type);
  if (parameters.length > 0 && !(isConstructed && Object.hasOwn(type, WRAPPED))) {
    warn(
      'CONSTRUCTOR_RULES',
      `The rules of ${parameters.join(', ')} in ${name} are constructor rules, which neither binding ` +
        'nor Valid checks. Declare each as a property of the class, and put its rules there.',
    );
  }
  return isTheirs || bases !== undefined || parameters.length > 0;
}

/** For `Valid` on an object whose class gives it nothing to do. */
export function warnOfIdleCascade(models: Models, label: string, type: Class): void {
  models.settings.warn(
    'NO_RULES',
    `${label}: Valid meets ${type.name || 'a class'}, which has no rules, so nothing is checked. ` +
      'Name the class that has them, with Valid(() => Class).',
  );
}

/** For a shape that no value has, where it is to be bound, serialized or written as a schema. */
export function refuseRivals({ label, hasRivals }: Element & FormOf<'never'>): void {
  if (!hasRivals) return;
  const text =
    'its rules give it different classes, or too many lists of AnyOf, and only one form can be bound ' +
    'or sent. Let one class extend the other, or drop a rule';
  throw declarationError('INVALID_DECLARATION', label, text);
}

export function warnOfLegacyCascade({ warn }: ModelSettings, label: string): void {
  warn(
    'LEGACY_CONTAINER_CASCADE',
    `${label}: Valid stands on a container, which is the legacy form. ` +
      'Write Each(Valid()), or Values(Valid()) for a map.',
  );
}
