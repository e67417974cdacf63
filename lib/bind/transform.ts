import { Refused } from '../engine/run/binding-marks.js';
import type { ElementModel } from '../model/base/types.js';
import { ValidationError } from '../report/errors.js';
import { isPlainObject, isThenable } from '../report/values.js';
import type { Converter } from './converter.js';

const JSON_TEXT = /^\s*["[{]/;

/** Whether a transform has read data out of a text, rather than trimmed or split it. */
function isDecoded(sent: unknown, made: unknown): boolean {
  const texts = [sent].flat();
  if (!texts.every((text) => typeof text === 'string')) return false;
  return texts.some((text) => JSON_TEXT.test(text)) || [made].flat().some(isPlainObject);
}

/** Runs an element's transforms, and converts what they give; by `decoded` if that is no longer text. */
export function transforming(
  { transforms, label }: ElementModel,
  convert: Converter | undefined,
  decoded?: Converter,
): Converter {
  return (input, depth) => {
    let value = input;
    try {
      for (const transform of transforms)
        if (value !== null && value !== undefined) value = transform(value);
    } catch {
      // A transform written for text has met something else.
      return new Refused(input, 'transform');
    }
    if (isThenable(value)) {
      throw new ValidationError(
        'UNEXPECTED_PROMISE',
        `The Transform on ${label} returned a promise. Make it synchronous.`,
      );
    }
    const next = decoded !== undefined && isDecoded(input, value) ? decoded : convert;
    return value === undefined || next === undefined ? value : next(value, depth);
  };
}
