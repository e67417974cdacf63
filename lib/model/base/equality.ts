import { isDate, isPlainObject, isRegExp } from '../../report/values.js';
import type { ConstraintModel, ElementModel } from './types.js';

const DEPTH = 8;

function sameData(one: unknown, other: unknown, depth = 0): boolean {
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
  const data = ({ attributes, message, groups, payload }: ConstraintModel): unknown[] => [
    attributes,
    message,
    groups,
    payload,
  ];
  return one.definition === other.definition && sameData(data(one), data(other));
}

export function sameRules(one: ElementModel, other: ElementModel): boolean {
  const data = (element: ElementModel): unknown[] => [
    element.declaredType,
    element.ifPresent,
    element.conditions,
    element.transforms,
    element.cascade,
  ];
  return (
    sameData(data(one), data(other)) &&
    sameList(one.constraints, other.constraints, sameConstraint) &&
    sameList(
      one.containers,
      other.containers,
      (left, right) => sameData(left.slot, right.slot) && sameRules(left.element, right.element),
    )
  );
}
