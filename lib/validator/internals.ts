import type { BindFunction } from '../bind/bind-function.js';
import type { ValueExtractor } from '../declare/extractors.js';
import type { Group } from '../declare/groups.js';
import {
  parametersEntry,
  returnValueEntry,
  rootElement,
  valueEntry,
} from '../engine/entry-points.js';
import type { PlannedEntryPoint } from '../engine/plan/ops.js';
import { checkRequest, PLAIN } from '../engine/run/passes.js';
import { feature, include } from '../report/feature.js';
import { argumentError, isObject, type Class } from '../report/values.js';
import type { ClassModel, ExecutableModel } from '../shape/types.js';
import { DECORATORS_ONLY } from '../sources/sources.js';
import { bindArguments } from './argument-binding.js';
import { Core } from './core.js';
import { VALIDATOR_FEATURES } from './features.js';
import { mappingsIn, optionLayers } from './option-layers.js';
import type { ParameterInput, ValidatorOptions } from './options.js';
import { Serializers } from './serializers.js';
import { Variants } from './variants.js';

export const INTERNALS = Symbol.for('validate-on-call.core');

/** The inside of a validator, which may come from the other build of this library. */
export function internalsOf(validator: unknown): Internals {
  if (isObject(validator) && INTERNALS in validator) return validator[INTERNALS] as Internals;
  throw argumentError('validator must come from createValidator or configure.');
}

/** Everything that a validator knows, for the folders that build on it. */
export class Internals extends Core {
  readonly serializers: Serializers;
  readonly #extractors: readonly (readonly ValueExtractor[])[];
  readonly #beans = new Variants<object, PlannedEntryPoint>();
  readonly #executables = new Variants<ExecutableModel, PlannedEntryPoint>();

  constructor(own: ValidatorOptions, parent?: Internals) {
    include(VALIDATOR_FEATURES);
    const layers = optionLayers(own);
    const given = layers.map((layer) => layer.options);
    const extractors = [
      ...given.map(({ valueExtractors = [] }) => valueExtractors).reverse(),
      ...(parent ? parent.#extractors : []),
    ];
    const mappings = mappingsIn(layers);
    const inherited = parent?.models.settings.sources ?? DECORATORS_ONLY;
    super(given.reduce(mergeOptions, parent?.options ?? {}), {
      // A new listener has heard nothing yet.
      family: parent && own.onWarning ? { ...parent.family, warned: new Set() } : parent?.family,
      extractors,
      sourcesOf(warn) {
        if (mappings.length === 0) return inherited;
        const { MappedSources } = feature('mappings');
        return new MappedSources([...inherited.mappings, ...mappings], warn);
      },
    });
    this.#extractors = extractors;
    this.serializers = new Serializers(this.engine);
    for (const warning of layers.flatMap(({ warnings }) => warnings)) this.warn(warning);
    if (mappings.length > 0) feature('mappings').verifyFiles(this.models);
  }

  /** With no groups, only types are checked. */
  argumentBinding(
    host: ClassModel,
    method: ExecutableModel,
    groups: readonly Group[],
    inputs: readonly (ParameterInput | undefined)[],
  ): BindFunction<unknown[]> {
    return bindArguments(this.bindings, host, method, groups, inputs);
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
