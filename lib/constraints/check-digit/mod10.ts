import { builtIn } from '../../declare/define-constraint.js';
import { refuseNegative } from '../attributes.js';
import { checksText } from '../text/text-check.js';
import { checkCharacterTest, layoutAttributes, type Layout } from './layout.js';
import { mod10Digit } from './sums.js';

interface Mod10Attributes extends Layout {
  multiplier?: number;
  weight?: number;
}

/** A text must have a correct modulo 10 check digit, by two weights that take turns. */
export const Mod10Check = builtIn<string, Mod10Attributes>(() => ({
  name: 'Mod10Check',
  attributes: {
    ...layoutAttributes(true),
    multiplier: { type: 'integer', default: 3 },
    weight: { type: 'integer', default: 1 },
  },
  ...checksText<Mod10Attributes>(({ multiplier, weight, ...layout }) => {
    refuseNegative({ multiplier, weight });
    return checkCharacterTest(layout, {
      term: (digit, place) => digit * ((place % 2 === 0 ? multiplier : weight) % 10),
      checkOf: mod10Digit,
    });
  }),
}));
