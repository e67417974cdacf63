import type { BindFunction } from '../bind/bind-function.js';
import type { Binder } from '../bind/binder.js';
import type { Binders } from '../bind/binders.js';
import type { Engine } from '../engine/engine.js';
import { valueEntry } from '../engine/entry-points.js';
import { checkRequest, type Mode } from '../engine/run/passes.js';
import { Variants } from '../engine/variants.js';
import { argumentError, isClass } from '../report/values.js';
import { declaresData } from '../resolve/models.js';
import { rootShape } from '../shape/checks.js';
import { reach, type Groups } from '../shape/groups.js';
import type { Shape } from '../shape/shape.js';
import type { BindOptions, InputOptions, ParameterInput } from './options.js';
import type { BindTarget } from './types.js';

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
  readonly engine: Engine;
  readonly #values = new Variants<BindTarget, BindFunction, BindOptions | undefined>(
    (target, _groups, _flags, options = {}) => this.#bindValue(target, options),
  );

  constructor(readonly binders: Binders) {
    this.engine = binders.engine;
  }

  ofValue(target: BindTarget, options: BindOptions | undefined): BindFunction {
    return this.#values.of(target, options?.groups, options ? flagsOf(options) : 0, options);
  }

  /** The shape of a whole input. A class with none of our rules asks nothing. */
  targetShape(target: BindTarget, receiver = 'bind'): Shape {
    const { models } = this.engine;
    if (Array.isArray(target)) return models.ofRules(target, receiver);
    if (!isClass(target)) throw argumentError(`${receiver} takes a class or a list of rules.`);
    return declaresData(models.of(target))
      ? rootShape(target)
      : models.ofRules([], receiver, target);
  }

  #bindValue(target: BindTarget, options: BindOptions): BindFunction {
    const { engine } = this;
    const shape = this.targetShape(target);
    const groups = checkRequest(options.groups);
    const converter = this.binders.make(() => this.binder(options, groups).value(shape, true));
    return this.binders.bindFunction(
      converter,
      valueEntry(engine, shape, groups, this.modeOf(options)),
    );
  }

  modeOf({ partial = false, unknownKeys }: InputOptions): Mode {
    const { ruleSource } = this.engine.models.settings;
    return { partial, bound: true, unknownKeys: unknownKeys ?? ruleSource?.unknownKeys };
  }

  binder(options: ParameterInput, groups: Groups): Binder {
    flagsOf(options);
    const { source, ignoreKeyCase = false, presenceIsSettled = false, isTyped = false } = options;
    const { partial, unknownKeys } = this.modeOf(options);
    const isText = source === 'text';
    return this.binders.of({
      isText,
      dropsBlank: isText && !options.keepBlank,
      partial,
      unknownKeys,
      ignoreKeyCase,
      presenceIsSettled,
      isTyped,
      groups: new Set(groups.flatMap(reach)),
    });
  }
}
