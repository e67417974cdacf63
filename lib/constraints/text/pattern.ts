import { decisiveFor } from '../../declare/decisive.js';
import { builtIn } from '../../declare/define-constraint.js';
import { fixedWidthTest } from './fixed-width.js';
import { matchesText } from './text-check.js';
import { patternKeyword, wholeMatch } from './whole-match.js';

interface PatternAttributes {
  regexp: RegExp | string;
  flags?: string | undefined;
}

const byRegExp = matchesText<PatternAttributes>(({ regexp, flags }) => wholeMatch(regexp, flags));

/**
 * The whole text must match a regular expression.
 *
 * @example
 * ```ts
 * class Address { @Pattern(/\d{5}/) zip!: string; }
 * ```
 */
export const Pattern = builtIn<string, PatternAttributes, 'regexp'>(() => ({
  name: 'Pattern',
  mainAttribute: 'regexp',
  attributes: { regexp: { type: 'pattern', required: true }, flags: { type: 'text' } },
  ...byRegExp,
  inline(js, value, attributes) {
    const { regexp, flags } = attributes;
    const source = typeof regexp === 'string' ? regexp : regexp.source;
    const fixed = fixedWidthTest(js, value, source, wholeMatch(regexp, flags).flags);
    return fixed ? decisiveFor('string', fixed) : byRegExp.inline?.(js, value, attributes);
  },
  jsonSchema: patternKeyword,
}));
