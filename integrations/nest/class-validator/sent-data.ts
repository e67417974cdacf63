import { ValidationLimitError } from '../../../lib/index.js';
import { isInstance, isObject } from '../../http/origin.js';

/**
 * Whether a value has a gap in a list, or a key that the pipe deletes before a transform or a handler
 * can see it. Finding out is far quicker than the pipe's own walk.
 */
export function needsCleaning(value: unknown, levelsLeft: number): boolean {
  if (!isObject(value)) return false;
  if (levelsLeft < 0) throw new ValidationLimitError('DEPTH_LIMIT', 'The value nests too deeply.');
  let isFound = false;
  if (Array.isArray(value)) {
    for (const item of value as unknown[]) {
      if (item === undefined) return true;
      if (typeof item === 'object' && needsCleaning(item, levelsLeft - 1)) isFound = true;
    }
  } else if (value.constructor === Object || !isInstance(value)) {
    for (const key in value) {
      const item = value[key];
      if (key === '__proto__' || key === 'constructor' || key === 'prototype') isFound = true;
      if (typeof item === 'object' && needsCleaning(item, levelsLeft - 1)) isFound = true;
    }
  }
  return isFound;
}
