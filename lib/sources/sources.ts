import type { Carrier } from '../declare/carrier.js';
import type { ConstraintDefinition } from '../declare/declarations.js';
import type { MappingData } from '../declare/mapping-data.js';
import { prototypeChain } from '../report/values.js';
import type { ValidatorModel } from '../shape/constraints.js';
import { decoratedLevel, type Level } from './level.js';
import type { ClassOverlay } from './mapped/overlay.js';

/** Where declarations come from. The code is for the rules that a mapping writes itself. */
export interface Sources extends Carrier {
  readonly mappings: readonly MappingData[];
  readonly overlays: readonly ClassOverlay[];
  /** The class and its ancestors, the topmost first. */
  levels(prototype: object): Level[];
  /** The definition of a constraint, as far as it still holds under the mappings. */
  definition(definition: ConstraintDefinition): ConstraintDefinition;
  /** The validators of a constraint, given those of its definition. */
  validators(
    definition: ConstraintDefinition,
    target: 'element' | 'parameters',
    defined: () => ValidatorModel[],
  ): ValidatorModel[];
}

export const DECORATORS_ONLY: Sources = {
  mappings: [],
  overlays: [],
  levels: (prototype) => prototypeChain(prototype).map(decoratedLevel),
  definition: (definition) => definition,
  validators: (_definition, _target, defined) => defined(),
};
