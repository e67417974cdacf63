import { builtIn } from '../../declare/define-constraint.js';
import { UNBOUNDED } from '../attributes.js';
import { checksText } from '../text/text-check.js';
import { checkCharacterTest, layoutAttributes, type Layout } from './layout.js';

interface Mod11Attributes extends Layout {
  threshold?: number;
  treatCheck10As?: string;
  treatCheck11As?: string;
  processingDirection?: 'RIGHT_TO_LEFT' | 'LEFT_TO_RIGHT';
}

/** A text must have a correct modulo 11 check character, by the weights 2, 3, 4 and so on. */
export const Mod11Check = builtIn<string, Mod11Attributes>(() => ({
  name: 'Mod11Check',
  attributes: {
    ...layoutAttributes(false),
    threshold: { type: 'integer', default: UNBOUNDED },
    treatCheck10As: { type: 'text', default: 'X' },
    treatCheck11As: { type: 'text', default: '0' },
    processingDirection: { type: ['RIGHT_TO_LEFT', 'LEFT_TO_RIGHT'], default: 'RIGHT_TO_LEFT' },
  },
  ...checksText<Mod11Attributes>((attributes) => {
    const { threshold, treatCheck10As, treatCheck11As, processingDirection } = attributes;
    if (threshold < 2) throw new Error(`threshold must be at least 2, but is ${threshold}.`);
    for (const [name, character] of Object.entries({ treatCheck10As, treatCheck11As })) {
      if (character.length !== 1 || !/[\p{L}\d]/u.test(character)) {
        throw new Error(`${name} must be one letter or digit, but is "${character}".`);
      }
    }
    return checkCharacterTest(attributes, {
      fromLeft: processingDirection === 'LEFT_TO_RIGHT',
      term: (digit, place) => digit * (2 + (place % (threshold - 1))),
      checkOf(sum) {
        const check = 11 - (sum % 11);
        if (check < 10) return check;
        return check === 10 ? treatCheck10As : treatCheck11As;
      },
    });
  }),
}));
