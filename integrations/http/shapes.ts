import type { Class, ClassDescription, ElementDescription, Validator } from '../../lib/index.js';

const descriptions = new WeakMap<Validator, WeakMap<Class, ClassDescription>>();

/** `describe` makes its result anew each time, which is too slow for a request. */
export function descriptionOf(type: Class, validator: Validator): ClassDescription {
  const known = descriptions.get(validator) ?? new WeakMap<Class, ClassDescription>();
  if (!known.has(type)) descriptions.set(validator, known.set(type, validator.describe(type)));
  return known.get(type) as ClassDescription;
}

/** Whether an element has rules for what is within it. */
export function isStructured(element: ElementDescription | undefined): boolean {
  if (element === undefined) return false;
  const { cascaded, containerElements, anyOf, tuple, separator } = element;
  return cascaded || containerElements.length > 0 || (anyOf ?? tuple ?? separator) !== undefined;
}
