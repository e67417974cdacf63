import { hasToJson, isMap, isObject, isSet } from '../report/values.js';
import { heldShapes } from '../shape/checks.js';
import type { Shape } from '../shape/shape.js';

/** Whether a value is, or holds, an object with fields for which the shape has no rule. */
export function holdsUndeclared(shape: Shape | undefined, given: unknown): boolean {
  if (!isObject(given) || shape?.allowsAny || ArrayBuffer.isView(given)) return false;
  if (shape?.kind === 'union')
    return shape.options.every((option) => holdsUndeclared(option.shape, given));
  const value = hasToJson(given) ? given.toJSON('') : given;
  if (!isObject(value)) return false;
  if (Array.isArray(value) || isSet(value)) {
    const items = shape ? heldShapes(shape) : [];
    return [...value].some((item, index) =>
      holdsUndeclared(items[shape?.kind === 'tuple' ? index : 0], item),
    );
  }
  const values = isMap(value) ? [...value.values()] : Object.values(value);
  return shape?.kind === 'record' && shape.value
    ? values.some((each) => holdsUndeclared(shape.value, each))
    : values.length > 0;
}
