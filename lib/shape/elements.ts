import { Default } from '../declare/groups.js';
import { conjunctsOf } from './bound-type.js';
import type { Condition, ConstraintModel, ContainerModel, ElementModel, Slot } from './types.js';

/** Whether the element gives validation anything to do. */
export function hasRules(element: ElementModel): boolean {
  return (
    element.constraints.length > 0 ||
    element.declaredType !== undefined ||
    element.cascade !== undefined ||
    innerElements(element).length > 0
  );
}

function innerElements({ containers, anyOf, tuple }: ElementModel): ElementModel[] {
  return [
    ...containers.map(({ element }) => element),
    ...anyOf.flatMap(({ lists }) => lists),
    ...(tuple?.lists ?? []),
  ];
}

/** The element and those of its containers and lists of rules, at any depth. */
export function elementsWithin(element: ElementModel): ElementModel[] {
  return [element, ...innerElements(element).flatMap(elementsWithin)];
}

/** The conditions of the element's parts, each of which a `When` with rules has set. */
export function partConditions(element: ElementModel): Condition[] {
  const { constraints, containers, anyOf, cascade, tuple, typeCondition } = element;
  const parts = [...constraints, ...containers, ...anyOf, cascade, tuple];
  return [typeCondition, ...parts.map((part) => part?.condition)].filter(
    (each) => each !== undefined,
  );
}

/** The containers that say what their items are. */
export function declaredContainers({ containers }: ElementModel): ContainerModel[] {
  return containers.filter(({ isImplied }) => !isImplied);
}

export function slotElement(element: ElementModel, wanted: Slot): ElementModel | undefined {
  return declaredContainers(element).find(({ slot }) => slot === wanted)?.element;
}

export function isUnwrapped({ unwrap }: ConstraintModel): boolean {
  return unwrap === 'unwrap';
}

export function isUpload({ constraints }: ElementModel): boolean {
  return conjunctsOf(constraints).some(({ definition }) => definition.role === 'upload');
}

/** Whether a constraint that always applies refuses values of a wrong type. */
export function hasTypeCheck({ constraints, condition }: ElementModel): boolean {
  return (
    condition === undefined &&
    conjunctsOf(constraints.filter((each) => each.condition === undefined)).some(
      (each) => each.definition.checksType && each.groups.includes(Default),
    )
  );
}

/** The constraints, parts included, that have one of these names. */
export function constraintsNamed(
  constraints: readonly ConstraintModel[],
  names: readonly string[],
): ConstraintModel[] {
  return conjunctsOf(constraints).filter(({ definition }) => names.includes(definition.name));
}

/** The constraints that do what `Required` does. */
export const PRESENCE = ['NotNull', 'NotEmpty', 'NotBlank'];

/** An element without rules. */
export function emptyElement(label: string): ElementModel {
  return {
    label,
    constraints: [],
    declaredType: undefined,
    typeMessage: undefined,
    typeCondition: undefined,
    emittedType: undefined,
    isPromised: false,
    ifPresent: false,
    required: false,
    nullable: false,
    allowsAny: false,
    condition: undefined,
    transforms: [],
    wireName: undefined,
    separator: undefined,
    isJson: false,
    blankAs: undefined,
    anyOf: [],
    tuple: undefined,
    cascade: undefined,
    containers: [],
  };
}
