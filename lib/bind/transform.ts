import { codeOf } from '../declare/carrier.js';
import { isStructure } from '../engine/plan/type-guards.js';
import { Refused, type Refusal } from '../engine/run/binding-marks.js';
import { ValidationError } from '../report/errors.js';
import { isIterable, isMap, isPlainObject, isThenable } from '../report/values.js';
import { commonForm, hasCascade } from '../shape/checks.js';
import type { Shape } from '../shape/shape.js';
import { valueKindOf } from '../shape/value-types.js';
import type { Converter } from './converter.js';

const JSON_TEXT = /^\s*["[{]/;

/** Whether a transform has read data out of a text, rather than trimmed or split it. */
function isDecoded(sent: unknown, made: unknown): boolean {
  const texts = [sent].flat();
  if (!texts.every((text) => typeof text === 'string')) return false;
  return texts.some((text) => JSON_TEXT.test(text)) || [made].flat().some(isPlainObject);
}

/** The variant of the `Type` message for a value that does not have the element's form. */
function missedType(shape: Shape, value: unknown): Refusal | false {
  const form = commonForm(shape);
  const isNoObject = !isStructure(value);
  switch (form.kind) {
    case 'scalar':
      return valueKindOf(value) !== form.type && form.type;
    case 'list':
      return !isIterable(value) && (form.type ?? 'iterable');
    case 'tuple':
      return !Array.isArray(value) && 'array';
    case 'record':
      return isNoObject && !isMap(value) && (form.isMap ? 'map' : 'record');
    default:
      // A class that is not validated, such as Decimal, may be made of anything.
      return isNoObject && (hasCascade(shape) || shape.namedType?.kind === 'object') && 'object';
  }
}

const NO_HOLDER = Object.freeze({});

/** What `Transform` brings. */
export interface TransformCode {
  readonly transforming: typeof transforming;
  readonly takesContext: (transform: { readonly length: number }) => boolean;
}

/** Runs an element's transforms, and converts what they give; by `decoded` if that is no longer text. */
export function transforming(
  shape: Shape,
  convert: Converter | undefined,
  decoded?: Converter,
): Converter {
  const { wire, label } = shape;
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
      // Any type may be read out of a text, so there the element's type explains nothing.
      if (typeof input === 'string' || value !== input) return new Refused(input, 'transform');
      if (commonForm(shape).kind === 'scalar' && convert) value = convert(input, depth, holder);
      if (value instanceof Refused) return value;
      return new Refused(input, missedType(shape, value) || 'transform');
    }
    if (isThenable(value)) {
      const text = `The Transform on ${label} returned a promise. Make it synchronous.`;
      throw new ValidationError('UNEXPECTED_PROMISE', text);
    }
    const next = decoded !== undefined && isDecoded(input, value) ? decoded : convert;
    return value === undefined || next === undefined ? value : next(value, depth, holder);
  };
}
