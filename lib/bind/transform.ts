import { codeOf } from '../declare/carrier.js';
import { Refused } from '../engine/run/binding-marks.js';
import { ValidationError } from '../report/errors.js';
import { isPlainObject, isThenable } from '../report/values.js';
import type { Shape } from '../shape/shape.js';
import type { Converter } from './converter.js';

const JSON_TEXT = /^\s*["[{]/;

/** Whether a transform has read data out of a text, rather than trimmed or split it. */
function isDecoded(sent: unknown, made: unknown): boolean {
  const texts = [sent].flat();
  if (!texts.every((text) => typeof text === 'string')) return false;
  return texts.some((text) => JSON_TEXT.test(text)) || [made].flat().some(isPlainObject);
}

const NO_HOLDER = Object.freeze({});

/** What `Transform` brings. */
export interface TransformCode {
  readonly transforming: typeof transforming;
  readonly takesContext: (transform: { readonly length: number }) => boolean;
}

/** Runs an element's transforms, and converts what they give; by `decoded` if that is no longer text. */
export function transforming(
  { wire, label }: Shape,
  convert: Converter | undefined,
  decoded?: Converter,
): Converter {
  const steps = (wire.transforms ?? []).map((transform): Converter =>
    codeOf<TransformCode>(wire).takesContext(transform)
      ? (value, _, holder = NO_HOLDER) => transform(value, { holder })
      : (value) => transform(value),
  );
  return (input, depth, holder) => {
    let value = input;
    try {
      for (const step of steps)
        if (value !== null && value !== undefined) value = step(value, depth, holder);
    } catch {
      // A transform written for text has met something else.
      return new Refused(input, 'transform');
    }
    if (isThenable(value)) {
      const text = `The Transform on ${label} returned a promise. Make it synchronous.`;
      throw new ValidationError('UNEXPECTED_PROMISE', text);
    }
    const next = decoded !== undefined && isDecoded(input, value) ? decoded : convert;
    return value === undefined || next === undefined ? value : next(value, depth, holder);
  };
}
