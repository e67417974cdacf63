import { builtIn } from '../../declare/define-constraint.js';
import type { NoAttributes } from '../attributes.js';
import { mod11Digit, risingSum } from '../check-digit/sums.js';
import { checksText } from '../text/text-check.js';

const SHAPE = /^([\dA-Za-z]{3,8})-?(\d)$/;

/** A text must be a RUC, the Paraguayan taxpayer number. */
export const RUC = builtIn<string, NoAttributes>(() => ({
  name: 'RUC',
  attributes: {},
  ...checksText(() => (text) => {
    const [, base, check] = SHAPE.exec(text) ?? [];
    if (base === undefined) return false;
    const digits = base.toUpperCase().replace(/\D/g, (letter) => String(letter.charCodeAt(0)));
    return Number(check) === mod11Digit(risingSum(digits, 11));
  }),
}));
