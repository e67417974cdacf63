import { builtIn } from '../../declare/define-constraint.js';
import { ISO_DATE } from '../../formats/iso.js';
import type { NoAttributes } from '../attributes.js';
import { firstMatches } from '../check-digit/first-matches.js';
import { digitAt, mod10Digit, weightedSum } from '../check-digit/sums.js';
import { checksText } from '../text/text-check.js';
import { hasRemainderDigit } from './remainder.js';

const NIP_WEIGHTS = [6, 5, 7, 2, 3, 4, 5, 6, 7];
const PESEL_WEIGHTS = [1, 3, 7, 9, 1, 3, 7, 9, 1, 3];
const SHORT_REGON_WEIGHTS = [8, 9, 2, 3, 4, 5, 6, 7];
const LONG_REGON_WEIGHTS = [2, 4, 8, 5, 0, 9, 7, 3, 6, 1, 2, 4, 8];

/** A PESEL adds 20 to its month for each step along this list. */
const CENTURIES = [19, 20, 21, 22, 18];

/** A text must be a NIP, the Polish tax number. Separators are ignored. */
export const NIP = builtIn<string, NoAttributes>(() => ({
  name: 'NIP',
  attributes: {},
  ...checksText(() => (text) => {
    const digits = firstMatches(text.slice(0, -1), /\d/g, 9);
    return digits.length === 9 && text.at(-1) === String(weightedSum(digits, NIP_WEIGHTS) % 11);
  }),
}));

/** A text must be a PESEL, the Polish number of a person. */
export const PESEL = builtIn<string, NoAttributes>(() => ({
  name: 'PESEL',
  attributes: {},
  ...checksText(() => (text) => {
    if (!/^\d{11}$/.test(text)) return false;
    const codedMonth = Number(text.slice(2, 4));
    const year = `${CENTURIES[Math.floor(codedMonth / 20)]}${text.slice(0, 2)}`;
    const month = String(codedMonth % 20).padStart(2, '0');
    return (
      ISO_DATE.test(`${year}-${month}-${text.slice(4, 6)}`) &&
      digitAt(text, 10) === mod10Digit(weightedSum(text, PESEL_WEIGHTS))
    );
  }),
}));

/** A text must be a REGON, the Polish number of a business, of 9 or 14 digits. */
export const REGON = builtIn<string, NoAttributes>(() => ({
  name: 'REGON',
  attributes: {},
  ...checksText(
    () => (text) =>
      /^(?:\d{9}|\d{14})$/.test(text) &&
      hasRemainderDigit(text, text.length === 9 ? SHORT_REGON_WEIGHTS : LONG_REGON_WEIGHTS),
  ),
}));
