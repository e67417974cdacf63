import { compileBinding } from '../bind/bind-function.js';
import { blankFiller, blankFor } from '../bind/blank.js';
import type { Converter } from '../bind/converter.js';
import { compileObject } from '../bind/object-code.js';
import {
  foreignConverter,
  interpretObject,
  type ObjectConversion,
} from '../bind/object-converter.js';
import { refuseOpenPresence } from '../bind/open-presence.js';
import { typedScalar, underWireNames } from '../bind/typed-input.js';
import { warnOfTwoReaders } from '../bind/warnings.js';
import { codeOf } from '../declare/carrier.js';
import type { ValueExtractor } from '../declare/extractors.js';
import { Compiler } from '../engine/compile/compiler.js';
import type { Engine } from '../engine/engine.js';
import { parametersEntry, returnValueEntry, valueEntry } from '../engine/entry-points.js';
import { foreignRules } from '../engine/foreign-rules.js';
import type { PlannedEntryPoint } from '../engine/plan/ops.js';
import { planWithResolver } from '../engine/plan/resolver.js';
import { checkRequest, PLAIN, type Half, type Mode } from '../engine/run/passes.js';
import { Variants } from '../engine/variants.js';
import { UNCHECKED } from '../report/strictness.js';
import { argumentError, isObject, type Class } from '../report/values.js';
import { withNodeName } from '../resolve/node-names.js';
import { buildCall } from '../resolve/parameters.js';
import type { MappingCode } from '../rules/mapping.js';
import { Serializer } from '../serialize/serializer.js';
import { rootShape } from '../shape/checks.js';
import type { Groups } from '../shape/groups.js';
import type { ClassModel, ExecutableModel } from '../shape/members.js';
import { hasOnlyPlainFields } from '../sources/plain-fields.js';
import { DECORATORS_ONLY } from '../sources/sources.js';
import { bindArguments } from './argument-binding.js';
import { warnOfTransformer } from './class-transformer.js';
import { Core } from './core.js';
import { mappingsIn, optionLayers } from './option-layers.js';
import type { ValidatorOptions } from './options.js';

export const INTERNALS = Symbol.for('validate-on-call.core');

/** The inside of a validator, which may come from the other build of this library. */
export function internalsOf(validator: unknown): Internals {
  if (isObject(validator) && INTERNALS in validator) return validator[INTERNALS] as Internals;
  throw argumentError('validator must come from createValidator or configure.');
}

const [PARTIAL, PARAMETERS] = [1, 2];

function modeOf(flags: number): Mode {
  return { ...PLAIN, partial: (flags & PARTIAL) !== 0 };
}

function convertObject(engine: Engine, conversion: ObjectConversion, sample: object): Converter {
  const { name, prototype } = conversion.type as Class;
  const blank = blankFor(conversion, () =>
    hasOnlyPlainFields(engine.models.settings.sources.levels(prototype as object), sample),
  );
  const program = engine.program(name);
  if (program !== undefined) return compileObject(program, conversion, blank);
  return interpretObject(conversion, blank && blankFiller(conversion, blank));
}

/** Everything that a validator knows, for the folders that build on it. */
export class Internals extends Core {
  readonly serializer = new Serializer(this.engine);
  readonly bindArguments = bindArguments.bind(undefined, this.bindings);
  readonly #extractors: readonly (readonly ValueExtractor[])[];
  readonly #beans = new Variants((type: Class, groups, flags) =>
    this.engine.entryPoint(
      valueEntry(this.engine, rootShape(type), checkRequest(groups), modeOf(flags)),
    ),
  );
  readonly #executables = new Variants(
    (executable: ExecutableModel, groups, flags, host?: ClassModel) => {
      const entryOf = flags & PARAMETERS ? parametersEntry : returnValueEntry;
      // The object that a constructor has made is no result that leaves.
      const result = executable.kind === 'method' ? 'returnValue' : undefined;
      const mode = { ...modeOf(flags), half: flags & PARAMETERS ? 'parameters' : result } as const;
      const order = this.engine.passes.request(checkRequest(groups), mode);
      return this.engine.entryPoint(entryOf(this.engine, { host, executable, order }));
    },
  );

  constructor(own: ValidatorOptions, parent?: Internals) {
    const layers = optionLayers(own);
    const given = layers.map((layer) => layer.options);
    const extractors = [
      ...given.map(({ valueExtractors = [] }) => valueExtractors).reverse(),
      ...(parent ? parent.#extractors : []),
    ];
    const mappings = mappingsIn(layers);
    const mappingCode = mappings[0] && codeOf<MappingCode>(mappings[0]);
    const inherited = parent?.models.settings.sources ?? DECORATORS_ONLY;
    super(given.reduce(mergeOptions, parent?.options ?? {}), {
      // A new listener has heard nothing yet.
      family: parent && own.onWarning ? { ...parent.family, warned: new Set() } : parent?.family,
      extractors,
      sourcesOf: (warn) =>
        mappingCode?.sourcesOf([...inherited.mappings, ...mappings], warn) ?? inherited,
      errorCodes: UNCHECKED,
      binding: {
        convertObject,
        compileBinding,
        foreignConverter,
        warnOfTwoReaders,
        refuseOpenPresence,
        typedScalar,
        underWireNames,
      },
      parts: {
        buildCall,
        withNodeName,
        warnOfTransformer,
        Compiler,
        foreignRules,
        planWithResolver,
      },
    });
    this.#extractors = extractors;
    for (const warning of layers.flatMap(({ warnings }) => warnings)) this.warn(warning);
    mappingCode?.verifyFiles(this.models);
  }

  bean(type: Class, groups: Groups | undefined, partial = false): PlannedEntryPoint {
    return this.#beans.of(type, groups, partial ? PARTIAL : 0, undefined);
  }

  executable(
    half: Half,
    host: ClassModel | undefined,
    model: ExecutableModel,
    groups: Groups | undefined,
    partial = false,
  ): PlannedEntryPoint {
    const flags = (partial ? PARTIAL : 0) + (half === 'parameters' ? PARAMETERS : 0);
    return this.#executables.of(model, groups, flags, host);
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
