import { Default } from '../declare/groups.js';
import { argumentError, type Class } from '../report/values.js';
import { executablesOf } from '../resolve/models.js';
import { checksOf, hasRules, innerShapes } from '../shape/checks.js';
import type { ConstraintModel } from '../shape/constraints.js';
import {
  checkGroup,
  defaultSteps,
  expandDefaultStep,
  reach,
  type Groups,
} from '../shape/groups.js';
import {
  isBound,
  type ClassModel,
  type ExecutableModel,
  type ParameterModel,
  type PropertyModel,
} from '../shape/members.js';
import type { Check, Shape, Slot } from '../shape/shape.js';
import type {
  ClassDescription,
  Constrained,
  ConstraintDescription,
  DeclarationPlace,
  ElementDescription,
  ExecutableDescription,
  ParameterDescription,
} from './descriptions.js';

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
  const { definition, shownAttributes: attributes, groups, payload } = constraint;
  const { composition, reportAsSingleViolation, async, unwrap } = constraint;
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
    ...(constraint.condition && { conditional: true }),
  };
}

function runsIn(
  { defaultSequence, type }: ClassModel,
  requested: Groups,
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

type Placed = readonly [Shape, DeclarationPlace];

function constrained<Data extends object>(
  host: ClassModel,
  elements: readonly Placed[],
  data: Data,
): Data & Constrained {
  const constraints = elements.flatMap(([shape, place]) =>
    shape.constraints.map((constraint) => describeConstraint(constraint, place)),
  );
  const findConstraints: Constrained['findConstraints'] = ({ groups, scope, declaredOn } = {}) =>
    constraints.filter(
      (constraint) =>
        (groups === undefined ||
          runsIn(host, groups.length === 0 ? [Default] : groups, constraint)) &&
        (scope !== 'local' || constraint.declaredBy === host.type) &&
        (declaredOn?.includes(constraint.declaredOn) ?? true),
    );
  const hasConstraints = constraints.length > 0;
  return withMethods({ ...data, constraints, hasConstraints }, { findConstraints });
}

function describeElement<Data extends object>(
  host: ClassModel,
  placed: readonly Placed[],
  data: Data,
): Data & ElementDescription {
  const shapes = placed.map(([shape]) => shape);
  const checks = shapes.flatMap((shape) => shape.checks);
  const cascades = checksOf({ checks }, 'cascade');
  const type = shapes.find(({ namedType }) => namedType)?.namedType?.type ?? null;
  return constrained(host, placed, {
    ...data,
    type,
    ifPresent: shapes.every(({ presence }) => presence.isOptional),
    cascaded: cascades.length > 0,
    conversions: cascades.flatMap(({ conversions }) =>
      [...conversions].map(([from, to]) => ({ from, to })),
    ),
    containerElements: checksOf({ checks }, 'contents').map(({ slot, item }) =>
      describeElement(host, [[item, 'container-element']], placeOf(slot, type)),
    ),
    ...(Object.assign(
      {},
      ...placed.flatMap(([shape, place]) => [
        describeWire(shape),
        ...shape.checks.map((check) => describeCheck(host, check, place)),
      ]),
    ) as object),
  });
}

/** Only what the element has. */
function describeWire({ presence, allowsAny, wire }: Shape): Partial<ElementDescription> {
  const { separator, blankAs, title } = wire;
  return {
    ...(presence.isRequired && { required: true }),
    ...(presence.isNullable && { nullable: true }),
    ...(allowsAny && { allow: true }),
    ...(wire.fileTypes && { file: true }),
    ...(wire.isReadOnly && { readOnly: true }),
    ...(wire.isWriteOnly && { writeOnly: true }),
    ...(title && { label: title }),
    ...(separator !== undefined && { separator }),
    ...(wire.isJson && { json: true }),
    ...(blankAs !== undefined && { blankAs }),
  };
}

function describeCheck(
  host: ClassModel,
  check: Check,
  place: DeclarationPlace,
): Partial<ElementDescription> {
  const lists = (where: DeclarationPlace): ElementDescription[] =>
    innerShapes(check).map((list) => describeElement(host, [[list, where]], {}));
  switch (check.kind) {
    case 'type':
    case 'contents':
      return {};
    case 'tuple':
      return { tuple: lists('container-element') };
    case 'anyOf':
      return { anyOf: lists(place) };
    case 'cascade':
      return check.union ? { union: Object.fromEntries(check.union.types) } : {};
  }
}

/** Whether the element has a rule that is described, though it gives validation nothing to do. */
function hasForm(shape: Shape): boolean {
  return (
    shape.wire.name !== undefined ||
    Object.keys(describeWire(shape)).some((key) => key !== 'required')
  );
}

type Named = Pick<ParameterDescription, 'name' | 'wireName'>;

function namesOf({ name, wireName }: PropertyModel | ParameterModel): Named {
  return wireName === undefined ? { name } : { name, wireName };
}

function placeOf(slot: Slot, type: unknown): { container: Class; slot: number } {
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
    parameters: parameters.map((parameter) =>
      describeElement(host, [[parameter.shape, 'parameter']], {
        index: parameter.index,
        ...namesOf(parameter),
      }),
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
  const ruled = model.properties.filter(({ shape }) => hasRules(shape) || hasForm(shape));
  const properties = [...new Set(ruled.map(({ name }) => name))].map((name) => {
    const twins = ruled.filter((property) => property.name === name);
    const placed = twins.map(({ shape, access }): Placed => [
      shape,
      access === 'field' ? 'field' : 'getter',
    ]);
    return describeElement(model, placed, namesOf(twins[0] as PropertyModel));
  });
  const executables = executablesOf(model)
    .filter(
      ({ hasParameterRules, hasReturnRules, parameters }) =>
        hasParameterRules || hasReturnRules || parameters.some(({ shape }) => hasForm(shape)),
    )
    .map((executable) => describeExecutable(model, executable));
  const methods = executables.filter(({ kind }) => kind !== 'constructor');
  const description = constrained(model, [[model.classLevel, 'class']], {
    type: model.type,
    ...(model.bases.length > 0 && { derivedFrom: model.bases }),
    isBeanConstrained: ruled.some(({ shape }) => hasRules(shape)) || hasRules(model.classLevel),
    properties,
    methods,
    ctor: executables.find(({ kind }) => kind === 'constructor') ?? null,
  });
  return withMethods(description, {
    property: (name: string) => named(properties, name),
    method: (name: string) => named(methods, name),
    inputKeys: () => model.properties.filter(isBound).map(({ name, wireName = name }) => wireName),
  });
}
