import type { AttributeSpec } from '../../declare/constraint-types.js';
import { refuseNegative, UNBOUNDED } from '../attributes.js';
import { digitAt } from './sums.js';

/** Where the digits and their check character stand in a text. */
export interface Layout {
  startIndex?: number;
  endIndex?: number;
  checkDigitIndex?: number;
  ignoreNonDigitCharacters?: boolean;
}

/** How digits lead to their check character. */
interface Scheme {
  /** What a digit adds to the sum. Places count from 0, from the right unless `fromLeft`. */
  readonly term: (digit: number, place: number) => number;
  readonly checkOf: (sum: number) => string | number;
  readonly fromLeft?: boolean;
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
  { term, checkOf, fromLeft }: Scheme,
): (text: string) => boolean {
  checkLayout(layout);
  const { startIndex, endIndex, checkDigitIndex, ignoreNonDigitCharacters } = layout;
  const isOpen = endIndex === UNBOUNDED;
  const follows = checkDigitIndex === AFTER_THE_DIGITS || (isOpen && checkDigitIndex >= startIndex);
  return (text) => {
    const last = isOpen ? text.length - 1 : endIndex;
    if (last >= text.length || last < startIndex) return false;
    const count = (follows ? last : last + 1) - startIndex;
    let sum = 0;
    for (let step = 0, place = 0; step < count; step++) {
      const digit = digitAt(text, startIndex + (fromLeft ? step : count - 1 - step));
      if (digit >= 0 && digit <= 9) sum += term(digit, place++);
      else if (!ignoreNonDigitCharacters) return false;
    }
    return text[follows ? last : checkDigitIndex] === String(checkOf(sum));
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
