import { decisiveFor } from '../../declare/decisive.js';
import { builtIn } from '../../declare/define-constraint.js';
import {
  SIZE_BOUNDS,
  sizeCheck,
  SIZED_KINDS,
  sizeKeywords,
  sizeOf,
  sizeVariant,
  type SizeBounds,
  type Sized,
} from './sized.js';

/** The size of a text, array, Set, Map or record must be from `min` to `max`. */
export const Size = builtIn<Sized, SizeBounds>(() => ({
  name: 'Size',
  attributes: SIZE_BOUNDS,
  kinds: SIZED_KINDS,
  messageVariant: sizeVariant,
  pure: true,
  createCheck: (bounds) => sizeCheck(bounds, sizeOf),
  inline: (js, value, { min, max }) =>
    decisiveFor(
      'string',
      js`(typeof ${value} === 'string' || ${Array.isArray}(${value})) && ${value}.length >= ${min} && ${value}.length <= ${max}`,
    ),
  jsonSchema: sizeKeywords,
}));
