import type { ConstraintDefinition } from '../../declare/declarations.js';
import type { MappingData } from '../../declare/mapping-data.js';
import type { Warn } from '../../report/errors.js';
import { prototypeChain } from '../../report/values.js';
import type { ValidatorModel } from '../../shape/constraints.js';
import { decoratedLevel, type Level } from '../level.js';
import type { Sources } from '../sources.js';
import { applyOverlays } from './apply.js';
import { mappingError, Once } from './faults.js';
import { overlayOf, type ClassOverlay } from './overlay.js';
import { redefine, type Redefinition } from './validators.js';

/** The one place where the sources of declarations are merged: decorators, files, then code. */
export class MappedSources implements Sources {
  readonly #overlays = new Map<object, ClassOverlay[]>();
  readonly #redefinitions = new Map<ConstraintDefinition, Redefinition>();

  /** Throws if a mapping names what does not exist, or repeats another. */
  constructor(
    readonly mappings: readonly MappingData[],
    warn: Warn = () => undefined,
    readonly code?: object,
  ) {
    for (const origin of ['file', 'code']) {
      const once = new Once<unknown>();
      const distinct = new Set(mappings.filter((each) => each.origin === origin));
      for (const { types, definitions } of distinct) {
        for (const mapped of types) {
          const prototype = mapped.type.prototype as object;
          once.add(prototype, mapped, mapped.type.name);
          const levels = prototypeChain(prototype).map(decoratedLevel);
          if (levels.length === 0) throw mappingError(mapped, 'Object cannot carry rules');
          const earlier = this.#overlays.get(prototype) ?? [];
          this.#overlays.set(prototype, [...earlier, overlayOf(mapped, levels, warn)]);
        }
        for (const mapped of definitions) {
          const { definition } = mapped;
          once.add(definition, mapped, `The constraint ${definition.name}`);
          const earlier = this.#redefinitions.get(definition);
          this.#redefinitions.set(definition, redefine(mapped, earlier));
        }
      }
    }
  }

  get overlays(): ClassOverlay[] {
    return [...this.#overlays.values()].flat();
  }

  levels(prototype: object): Level[] {
    return prototypeChain(prototype).map((each) => {
      const level = decoratedLevel(each);
      const overlays = this.#overlays.get(each);
      return overlays ? { ...level, declarations: applyOverlays(level, overlays) } : level;
    });
  }

  definition(definition: ConstraintDefinition): ConstraintDefinition {
    return this.#redefinitions.get(definition)?.definition ?? definition;
  }

  validators(
    definition: ConstraintDefinition,
    target: 'element' | 'parameters',
    defined: () => ValidatorModel[],
  ): ValidatorModel[] {
    const { includesExisting = true, added = [] } = this.#redefinitions.get(definition) ?? {};
    return [
      ...(includesExisting ? defined() : []),
      ...added.filter((each) => each.form !== 'class' || (each.type.target ?? target) === target),
    ];
  }
}
