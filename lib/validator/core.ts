import type { BinderParts } from '../bind/binder.js';
import { Binders } from '../bind/binders.js';
import type { ConstraintSetup } from '../declare/constraint-types.js';
import type { ValueExtractor } from '../declare/extractors.js';
import { Engine, type EngineParts } from '../engine/engine.js';
import { createMessages } from '../messages/messages.js';
import { calling, type ValidationWarning, type Warn } from '../report/errors.js';
import { sharedState } from '../report/shared-state.js';
import { Strictness } from '../report/strictness.js';
import { isDate } from '../report/values.js';
import type { ModelSettings } from '../resolve/context.js';
import { Models } from '../resolve/models.js';
import { Extractors } from '../shape/extractors.js';
import { DECORATORS_ONLY, type Sources } from '../sources/sources.js';
import { Bindings } from './bindings.js';
import { DEFAULT_LIMITS } from './check-options.js';
import type { ValidatorOptions } from './options.js';
import type { Validator } from './types.js';

/** What a validator shares with those that `with` makes from it. */
export interface Family {
  readonly warned: Set<string>;
  readonly sharedData: Map<unknown, unknown>;
}

interface Equipment {
  /** The parts that only a whole validator has. */
  readonly parts?: EngineParts &
    Pick<ModelSettings, 'buildCall' | 'warnOfTransformer' | 'withNodeName'>;
  /** The warnings that `strict` makes errors of. */
  readonly errorCodes?: ReadonlySet<string>;
  readonly binding?: BinderParts;
  readonly family?: Family | undefined;
  /** The lists of value extractors, the highest in rank first. */
  readonly extractors?: readonly (readonly ValueExtractor[])[];
  readonly sourcesOf?: (warn: Warn) => Sources;
}

export const configured = sharedState(
  'defaultValidator',
  (): { validator: Validator | undefined } => ({ validator: undefined }),
);

/** As much of a validator as binding needs. In a browser, `schemaOf` brings no more than this. */
export class Core {
  readonly models: Models;
  readonly engine: Engine;
  readonly bindings: Bindings;
  protected readonly family: Family;
  readonly #strictness: Strictness;

  /** The options have been checked and merged. */
  constructor(
    readonly options: ValidatorOptions = {},
    { family, extractors = [], sourcesOf, errorCodes, binding, parts = {} }: Equipment = {},
  ) {
    this.family = family ?? { warned: new Set(), sharedData: new Map() };
    this.#strictness = new Strictness(options.strict ?? false, errorCodes);
    const warn = (code: string, message: string): void => this.warn({ code, message });
    this.models = new Models({
      ...options,
      ...parts,
      sources: sourcesOf?.(warn) ?? DECORATORS_ONLY,
      extractors: new Extractors(extractors),
      setup: setupOf(options, this.family.sharedData),
      warn,
      strictness: this.#strictness,
    });
    const limits = Object.freeze({ ...DEFAULT_LIMITS, ...options.limits });
    this.engine = new Engine(this.models, createMessages(options), { ...options, limits }, parts);
    this.bindings = new Bindings(new Binders(this.engine, binding));
  }

  warn(warning: ValidationWarning): void {
    const { warned } = this.family;
    if (this.#strictness.takes(warning) || warned.has(warning.message)) return;
    warned.add(warning.message);
    if (this.options.onWarning) this.options.onWarning(warning);
    else console.warn(`validate-on-call: ${warning.message}`);
  }
}

function setupOf(options: ValidatorOptions, store: Map<unknown, unknown>): ConstraintSetup {
  const { clock, timeZone, temporalTolerance = 0 } = options;
  return {
    clock: clock ? () => calling('The clock', () => readClock(clock)) : () => new Date(),
    timeZone,
    temporalTolerance: Math.abs(temporalTolerance),
    sharedData<Data>(key: unknown, create?: () => Data): Data | null {
      if (!store.has(key) && create !== undefined) store.set(key, create());
      return (store.get(key) ?? null) as Data | null;
    },
  };
}

function readClock(clock: () => Date): Date {
  const now = clock();
  if (isDate(now) && !Number.isNaN(now.getTime())) return now;
  throw new TypeError('it must return a valid Date');
}
