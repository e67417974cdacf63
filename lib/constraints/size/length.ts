import { decisiveFor } from '../../declare/decisive.js';
import { builtIn } from '../../declare/define-constraint.js';
import { NORMAL_FORMS, normalize, type NormalForm } from '../text/normalize.js';
import { SIZE_BOUNDS, sizeCheck, sizeKeywords, sizeVariant, type SizeBounds } from './sized.js';

/**
 * A text must have from `min` to `max` UTF-16 units.
 *
 * @example
 * ```ts
 * class Note { @Length({ min: 1, max: 80 }) title!: string; }
 * ```
 */
export const Length = builtIn<string, SizeBounds>(() => ({
  name: 'Length',
  attributes: SIZE_BOUNDS,
  kinds: ['string'],
  messageVariant: sizeVariant,
  pure: true,
  createCheck: (bounds) =>
    sizeCheck(bounds, (value) => (typeof value === 'string' ? value.length : NaN)),
  inline: (js, value, { min, max }) =>
    decisiveFor(
      'string',
      js`typeof ${value} === 'string' && ${value}.length >= ${min} && ${value}.length <= ${max}`,
    ),
  jsonSchema: (bounds) => sizeKeywords(bounds, 'string'),
}));

/** A text must have from `min` to `max` Unicode code points. */
export const CodePointLength = builtIn<
  string,
  SizeBounds & { normalizationStrategy?: NormalForm | 'NONE' }
>(() => ({
  name: 'CodePointLength',
  attributes: {
    ...SIZE_BOUNDS,
    normalizationStrategy: { type: ['NONE', ...NORMAL_FORMS], default: 'NONE' },
  },
  kinds: ['string'],
  messageVariant: sizeVariant,
  pure: true,
  createCheck: ({ normalizationStrategy: form, ...bounds }) =>
    sizeCheck(bounds, (value) => {
      if (typeof value !== 'string') return NaN;
      const text = form === 'NONE' ? value : normalize(value, form);
      return text === undefined ? NaN : countCodePoints(text);
    }),
  jsonSchema: (attributes) =>
    attributes.normalizationStrategy === 'NONE' ? sizeKeywords(attributes, 'string') : undefined,
}));

function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) {
    index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  }
  return count;
}
