import { boundTypeOf } from '../model/bound-type.js';
import { declarationError, type ModelSettings } from '../model/context.js';
import { prototypeChain } from '../model/sources.js';
import type { ElementModel } from '../model/types.js';
import { messageOf } from '../report/errors.js';
import type { Class } from '../report/values.js';

type Warn = ModelSettings['warn'];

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

export function warnOfUnruledFields(
  warn: Warn,
  type: Class,
  sample: object,
  known: readonly string[],
): void {
  for (const [name, value] of Object.entries(sample)) {
    // An underscore marks the backing field of an accessor.
    if (known.includes(name) || typeof value === 'function' || name.startsWith('_')) continue;
    warn(
      'FIELD_WITHOUT_RULE',
      `${type.name}.${name} has no rule, so binding never fills it. Give it one, such as Type(String).`,
    );
  }
}

interface ClassValidatorStorage {
  readonly validationMetadatas?: { has?(target: unknown): boolean };
}

export function warnOfClassValidator(warn: Warn, type: Class): void {
  const storage = Reflect.get(globalThis, 'classValidatorMetadataStorage') as
    ClassValidatorStorage | undefined;
  const levels = prototypeChain(type.prototype as object);
  if (!levels.some((level) => storage?.validationMetadatas?.has?.(level.constructor))) return;
  warn(
    'CLASS_VALIDATOR_DECORATORS',
    `${type.name} has class-validator decorators, which validate-on-call does not check. ` +
      'Replace them, or keep running class-validator on this class.',
  );
}

export function warnOfUnknownType(warn: Warn, element: ElementModel): void {
  const { label, containers, cascade } = element;
  const kind = boundTypeOf(element)?.kind;
  if (kind === undefined && containers.length === 0 && cascade === undefined) {
    warn(
      'UNKNOWN_TYPE',
      `${label} has no known type, so binding lets any kind of value through. Add Type(...) or Valid(() => Class).`,
    );
  } else if ((kind === 'array' || kind === 'set' || kind === 'map') && containers.length === 0) {
    const rule = kind === 'map' ? 'Values' : 'Each';
    warn(
      'UNKNOWN_TYPE',
      `${label} has elements of no known type, so binding lets any through. Add ${rule}(Type(...)) or ${rule}(Valid(() => Class)).`,
    );
  }
}

export function warnOfMissingCascade(warn: Warn, { label }: ElementModel, type: Class): void {
  warn(
    'MISSING_VALID',
    `${label} is a ${type.name}, whose constraints are not checked there. Add Valid(() => ${type.name}).`,
  );
}
