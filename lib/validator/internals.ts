import type { ConstraintSetup } from '../declare/constraint-types.js';
import type { ValueExtractor } from '../declare/extractors.js';
import type { Group } from '../declare/groups.js';
import { Engine } from '../engine/engine.js';
import {
  parametersEntry,
  returnValueEntry,
  rootElement,
  valueEntry,
} from '../engine/entry-points.js';
import type { PlannedEntryPoint } from '../engine/plan/ops.js';
import { checkRequest, PLAIN } from '../engine/run/passes.js';
import { createMessageSource } from '../messages/source.js';
import { Extractors } from '../model/base/extractors.js';
import type { ClassModel, ExecutableModel } from '../model/base/types.js';
import { Models } from '../model/models.js';
import { Sources } from '../model/sources/sources.js';
import { verifyFiles } from '../model/verify-files.js';
import { argumentError, callbackError, type ValidationWarning } from '../report/errors.js';
import { Strictness } from '../report/strictness.js';
import { isDate, isObject, type Class } from '../report/values.js';
import { Bindings } from './bindings.js';
import { DEFAULT_LIMITS } from './check-options.js';
import { mappingsIn, optionSources } from './option-sources.js';
import type { ValidatorOptions } from './options.js';
import { Serializers } from './serializers.js';
import { Variants } from './variants.js';

export const INTERNALS = Symbol.for('validate-on-call.core');

/** The inside of a validator, which may come from the other build of this library. */
export function internalsOf(validator: unknown): Internals {
  if (isObject(validator) && INTERNALS in validator) return validator[INTERNALS] as Internals;
  throw argumentError('validator must come from createValidator or configure.');
}

/** What a validator shares with those that `with` makes from it. */
interface Family {
  readonly warned: Set<string>;
  readonly sharedData: Map<unknown, unknown>;
}

/** Everything that a validator knows, for the folders that build on it. */
export class Internals {
  readonly options: ValidatorOptions;
  readonly models: Models;
  readonly engine: Engine;
  readonly bindings: Bindings;
  readonly serializers: Serializers;
  readonly #strictness: Strictness;
  readonly #family: Family;
  readonly #extractorSources: readonly (readonly ValueExtractor[])[];
  readonly #beans = new Variants<object, PlannedEntryPoint>();
  readonly #executables = new Variants<ExecutableModel, PlannedEntryPoint>();

  constructor(own: ValidatorOptions, parent?: Internals) {
    const origins = optionSources(own);
    const given = origins.map((source) => source.options);
    const options = (this.options = given.reduce(mergeOptions, parent?.options ?? {}));
    const family = parent ? parent.#family : { warned: new Set<string>(), sharedData: new Map() };
    // A new listener has heard nothing yet.
    this.#family = own.onWarning ? { ...family, warned: new Set() } : family;
    this.#extractorSources = [
      ...given.map(({ valueExtractors = [] }) => valueExtractors).reverse(),
      ...(parent ? parent.#extractorSources : []),
    ];
    this.#strictness = new Strictness(options.strict ?? false);
    const warn = (code: string, message: string): void => this.warn({ code, message });
    const mappings = mappingsIn(origins);
    const inherited = parent?.models.settings.sources ?? new Sources();
    this.models = new Models({
      sources:
        mappings.length === 0 ? inherited : new Sources([...inherited.mappings, ...mappings], warn),
      ruleSource: options.ruleSource,
      extractors: new Extractors(this.#extractorSources),
      setup: setupOf(options, this.#family.sharedData),
      warn,
      strictness: this.#strictness,
      parameterNameProvider: options.parameterNameProvider,
      propertyNodeNameProvider: options.propertyNodeNameProvider,
      allowOverridingMethodAlterParameterConstraint:
        options.allowOverridingMethodAlterParameterConstraint ?? false,
      allowMultipleCascadedValidationOnReturnValues:
        options.allowMultipleCascadedValidationOnReturnValues ?? false,
    });
    this.engine = new Engine(this.models, createMessageSource(options), {
      limits: Object.freeze({ ...DEFAULT_LIMITS, ...options.limits }),
      jit: options.jit ?? true,
      failFast: options.failFast ?? false,
      failFastOnPropertyViolation: options.failFastOnPropertyViolation ?? false,
      validatorPayload: options.validatorPayload,
      traversableResolver: options.traversableResolver,
      constraintValidatorFactory: options.constraintValidatorFactory,
      ambient: options.ambient,
      onCompile: options.onCompile,
    });
    this.bindings = new Bindings(this.engine);
    this.serializers = new Serializers(this.engine);
    for (const warning of origins.flatMap(({ warnings }) => warnings)) this.warn(warning);
    if (mappings.length > 0) verifyFiles(this.models);
  }

  warn(warning: ValidationWarning): void {
    const { warned } = this.#family;
    if (this.#strictness.takes(warning) || warned.has(warning.message)) return;
    warned.add(warning.message);
    if (this.options.onWarning) this.options.onWarning(warning);
    else console.warn(`validate-on-call: ${warning.message}`);
  }

  bean(type: Class, groups: readonly Group[] | undefined, partial = false): PlannedEntryPoint {
    const flags = partial ? 1 : 0;
    return (
      this.#beans.get(type, groups, flags) ??
      this.#beans.set(
        type,
        groups,
        flags,
        this.engine.entryPoint(
          valueEntry(this.engine, rootElement(type), checkRequest(groups), {
            ...PLAIN,
            partial,
          }),
        ),
      )
    );
  }

  executable(
    half: 'parameters' | 'returnValue',
    host: ClassModel | undefined,
    model: ExecutableModel,
    groups: readonly Group[] | undefined,
    partial = false,
  ): PlannedEntryPoint {
    const flags = (partial ? 1 : 0) + (half === 'parameters' ? 2 : 0);
    const entryOf = half === 'parameters' ? parametersEntry : returnValueEntry;
    return (
      this.#executables.get(model, groups, flags) ??
      this.#executables.set(
        model,
        groups,
        flags,
        this.engine.entryPoint(
          entryOf(this.engine, host, model, checkRequest(groups), { ...PLAIN, partial }),
        ),
      )
    );
  }
}

function mergeOptions(base: ValidatorOptions, own: ValidatorOptions): ValidatorOptions {
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  const messages = { ...base.messages };
  for (const [locale, bundles] of Object.entries(own.messages ?? {})) {
    messages[locale] = [messages[locale] ?? [], bundles].flat();
  }
  return {
    ...base,
    ...given,
    messages,
    limits: { ...base.limits, ...own.limits },
    executableValidation: { ...base.executableValidation, ...own.executableValidation },
  };
}

function setupOf(options: ValidatorOptions, store: Map<unknown, unknown>): ConstraintSetup {
  const { clock, timeZone, temporalTolerance = 0 } = options;
  return {
    clock: clock === undefined ? systemClock : () => readClock(clock),
    timeZone,
    temporalTolerance: Math.abs(temporalTolerance),
    sharedData<Data>(key: unknown, create?: () => Data): Data | null {
      if (!store.has(key) && create !== undefined) store.set(key, create());
      return (store.get(key) ?? null) as Data | null;
    },
  };
}

function systemClock(): Date {
  return new Date();
}

function readClock(clock: () => Date): Date {
  try {
    const now = clock();
    if (isDate(now) && !Number.isNaN(now.getTime())) return now;
    throw new TypeError('it must return a valid Date');
  } catch (error) {
    throw callbackError('The clock', error);
  }
}
