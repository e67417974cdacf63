import type { AttributeSpec } from '../../declare/constraint-types.js';
import { refuseNegative, UNBOUNDED } from '../attributes.js';

/** Where the digits and their check character stand in a text. */
export interface Layout {
  startIndex?: number;
  endIndex?: number;
  checkDigitIndex?: number;
  ignoreNonDigitCharacters?: boolean;
}

const AFTER_THE_DIGITS = -1;

export const WHOLE_TEXT = { startIndex: 0, endIndex: UNBOUNDED, checkDigitIndex: AFTER_THE_DIGITS };

export function layoutAttributes(ignoresNonDigits: boolean): {
  [Name in keyof Layout]-?: AttributeSpec<Required<Layout>[Name]>;
} {
  return {
    startIndex: { type: 'integer', default: WHOLE_TEXT.startIndex },
    endIndex: { type: 'integer', default: WHOLE_TEXT.endIndex },
    checkDigitIndex: { type: 'integer', default: WHOLE_TEXT.checkDigitIndex },
    ignoreNonDigitCharacters: { type: 'boolean', default: ignoresNonDigits },
  };
}

/** Tests that a text has, in its place, the check character that its digits call for. */
export function checkCharacterTest(
  layout: Required<Layout>,
  checkCharacterOf: (digits: string) => string | number,
): (text: string) => boolean {
  checkLayout(layout);
  const { startIndex, endIndex, checkDigitIndex, ignoreNonDigitCharacters } = layout;
  const isOpen = endIndex === UNBOUNDED;
  const follows = checkDigitIndex === AFTER_THE_DIGITS || (isOpen && checkDigitIndex >= startIndex);
  return (text) => {
    const last = isOpen ? text.length - 1 : endIndex;
    if (last >= text.length || last < startIndex) return false;
    const written = text.slice(startIndex, follows ? last : last + 1);
    const isBare = !/\D/.test(written);
    if (!isBare && !ignoreNonDigitCharacters) return false;
    const wanted = checkCharacterOf(isBare ? written : written.replace(/\D+/g, ''));
    return text[follows ? last : checkDigitIndex] === String(wanted);
  };
}

function checkLayout({ startIndex, endIndex, checkDigitIndex }: Required<Layout>): void {
  refuseNegative({ startIndex, endIndex });
  if (startIndex > endIndex) throw new Error('startIndex must not be greater than endIndex.');
  const isAmongDigits =
    checkDigitIndex > 0 && checkDigitIndex >= startIndex && checkDigitIndex < endIndex;
  if (isAmongDigits || checkDigitIndex < AFTER_THE_DIGITS) {
    throw new Error('checkDigitIndex must be -1, or an index outside startIndex to endIndex.');
  }
}
