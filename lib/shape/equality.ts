import { isDate, isPlainObject, isRegExp } from '../report/values.js';
import { innerShapes } from './checks.js';
import type { ConstraintModel } from './constraints.js';
import type { Check, Shape } from './shape.js';

const DEPTH = 8;

export function sameData(one: unknown, other: unknown, depth = 0): boolean {
  if (Object.is(one, other)) return true;
  if (depth === DEPTH) return false;
  if (isRegExp(one) && isRegExp(other)) return String(one) === String(other);
  if (isDate(one) && isDate(other)) return one.getTime() === other.getTime();
  if (one instanceof Map && other instanceof Map) return sameData([...one], [...other], depth);
  if (Array.isArray(one) && Array.isArray(other)) {
    return sameList(one, other, (left, right) => sameData(left, right, depth + 1));
  }
  if (!isPlainObject(one) || !isPlainObject(other)) return false;
  const names = new Set([...Object.keys(one), ...Object.keys(other)]);
  return [...names].every((name) => sameData(one[name], other[name], depth + 1));
}

export function sameList<Item>(
  one: readonly Item[],
  other: readonly Item[],
  same: (left: Item, right: Item) => boolean,
): boolean {
  return (
    one.length === other.length && one.every((item, index) => same(item, other[index] as Item))
  );
}

export function sameConstraint(one: ConstraintModel, other: ConstraintModel): boolean {
  const data = ({
    attributes,
    message,
    groups,
    payload,
    condition,
  }: ConstraintModel): unknown[] => [attributes, message, groups, payload, condition];
  return one.definition === other.definition && sameData(data(one), data(other));
}

/** Whether two elements have the same rules, wherever those stand. */
export function sameRules(one: Shape, other: Shape): boolean {
  const own = ({ presence, allowsAny, condition, wire }: Shape): unknown[] => [
    presence.isOptional,
    presence.isNullable,
    allowsAny,
    condition,
    wire,
  ];
  return (
    sameData(own(one), own(other)) &&
    sameList(one.constraints, other.constraints, sameConstraint) &&
    sameList(one.checks, other.checks, sameCheck)
  );
}

export function sameCheck(one: Check, other: Check): boolean {
  const outer = (check: Check): object => ({ ...check, item: 0, lists: 0, message: 0, chosen: 0 });
  return (
    sameData(outer(one), outer(other)) && sameList(innerShapes(one), innerShapes(other), sameRules)
  );
}
