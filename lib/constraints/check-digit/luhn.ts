import { builtIn } from '../../declare/define-constraint.js';
import { checksText } from '../text/text-check.js';
import { checkCharacterTest, layoutAttributes, WHOLE_TEXT, type Layout } from './layout.js';
import { mod10Digit } from './sums.js';

type CardAttributes = Pick<Layout, 'ignoreNonDigitCharacters'>;

function luhnTest(layout: Required<Layout>): (text: string) => boolean {
  return checkCharacterTest(layout, {
    term: (digit, place) => (place % 2 === 1 ? digit : digit * 2 - (digit > 4 ? 9 : 0)),
    checkOf: mod10Digit,
  });
}

/** A text must have a correct Luhn check digit. */
export const LuhnCheck = builtIn<string, Layout>(() => ({
  name: 'LuhnCheck',
  attributes: layoutAttributes(true),
  ...checksText<Layout>(luhnTest),
}));

/** A text must pass the Luhn check of card numbers. Its length and issuer are not tested. */
export const CreditCardNumber = builtIn<string, CardAttributes>(() => ({
  name: 'CreditCardNumber',
  attributes: { ignoreNonDigitCharacters: { type: 'boolean', default: false } },
  ...checksText<CardAttributes>((attributes) => luhnTest({ ...WHOLE_TEXT, ...attributes })),
}));
