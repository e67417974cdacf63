import type { ValueKind } from '../declare/constraint-types.js';
import type { Condition, ConstraintModel, ElementModel, ValueType } from './types.js';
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

/** Conditional constraints tell the kind where no others do, and where they agree on one. */
function impliedKinds(constraints: readonly ConstraintModel[]): readonly ValueKind[] | undefined {
  const under = (condition: Condition | undefined): readonly ValueKind[] | undefined =>
    kindsOfAll(constraints.filter((each) => each.condition === condition));
  const always = under(undefined);
  if (always?.length === 1) return always;
  const named = new Set(
    constraints.flatMap(({ condition }) => (condition && under(condition)) ?? []),
  );
  return named.size === 0 ? always : [...named];
}

/** The type that binding converts to: declared, emitted, or the only one that can be valid. */
export function boundTypeOf(element: ElementModel): ValueType | undefined {
  const { declaredType, emittedType, cascade, containers, tuple, separator } = element;
  if (declaredType !== undefined) return declaredType;
  if (cascade?.union !== undefined) return undefined;
  if (cascade?.target !== undefined) return { kind: 'class', type: cascade.target };
  if (emittedType !== undefined) return emittedType;
  if (tuple || separator || containers.some(({ slot }) => slot === 'each'))
    return builtInType('array');
  if (containers.length > 0 || element.allowsAny) return undefined;
  const [kind, other] = impliedKinds(element.constraints) ?? [];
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
