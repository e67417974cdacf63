import { defineConstraint } from '../../declare/define-constraint.js';
import { matchesText } from './text-check.js';
import { patternKeyword, wholeMatch } from './whole-match.js';

interface PatternAttributes {
  regexp: RegExp | string;
  flags?: string | undefined;
}

/** The whole text must match a regular expression. */
export const Pattern = defineConstraint<string, PatternAttributes, 'regexp'>({
  name: 'Pattern',
  mainAttribute: 'regexp',
  attributes: { regexp: { type: 'pattern', required: true }, flags: { type: 'text' } },
  ...matchesText<PatternAttributes>(({ regexp, flags }) => wholeMatch(regexp, flags)),
  jsonSchema: patternKeyword,
});
