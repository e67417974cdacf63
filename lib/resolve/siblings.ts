// Ties each `SameAs` to the property or parameter that it names.
import { isSameAs } from '../constraints/forms/same-as.js';
import { comparesSibling } from '../declare/composition.js';
import type { ConstraintContext } from '../declare/constraint-types.js';
import { boundTypeOf } from '../shape/bound-type.js';
import type {
  ConstraintModel,
  ElementModel,
  ExecutableModel,
  ParameterModel,
  PropertyModel,
} from '../shape/types.js';
import type { Level } from '../sources/level.js';
import { suggestion } from '../sources/mapped/faults.js';
import { visibleFields } from '../sources/visible-fields.js';
import type { Build } from './context.js';
import { narrowed } from './layers.js';

function checkedBy(
  constraint: ConstraintModel,
  isValid: (value: unknown, context: ConstraintContext) => boolean,
): ConstraintModel {
  return { ...constraint, validators: [{ form: 'function', accepts: undefined, isValid }] };
}

function refuseStranger(
  build: Build,
  { label, attributes }: ConstraintModel,
  known: readonly string[],
  cure: string,
): void {
  const name = attributes.property as string;
  const text = `SameAs names ${name}, which is not beside it. ${suggestion(name, known, cure)}`;
  build.fault('INVALID_ATTRIBUTE', label, text);
}

/** The message names the sibling as the client knows it. */
export function withPropertySiblings(
  build: Build,
  levels: readonly Level[],
  properties: readonly PropertyModel[],
): readonly PropertyModel[] {
  return properties.map((property) => {
    const { element } = property;
    if (!element.constraints.some(comparesSibling)) return property;
    const others = properties.filter(({ name }) => name !== property.name);
    const constraints = element.constraints.map((constraint) => {
      if (!comparesSibling(constraint)) return constraint;
      const name = constraint.attributes.property as string;
      const sibling = others.find((other) => other.name === name);
      const exists =
        name !== property.name &&
        (sibling || levels.some((level) => visibleFields(level).names.has(name)));
      if (!exists)
        refuseStranger(
          build,
          constraint,
          others.map((other) => other.name),
          'Name another property that has a rule',
        );
      const { member = name, access, wireName = name } = sibling ?? {};
      return checkedBy(constraint, (value, context) => {
        const holder = context.holder as Record<string, unknown> | null;
        const read = holder?.[member];
        const isCall = access === 'method' && typeof read === 'function';
        return isSameAs(value, isCall ? read.call(holder) : holder?.[name], wireName, context);
      });
    });
    return { ...property, element: { ...element, constraints } };
  });
}

/** Only a cross-parameter constraint sees other arguments, so on a parameter `SameAs` becomes one. */
export function withParameterSiblings(
  build: Build,
  parameters: readonly ParameterModel[],
  crossParameter: ElementModel,
): Pick<ExecutableModel, 'parameters' | 'crossParameter'> {
  const moved: ConstraintModel[] = [];
  const kept = parameters.map((parameter) => {
    const { index, element } = parameter;
    if (!element.constraints.some(comparesSibling)) return parameter;
    const others = parameters.filter((other) => other !== parameter);
    for (const constraint of element.constraints.filter(comparesSibling)) {
      const sibling = others.find(({ name }) => name === constraint.attributes.property);
      if (sibling === undefined) {
        refuseStranger(
          build,
          constraint,
          others.map(({ name }) => name),
          'Name another parameter, with Params if the code is minified',
        );
        continue;
      }
      const across = checkedBy(constraint, (given, context) => {
        const args = given as readonly unknown[];
        if (isSameAs(args[index], args[sibling.index], sibling.wireName ?? sibling.name, context))
          return true;
        context.disableDefaultViolation();
        context.buildViolation().addParameterNode(index).addViolation();
        return false;
      });
      moved.push({
        ...across,
        target: 'parameters',
        // Two that name the same sibling are not the same constraint.
        definition: { ...constraint.definition },
        condition: narrowed(constraint.condition, element.condition?.[0] ?? []),
      });
    }
    const constraints = element.constraints.filter((each) => !comparesSibling(each));
    // Its sibling's rules see to its type.
    return {
      ...parameter,
      element: { ...element, constraints, allowsAny: element.allowsAny || !boundTypeOf(element) },
    };
  });
  if (moved.length === 0) return { parameters: kept, crossParameter };
  return {
    parameters: kept,
    crossParameter: { ...crossParameter, constraints: [...crossParameter.constraints, ...moved] },
  };
}
