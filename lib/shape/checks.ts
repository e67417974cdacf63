import { Default, type Group } from '../declare/groups.js';
import type { Class } from '../report/values.js';
import { conjunctsOf } from './constraints.js';
import { converted, type GroupSet } from './groups.js';
import type { CascadeCheck, Check, CheckOf, Element, Form, Presence, Shape } from './shape.js';

export const ANY: Form = { kind: 'any' };
const UNSTATED: Presence = { isOptional: false, isNullable: false, isRequired: false };

export function checksOf<Kind extends Check['kind']>(
  { checks }: Pick<Element, 'checks'>,
  kind: Kind,
): CheckOf<Kind>[] {
  return checks.filter((check): check is CheckOf<Kind> => check.kind === kind);
}

/** The shapes within a check, as those of `Each` or `AnyOf`. */
export function innerShapes(check: Check): readonly Shape[] {
  return check.kind === 'contents' ? [check.item] : 'lists' in check ? check.lists : [];
}

/** The shape and those within its checks, at any depth. */
export function shapesWithin(shape: Shape): Shape[] {
  return [shape, ...shape.checks.flatMap(innerShapes).flatMap(shapesWithin)];
}

/** Whether the element gives validation anything to do. */
export function hasRules({ constraints, checks }: Element): boolean {
  return constraints.length + checks.length > 0;
}

export function hasCascade({ checks }: Element): boolean {
  return checks.some(({ kind }) => kind === 'cascade');
}

export function hasCondition({ condition, constraints, checks }: Element): boolean {
  return condition !== undefined || [...constraints, ...checks].some((each) => each.condition);
}

/** Whether a constraint that always applies refuses values of a wrong type. */
export function hasTypeConstraint({ constraints, condition }: Element): boolean {
  const sure = conjunctsOf(constraints.filter((each) => !each.condition));
  return (
    !condition && sure.some((each) => each.definition.checksType && each.groups.includes(Default))
  );
}

/** The form of a value, apart from what its `AnyOf` rules add. */
export function commonForm(form: Form): Form {
  return form.kind === 'union' ? form.common : form;
}

/** The one class that the element's objects have, whichever list of an `AnyOf` they pass. */
export function classIn(form: Form): Class | undefined {
  const common = commonForm(form);
  return common.kind === 'object' ? common.type : undefined;
}

/** Whether the form says what the value is, or at least what it holds. */
export function isTyped({ kind }: Form): boolean {
  return kind !== 'any' && kind !== 'enum';
}

export function cascadeTo(target: Class): CascadeCheck {
  return { kind: 'cascade', target, conversions: new Map(), containers: 'refuse' };
}

/** The plain groups in which the element's objects are checked, where its holder is in `groups`. */
export function groupsWithin(cascades: readonly CascadeCheck[], groups: GroupSet): Set<Group> {
  return new Set(cascades.flatMap(({ conversions }) => converted(groups, conversions)));
}

/** What is left out is as for an element without rules. */
export function shapeOf(label: string, parts: Partial<Element> = {}, form: Form = ANY): Shape {
  const { namedType, condition, constraints = [], checks = [], wire = {} } = parts;
  const { presence = UNSTATED, allowsAny = false, isPromised = false } = parts;
  const rules = { label, namedType, condition, presence, wire, constraints, checks };
  // V8 is slow to add to an object that a spread has made.
  return Object.assign({}, form, rules, { allowsAny, isPromised });
}

/** The shape of a whole object of a class. */
export function rootShape(type: Class): Shape {
  return shapeOf(type.name, { checks: [cascadeTo(type)] }, { kind: 'object', type });
}

/** The shapes of what a form holds, or of the lists of its union. */
export function heldShapes(form: Form): readonly Shape[] {
  if (form.kind === 'union') return form.options.map(({ shape }) => shape);
  if (form.kind === 'tuple') return form.items;
  const item = form.kind === 'list' ? form.item : form.kind === 'record' ? form.value : undefined;
  return item ? [item] : [];
}

/** The classes that a value of this form may itself have. */
export function classesOf(form: Form): Class[] {
  if (form.kind === 'union') return heldShapes(form).flatMap(classesOf);
  if (form.kind === 'tagged') return [...form.types.values()];
  return form.kind === 'object' && form.type ? [form.type] : [];
}
