import { builtIn } from '../../declare/define-constraint.js';
import { checksText } from '../text/text-check.js';
import { firstMatches } from './first-matches.js';
import { digitAt, risingSum, weightedSum } from './sums.js';

interface EanAttributes {
  type?: 'EAN13' | 'EAN8';
}

interface IsbnAttributes {
  type?: 'ISBN_13' | 'ISBN_10' | 'ANY';
}

const EAN13_WEIGHTS = [1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1, 3, 1];
const EAN8_WEIGHTS = EAN13_WEIGHTS.slice(-8);

/** A text must be an EAN-13 or EAN-8 barcode number. */
export const EAN = builtIn<string, EanAttributes, 'type'>(() => ({
  name: 'EAN',
  mainAttribute: 'type',
  attributes: { type: { type: ['EAN13', 'EAN8'], default: 'EAN13' } },
  ...checksText<EanAttributes>(
    ({ type }) =>
      (text) =>
        isEan(text, type === 'EAN13' ? EAN13_WEIGHTS : EAN8_WEIGHTS),
  ),
}));

/** A text must be an ISBN, by default of 13 digits. Separators are ignored. */
export const ISBN = builtIn<string, IsbnAttributes, 'type'>(() => ({
  name: 'ISBN',
  mainAttribute: 'type',
  attributes: { type: { type: ['ISBN_13', 'ISBN_10', 'ANY'], default: 'ISBN_13' } },
  ...checksText<IsbnAttributes>(({ type }) => (text) => {
    const bare = firstMatches(text, /[\dX]/g, 13);
    return (
      (type !== 'ISBN_10' && isEan(bare, EAN13_WEIGHTS)) || (type !== 'ISBN_13' && isIsbn10(bare))
    );
  }),
}));

function isEan(text: string, weights: readonly number[]): boolean {
  return (
    text.length === weights.length && !/\D/.test(text) && weightedSum(text, weights) % 10 === 0
  );
}

function isIsbn10(text: string): boolean {
  if (!/^\d{9}[\dX]$/.test(text)) return false;
  return (risingSum(text.slice(0, 9)) + (text[9] === 'X' ? 10 : digitAt(text, 9))) % 11 === 0;
}
