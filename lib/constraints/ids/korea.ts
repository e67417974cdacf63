import { builtIn } from '../../declare/define-constraint.js';
import { ISO_DATE } from '../../formats/iso.js';
import { firstMatches } from '../check-digit/first-matches.js';
import { digitAt, weightedSum } from '../check-digit/sums.js';
import { checksText } from '../text/text-check.js';

interface RrnAttributes {
  validateCheckDigit?: 'NEVER' | 'ALWAYS';
}

const SHAPE = /^\d\d(\d\d)(\d\d)[1-8]\d{6}$/;
const WEIGHTS = [2, 3, 4, 5, 6, 7, 8, 9, 2, 3, 4, 5];
const A_LEAP_YEAR = 2000;

/** A text must be a South Korean resident registration number. */
export const KorRRN = builtIn<string, RrnAttributes>(() => ({
  name: 'KorRRN',
  attributes: { validateCheckDigit: { type: ['NEVER', 'ALWAYS'], default: 'NEVER' } },
  ...checksText<RrnAttributes>(({ validateCheckDigit }) => (text) => {
    const bare = firstMatches(text, /[^-]/g, 13);
    const [, month, day] = SHAPE.exec(bare) ?? [];
    if (month === undefined || !ISO_DATE.test(`${A_LEAP_YEAR}-${month}-${day}`)) return false;
    if (validateCheckDigit === 'NEVER') return true;
    return digitAt(bare, 12) === (11 - (weightedSum(bare, WEIGHTS) % 11)) % 10;
  }),
}));
