import type { ConstraintTraits } from '../../declare/constraint-types.js';
import { decisiveFor } from '../../declare/decisive.js';

type TextTraits<Given> = Pick<
  ConstraintTraits<string, Given>,
  'kinds' | 'pure' | 'createCheck' | 'inline'
>;

/** The traits of a constraint that only text can pass. */
export function checksText<Given>(
  createTest: (attributes: Required<Given>) => (text: string) => boolean,
): TextTraits<Given> {
  return {
    kinds: ['string'],
    pure: true,
    createCheck(attributes) {
      const test = createTest(attributes);
      return (value) => typeof value === 'string' && test(value);
    },
    inline: (js, value, attributes) =>
      decisiveFor(
        'string',
        js`typeof ${value} === 'string' && ${createTest(attributes)}(${value})`,
      ),
  };
}

/** The traits of a constraint that is one regular expression. */
export function matchesText<Given>(
  patternOf: (attributes: Required<Given>) => RegExp,
): TextTraits<Given> {
  return {
    ...checksText<Given>((attributes) => {
      const pattern = patternOf(attributes);
      return (text) => pattern.test(text);
    }),
    inline: (js, value, attributes) =>
      decisiveFor(
        'string',
        js`typeof ${value} === 'string' && ${patternOf(attributes)}.test(${value})`,
      ),
  };
}
