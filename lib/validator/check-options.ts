import type { Limits } from '../engine/run/settings.js';
import { zoneOffset } from '../formats/zone.js';
import { ValidationError } from '../report/errors.js';
import { isObject, textOf } from '../report/values.js';
import type { ValidatorOptions } from './options.js';
import { checkExecutableTypes } from './settings.js';

export const DEFAULT_LIMITS: Limits = {
  depth: 256,
  violations: 10_000,
  httpViolations: 100,
  concurrency: 16,
  iteratorItems: 1_000_000,
};

const KINDS: Record<keyof ValidatorOptions, string | undefined> = {
  messages: 'object',
  locale: 'string',
  messageInterpolator: 'function',
  validatorPayload: undefined,
  mappings: 'list',
  ruleSource: 'object',
  valueExtractors: 'list',
  clock: 'function',
  timeZone: 'string',
  temporalTolerance: 'number',
  failFast: 'boolean',
  failFastOnPropertyViolation: 'boolean',
  traversableResolver: 'object',
  parameterNameProvider: 'function',
  propertyNodeNameProvider: 'function',
  constraintValidatorFactory: 'function',
  executableValidation: 'object',
  allowOverridingMethodAlterParameterConstraint: 'boolean',
  allowParallelMethodsDefineParameterConstraints: 'boolean',
  allowMultipleCascadedValidationOnReturnValues: 'boolean',
  limits: 'object',
  strict: 'boolean',
  jit: 'boolean',
  ambient: 'function',
  onWarning: 'function',
  onCompile: 'function',
};

function fail(text: string): never {
  throw new ValidationError('INVALID_OPTION', `${text}.`);
}

function kindOf(value: unknown): string {
  return Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value;
}

export function checkOptions(options: ValidatorOptions): void {
  if (!isObject(options)) fail('The options of a validator must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(KINDS, name))
      fail(`A validator has no option ${name}. It takes ${Object.keys(KINDS).join(', ')}`);
    const wanted = KINDS[name as keyof ValidatorOptions];
    if (wanted !== undefined && value !== undefined && kindOf(value) !== wanted) {
      fail(`The option ${name} must be of type ${wanted}, not ${kindOf(value)}`);
    }
  }
  const given: ValidatorOptions = options;
  checkMessages(given);
  const { limits = {}, executableValidation, timeZone, temporalTolerance = 0 } = given;
  for (const [name, value] of Object.entries(limits)) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name))
      fail(`There is no limit ${name}. There are ${Object.keys(DEFAULT_LIMITS).join(', ')}`);
    if (value !== Infinity && !(Number.isInteger(value) && value >= 1)) {
      fail(`limits.${name} must be a whole number from 1 up, not ${textOf(value)}`);
    }
  }
  if (!Number.isFinite(temporalTolerance)) fail('temporalTolerance must be a finite number');
  if (executableValidation?.types !== undefined) {
    checkExecutableTypes(executableValidation.types, 'executableValidation');
    if (executableValidation.types.length === 0)
      fail("executableValidation.types is empty. For none, write ['NONE']");
  }
  try {
    zoneOffset(timeZone);
  } catch {
    fail(
      `${timeZone} is not a time zone. Use an IANA name such as Europe/Berlin, or an offset such as +02:00`,
    );
  }
}

function checkMessages({ locale, messages = {} }: ValidatorOptions): void {
  if (locale === '') fail("The option locale must be a tag such as 'de'");
  for (const [tag, bundles] of Object.entries(messages)) {
    for (const bundle of [bundles].flat() as unknown[]) {
      if (!isObject(bundle))
        fail(
          `The option messages.${tag} must be a bundle. Bundles go by locale: { en: { key: 'text' } }`,
        );
      const key = Object.keys(bundle).find((name) => typeof bundle[name] !== 'string');
      if (key !== undefined)
        fail(
          `The option messages.${tag}: ${key} must be text. Keys are flat, as in 'Size.message'`,
        );
    }
  }
}
