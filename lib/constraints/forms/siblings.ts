// Ties each `SameAs` to the property or parameter that it names.
import type { ConstraintContext } from '../../declare/constraint-types.js';
import { TEMPLATE } from '../../messages/interpolate.js';
import { isObject } from '../../report/values.js';
import type { Build } from '../../resolve/context.js';
import { narrowed } from '../../resolve/layers.js';
import { commonForm, isTyped } from '../../shape/checks.js';
import { comparesSibling, type ConstraintModel } from '../../shape/constraints.js';
import type { CallModel, ParameterModel, PropertyModel } from '../../shape/members.js';
import type { Levels } from '../../sources/level.js';
import { suggestion } from '../../sources/mapped/faults.js';
import { visibleFields } from '../../sources/visible-fields.js';
import { hasEqualObjects } from '../size/equality.js';

/** `name` is what the message calls the sibling. `null` and absence are the same. */
export function isSameAs(
  value: unknown,
  sibling: unknown,
  name: unknown,
  context: ConstraintContext<unknown>,
): boolean {
  if ((value ?? null) === (sibling ?? null)) return true;
  if (isObject(value) && isObject(sibling) && hasEqualObjects([value, sibling])) return true;
  context.addMessageParameter('value', name);
  return false;
}

/** As people know it, or else as the client does. */
function shownName({ name, wireName = name, shape }: PropertyModel | ParameterModel): unknown {
  return shape.wire.title ? { [TEMPLATE]: shape.wire.title } : wireName;
}

function checkedBy(
  constraint: ConstraintModel,
  isValid: (value: unknown, context: ConstraintContext) => boolean,
): ConstraintModel {
  return { ...constraint, validators: [{ form: 'function', accepts: undefined, isValid }] };
}

function refuseStranger(
  build: Build,
  { label, attributes }: ConstraintModel,
  others: readonly { name: string }[],
  cure: string,
): void {
  const name = attributes.property as string;
  const known = others.map((other) => other.name);
  const text = `SameAs names ${name}, which is not beside it. ${suggestion(name, known, cure)}`;
  build.fault('INVALID_ATTRIBUTE', label, text);
}

export function withPropertySiblings(
  build: Build,
  levels: Levels,
  properties: readonly PropertyModel[],
): readonly PropertyModel[] {
  return properties.map((property) => {
    const { shape } = property;
    if (!shape.constraints.some(comparesSibling)) return property;
    const others = properties.filter(({ name }) => name !== property.name);
    const constraints = shape.constraints.map((constraint) => {
      if (!comparesSibling(constraint)) return constraint;
      const name = constraint.attributes.property as string;
      const sibling = others.find((other) => other.name === name);
      const exists =
        name !== property.name &&
        (sibling || levels.some((level) => visibleFields(level).names.has(name)));
      const cure = 'Name another property that has a rule';
      if (!exists) refuseStranger(build, constraint, others, cure);
      const { member = name, access } = sibling ?? {};
      const shown = sibling ? shownName(sibling) : name;
      return checkedBy(constraint, (value, context) => {
        const holder = context.holder as Record<string, unknown> | null;
        const read = holder?.[member];
        const isCall = access === 'method' && typeof read === 'function';
        return isSameAs(value, isCall ? read.call(holder) : holder?.[name], shown, context);
      });
    });
    return { ...property, shape: { ...shape, constraints } };
  });
}

/** Only a cross-parameter constraint sees other arguments, so on a parameter `SameAs` becomes one. */
export function withParameterSiblings(
  build: Build,
  { parameters, crossParameter }: CallModel,
): CallModel {
  const moved: ConstraintModel[] = [];
  const kept = parameters.map((parameter) => {
    const { index, shape } = parameter;
    if (!shape.constraints.some(comparesSibling)) return parameter;
    const others = parameters.filter((other) => other !== parameter);
    for (const constraint of shape.constraints.filter(comparesSibling)) {
      const sibling = others.find(({ name }) => name === constraint.attributes.property);
      if (sibling === undefined) {
        const cure = 'Name another parameter, with Params if the code is minified';
        refuseStranger(build, constraint, others, cure);
        continue;
      }
      const across = checkedBy(constraint, (given, context) => {
        const args = given as readonly unknown[];
        if (isSameAs(args[index], args[sibling.index], shownName(sibling), context)) return true;
        context.disableDefaultViolation();
        context.buildViolation().addParameterNode(index).addViolation();
        return false;
      });
      moved.push({
        ...across,
        target: 'parameters',
        // Two that name the same sibling are not the same constraint.
        definition: { ...constraint.definition },
        condition: narrowed(constraint.condition, shape.condition?.[0] ?? []),
      });
    }
    const constraints = shape.constraints.filter((each) => !comparesSibling(each));
    // Its sibling's rules see to its type.
    const allowsAny = shape.allowsAny || !isTyped(commonForm(shape));
    return { ...parameter, shape: { ...shape, constraints, allowsAny } };
  });
  const constraints = [...crossParameter.constraints, ...moved];
  return { parameters: kept, crossParameter: { ...crossParameter, constraints } };
}
