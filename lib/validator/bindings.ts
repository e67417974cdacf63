import { bindFunction, type BindFunction } from '../bind/bind-function.js';
import type { Binder } from '../bind/binder.js';
import { Binders } from '../bind/binders.js';
import type { Group } from '../declare/groups.js';
import { declarationsOf } from '../declare/rule.js';
import type { Engine } from '../engine/engine.js';
import { rootElement, valueEntry } from '../engine/entry-points.js';
import { checkRequest, type Mode } from '../engine/run/passes.js';
import { argumentError, isClass } from '../report/values.js';
import { declaresData } from '../resolve/models.js';
import { emptyElement } from '../shape/elements.js';
import { reach } from '../shape/groups.js';
import type { ElementModel } from '../shape/types.js';
import { emittedValueType } from '../shape/value-types.js';
import type { BindOptions, InputOptions, ParameterInput } from './options.js';
import type { BindTarget } from './types.js';
import { Variants } from './variants.js';

const UNKNOWN_KEYS = ['strip', 'reject', 'keep'];

function flagsOf(options: InputOptions): number {
  const { source = 'json', unknownKeys, partial, ignoreKeyCase, keepBlank } = options;
  const mode = unknownKeys === undefined ? 0 : UNKNOWN_KEYS.indexOf(unknownKeys) + 1;
  if (mode === 0 && unknownKeys !== undefined)
    throw argumentError("unknownKeys must be 'strip', 'reject' or 'keep'.");
  if (source !== 'text' && source !== 'json')
    throw argumentError("source must be 'json' or 'text'.");
  const text = source === 'text' ? (keepBlank ? 2 : 1) : 0;
  return text + (partial ? 4 : 0) + (ignoreKeyCase ? 8 : 0) + mode * 16;
}

export class Bindings {
  readonly binders: Binders;
  readonly #values = new Variants<object, BindFunction>();

  constructor(readonly engine: Engine) {
    this.binders = new Binders(engine);
  }

  ofValue(target: BindTarget, options: BindOptions | undefined): BindFunction {
    const flags = options === undefined ? 0 : flagsOf(options);
    const groups = options?.groups;
    return (
      this.#values.get(target, groups, flags) ??
      this.#values.set(target, groups, flags, this.#bindValue(target, options ?? {}))
    );
  }

  /** The element that describes a whole input. A class with none of our rules asks nothing. */
  elementOf(target: BindTarget, receiver = 'bind'): ElementModel {
    const { models } = this.engine;
    if (Array.isArray(target))
      return models.ofRules(
        declarationsOf(target, receiver),
        receiver === 'bind' ? 'The input' : 'The value',
      );
    if (!isClass(target)) {
      throw argumentError(`${receiver} takes a class or a list of rules.`);
    }
    if (declaresData(models.of(target))) return rootElement(target);
    return { ...emptyElement(target.name), emittedType: emittedValueType(target) };
  }

  #bindValue(target: BindTarget, options: BindOptions): BindFunction {
    const { engine } = this;
    const element = this.elementOf(target);
    const groups = checkRequest(options.groups);
    const converter = this.binders.make(() => this.binder(options, groups).input(element));
    return this.binders.ready(
      bindFunction(engine, converter, valueEntry(engine, element, groups, this.modeOf(options))),
    );
  }

  modeOf({ partial = false, unknownKeys }: InputOptions): Mode {
    const { ruleSource } = this.engine.models.settings;
    return { partial, bound: true, unknownKeys: unknownKeys ?? ruleSource?.unknownKeys };
  }

  binder(options: ParameterInput, groups: readonly Group[]): Binder {
    flagsOf(options);
    const { source, ignoreKeyCase = false, presenceIsSettled = false } = options;
    const { partial, unknownKeys } = this.modeOf(options);
    const isText = source === 'text';
    return this.binders.of({
      isText,
      dropsBlank: isText && !options.keepBlank,
      partial,
      unknownKeys,
      ignoreKeyCase,
      presenceIsSettled,
      groups: new Set(groups.flatMap(reach)),
    });
  }
}
