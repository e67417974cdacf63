import type { ValueKind } from '../../declare/constraint-types.js';
import type { ConstraintModel, ElementModel, ValueType } from './types.js';
import { builtInType } from './value-types.js';

const SCALARS: readonly ValueKind[] = ['string', 'number', 'bigint', 'boolean'];

/** The kinds of value that can pass all of these; `undefined` if they do not say. */
export function kindsOfAll(
  constraints: readonly ConstraintModel[],
): readonly ValueKind[] | undefined {
  return constraints
    .map(({ definition, attributes, parts, composition, validators, unwrap }) => {
      // A mapping may have added validators for further types.
      if (validators.length > 1 || unwrap === 'unwrap') return undefined;
      const choices = definition.choices?.(attributes);
      if (choices) return SCALARS.filter((kind) => choices.some((each) => typeof each === kind));
      return definition.kinds ?? (composition === 'AND' ? kindsOfAll(parts) : undefined);
    })
    .reduce(
      (common, kinds) =>
        common && kinds ? common.filter((kind) => kinds.includes(kind)) : (common ?? kinds),
      undefined,
    );
}

/** The type that binding converts to: declared, emitted, or the only one that can be valid. */
export function boundTypeOf(element: ElementModel): ValueType | undefined {
  const { declaredType, emittedType, cascade, containers } = element;
  if (declaredType !== undefined) return declaredType;
  if (cascade?.union !== undefined) return undefined;
  if (cascade?.target !== undefined) return { kind: 'class', type: cascade.target };
  if (emittedType !== undefined) return emittedType;
  if (containers.some(({ slot }) => slot === 'each')) return builtInType('array');
  if (containers.length > 0) return undefined;
  const [kind, other] = kindsOfAll(element.constraints) ?? [];
  return kind === undefined || kind === 'object' || other !== undefined
    ? undefined
    : builtInType(kind);
}

/** The constraints that a value must pass each by itself, with the parts of composed ones. */
export function conjunctsOf(constraints: readonly ConstraintModel[]): ConstraintModel[] {
  return constraints
    .filter(({ unwrap }) => unwrap !== 'unwrap')
    .flatMap((each) => [each, ...(each.composition === 'AND' ? conjunctsOf(each.parts) : [])]);
}
