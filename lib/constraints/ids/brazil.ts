import { builtIn } from '../../declare/define-constraint.js';
import type { NoAttributes } from '../attributes.js';
import { digitAt, mod11Digit, risingSum } from '../check-digit/sums.js';
import { checksText } from '../text/text-check.js';

interface CnpjAttributes {
  format?: 'NUMERIC' | 'ALPHANUMERIC';
}

const CPF_SHAPE = /^(?:\d{11}|\d{3}\.\d{3}\.\d{3}-\d\d)$/;
const SEPARATORS = /[./-]/g;

/** Whether the digit at `index` checks the characters from `start` up to it. */
function checksOut(text: string, start: number, index: number, highestWeight?: number): boolean {
  return digitAt(text, index) === mod11Digit(risingSum(text.slice(start, index), highestWeight));
}

/** A text must be a CPF, the Brazilian taxpayer number of a person. */
export const CPF = builtIn<string, NoAttributes>(() => ({
  name: 'CPF',
  attributes: {},
  ...checksText(() => (text) => {
    if (!CPF_SHAPE.test(text)) return false;
    const bare = text.replace(SEPARATORS, '');
    return !/^(.)\1+$/.test(bare) && checksOut(bare, 0, 9) && checksOut(bare, 0, 10);
  }),
}));

/** A text must be a CNPJ, the Brazilian taxpayer number of a company. */
export const CNPJ = builtIn<string, CnpjAttributes, 'format'>(() => ({
  name: 'CNPJ',
  mainAttribute: 'format',
  attributes: { format: { type: ['NUMERIC', 'ALPHANUMERIC'], default: 'NUMERIC' } },
  ...checksText<CnpjAttributes>(({ format }) => {
    const symbol = format === 'NUMERIC' ? '\\d' : '[\\dA-Z]';
    const shape = new RegExp(
      `^(?:${symbol}{12}|${symbol}{2}\\.${symbol}{3}\\.${symbol}{3}/${symbol}{4}-)\\d\\d$`,
    );
    return (text) => {
      if (!shape.test(text)) return false;
      const bare = text.replace(SEPARATORS, '');
      const isOneDigit = /^(\d)\1(?:\1|[A-Z])+$/.test(bare);
      return !isOneDigit && checksOut(bare, 0, 12, 9) && checksOut(bare, 0, 13, 9);
    };
  }),
}));

/** A text must be the number of a Brazilian voter's card. */
export const TituloEleitoral = builtIn<string, NoAttributes>(() => ({
  name: 'TituloEleitoral',
  attributes: {},
  ...checksText(
    () => (text) =>
      /^\d{12}$/.test(text) &&
      digitAt(text, 10) === mod11Digit(risingSum(text.slice(0, 8))) &&
      checksOut(text, 8, 11),
  ),
}));
