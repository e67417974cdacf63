import { isDate, isPlainObject, isRegExp } from '../report/values.js';
import type { ConstraintModel, ElementModel, ListsModel } from './types.js';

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

export function sameRules(one: ElementModel, other: ElementModel): boolean {
  const data = (element: ElementModel): unknown[] => [
    element.declaredType,
    element.ifPresent,
    element.condition,
    element.typeCondition,
    [element.nullable, element.allowsAny, element.wireName],
    [element.separator, element.isJson, element.blankAs],
    element.transforms,
    element.cascade,
  ];
  return (
    sameData(data(one), data(other)) &&
    sameList(one.constraints, other.constraints, sameConstraint) &&
    sameList(
      one.containers,
      other.containers,
      (left, right) =>
        sameData([left.slot, left.condition], [right.slot, right.condition]) &&
        sameRules(left.element, right.element),
    ) &&
    sameList(one.anyOf, other.anyOf, sameLists) &&
    sameLists(one.tuple, other.tuple)
  );
}

function sameLists(one: ListsModel | undefined, other: ListsModel | undefined): boolean {
  return (
    sameData(one?.condition, other?.condition) &&
    sameList(one?.lists ?? [], other?.lists ?? [], sameRules)
  );
}
