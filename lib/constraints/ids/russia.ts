import { builtIn } from '../../declare/define-constraint.js';
import { checksText } from '../text/text-check.js';
import { hasRemainderDigit } from './remainder.js';

interface InnAttributes {
  type?: 'ANY' | 'INDIVIDUAL' | 'JURIDICAL';
}

const SHAPES = { ANY: /^(?:\d{10}|\d{12})$/, INDIVIDUAL: /^\d{12}$/, JURIDICAL: /^\d{10}$/ };
const TENTH_DIGIT = [2, 4, 10, 3, 5, 9, 4, 6, 8];
const ELEVENTH_DIGIT = [7, ...TENTH_DIGIT];
const TWELFTH_DIGIT = [3, ...ELEVENTH_DIGIT];

/** A text must be an INN, the Russian taxpayer number. */
export const INN = builtIn<string, InnAttributes, 'type'>(() => ({
  name: 'INN',
  mainAttribute: 'type',
  attributes: { type: { type: Object.keys(SHAPES), default: 'ANY' } },
  ...checksText<InnAttributes>(({ type }) => (text) => {
    if (!SHAPES[type].test(text)) return false;
    if (text.length === 10) return hasRemainderDigit(text, TENTH_DIGIT);
    return hasRemainderDigit(text, ELEVENTH_DIGIT) && hasRemainderDigit(text, TWELFTH_DIGIT);
  }),
}));
