import { Default, type Group } from '../declare/groups.js';
import { argumentError } from '../report/errors.js';
import type { Class } from '../report/values.js';
import { checkGroup, defaultSteps, expandDefaultStep, reach } from './base/groups.js';
import type {
  ClassModel,
  ConstraintModel,
  ContainerModel,
  ElementModel,
  ExecutableModel,
} from './base/types.js';
import { hasRules } from './builders/element.js';
import type {
  ClassDescription,
  Constrained,
  ConstraintDescription,
  ConstraintFilter,
  DeclarationPlace,
  ElementDescription,
  ExecutableDescription,
} from './descriptions.js';
import { executablesOf } from './models.js';

/** Methods are not enumerable, so that two descriptions compare as data. */
function withMethods<Data extends object, Methods extends object>(
  data: Data,
  methods: Methods,
): Data & Methods {
  for (const [name, value] of Object.entries(methods)) Object.defineProperty(data, name, { value });
  return data as Data & Methods;
}

function describeConstraint(
  constraint: ConstraintModel,
  declaredOn: DeclarationPlace,
): ConstraintDescription {
  const {
    definition,
    attributes,
    groups,
    payload,
    composition,
    reportAsSingleViolation,
    async,
    unwrap,
  } = constraint;
  return {
    name: definition.name,
    attributes,
    messageTemplate: constraint.message,
    groups,
    payload,
    target: definition.target === 'both' ? constraint.target : null,
    validators: constraint.validators.map((validator) => {
      if (validator.form === 'class') return validator.type;
      return validator.form === 'function' ? validator.isValid : definition.createCheck;
    }),
    parts: constraint.parts.map((part) => describeConstraint(part, declaredOn)),
    composition,
    reportAsSingleViolation,
    async,
    unwrap,
    declaredBy: constraint.declaredBy ?? null,
    declaredOn,
  };
}

function runsIn(
  { defaultSequence, type }: ClassModel,
  requested: readonly Group[],
  constraint: ConstraintDescription,
): boolean {
  const groups = requested.flatMap((group) => reach(checkGroup(group, 'findConstraints')));
  if (
    groups.includes(Default) &&
    defaultSequence?.governed.has(constraint.declaredBy ?? undefined)
  ) {
    const { steps } = defaultSequence;
    const list =
      typeof steps === 'function' ? defaultSteps(type.name, steps(null as never, type)) : steps;
    groups.push(...list.flatMap(expandDefaultStep));
  }
  return constraint.groups.some((group) => groups.includes(group));
}

type Placed = readonly [ElementModel, DeclarationPlace];

function constrained<Data extends object>(
  host: ClassModel,
  elements: readonly Placed[],
  data: Data,
): Data & Constrained {
  const constraints = elements.flatMap(([element, place]) =>
    element.constraints.map((constraint) => describeConstraint(constraint, place)),
  );
  const findConstraints = ({
    groups,
    scope,
    declaredOn,
  }: ConstraintFilter = {}): ConstraintDescription[] =>
    constraints.filter(
      (constraint) =>
        (groups === undefined ||
          runsIn(host, groups.length === 0 ? [Default] : groups, constraint)) &&
        (scope !== 'local' || constraint.declaredBy === host.type) &&
        (declaredOn?.includes(constraint.declaredOn) ?? true),
    );
  return withMethods(
    { ...data, constraints, hasConstraints: constraints.length > 0 },
    { findConstraints },
  );
}

function describeElement<Data extends object>(
  host: ClassModel,
  placed: readonly Placed[],
  data: Data,
): Data & ElementDescription {
  const elements = placed.map(([element]) => element);
  const cascades = elements.flatMap(({ cascade }) => cascade ?? []);
  const types = elements.map(
    (each) => each.declaredType?.type ?? each.cascade?.target ?? each.emittedType?.type,
  );
  const type = types.find((each) => each !== undefined) ?? null;
  return constrained(host, placed, {
    ...data,
    type,
    ifPresent: elements.every(({ ifPresent }) => ifPresent),
    cascaded: cascades.length > 0,
    conversions: cascades.flatMap(({ conversions }) =>
      [...conversions].map(([from, to]) => ({ from, to })),
    ),
    containerElements: elements
      .flatMap(({ containers }) => containers)
      .map(({ slot, element }) =>
        describeElement(host, [[element, 'container-element']], placeOf(slot, type)),
      ),
  });
}

function placeOf(slot: ContainerModel['slot'], type: unknown): { container: Class; slot: number } {
  if (typeof slot !== 'string') return slot;
  const container = (type ?? (slot === 'each' ? Array : Map)) as Class;
  return { container, slot: slot === 'values' ? 1 : 0 };
}

function describeExecutable(host: ClassModel, executable: ExecutableModel): ExecutableDescription {
  const { name, kind, getter, parameters, crossParameter, returnValue } = executable;
  return {
    name,
    kind: getter === undefined ? kind : 'getter',
    isStatic: host.statics.get(name) === executable,
    parameters: parameters.map(({ index, name, element }) =>
      describeElement(host, [[element, 'parameter']], { index, name }),
    ),
    crossParameter: constrained(host, [[crossParameter, 'cross-parameter']], {}),
    returnValue: describeElement(host, [[returnValue, 'return-value']], {}),
    hasConstrainedParameters: executable.hasParameterRules,
    hasConstrainedReturnValue: executable.hasReturnRules,
  };
}

function named<Member extends { readonly name: string }>(
  members: readonly Member[],
  name: string,
): Member | null {
  if (typeof name !== 'string') throw argumentError('A member is looked up by its name.');
  return members.find((member) => member.name === name) ?? null;
}

export function describeClass(model: ClassModel): ClassDescription {
  const ruled = model.properties.filter(({ element }) => hasRules(element));
  const properties = [...new Set(ruled.map(({ name }) => name))].map((name) => {
    const placed = ruled
      .filter((property) => property.name === name)
      .map(({ element, access }): Placed => [element, access === 'field' ? 'field' : 'getter']);
    return describeElement(model, placed, { name });
  });
  const executables = executablesOf(model)
    .filter(({ hasParameterRules, hasReturnRules }) => hasParameterRules || hasReturnRules)
    .map((executable) => describeExecutable(model, executable));
  const methods = executables.filter(({ kind }) => kind !== 'constructor');
  const description = constrained(model, [[model.classLevel, 'class']], {
    type: model.type,
    isBeanConstrained: properties.length > 0 || hasRules(model.classLevel),
    properties,
    methods,
    ctor: executables.find(({ kind }) => kind === 'constructor') ?? null,
  });
  return withMethods(description, {
    property: (name: string) => named(properties, name),
    method: (name: string) => named(methods, name),
    inputKeys: () => model.properties.filter(({ writable }) => writable).map(({ name }) => name),
  });
}
