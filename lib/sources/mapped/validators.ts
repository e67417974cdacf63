import type { ConstraintDefinition } from '../../declare/declarations.js';
import type { MappedDefinition } from '../../declare/mapping-data.js';
import type { ValidatorModel } from '../../shape/constraints.js';
import { mappingError } from './faults.js';

/** What mappings make of a constraint's validators. */
export interface Redefinition {
  /** Without the traits that describe validators which have been replaced. */
  readonly definition: ConstraintDefinition;
  readonly includesExisting: boolean;
  readonly added: readonly ValidatorModel[];
}

export function redefine(
  mapped: MappedDefinition,
  earlier: Redefinition | undefined,
): Redefinition {
  const { definition } = mapped;
  const added = mapped.validators.map((validator): ValidatorModel => {
    if ('type' in validator) {
      return { form: 'class', accepts: validator.type.accepts, type: validator.type };
    }
    const { accepts, isValid } = validator;
    if (typeof isValid === 'function') return { form: 'function', accepts, isValid };
    const text = `${definition.name}: validateType(${accepts.name}) needs .with(a function)`;
    throw mappingError(mapped, text);
  });
  if (mapped.includesExisting) {
    const base = earlier ?? { definition, includesExisting: true, added: [] };
    return { ...base, added: [...base.added, ...added] };
  }
  if (added.length === 0 && definition.composedOf === undefined) {
    throw mappingError(mapped, `${definition.name} is left without a validator. Give it one`);
  }
  const bare = { ...definition };
  delete bare.kinds;
  delete bare.jsonSchema;
  // It still says that the value is required, but no longer how that is tested.
  if (bare.role === 'notNull') bare.role = 'notEmpty';
  return { definition: bare, includesExisting: false, added };
}
