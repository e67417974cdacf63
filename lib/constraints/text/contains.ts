import { builtIn } from '../../declare/define-constraint.js';
import { listOf, type OneOrMore } from '../attributes.js';
import { checksText } from './text-check.js';

interface ContainsAttributes {
  value: OneOrMore<string>;
  minRequired?: number;
  ignoreCase?: boolean;
}

const ALL = -1;

/** A text must contain all of the listed strings, or `minRequired` of them. */
export const Contains = builtIn<string, ContainsAttributes, 'value'>(() => ({
  name: 'Contains',
  mainAttribute: 'value',
  attributes: {
    value: { type: 'text', list: true, required: true },
    minRequired: { type: 'integer', default: ALL },
    ignoreCase: { type: 'boolean', default: false },
  },
  messageVariant: ({ minRequired }) => (minRequired === ALL ? undefined : 'some'),
  ...checksText<ContainsAttributes>(({ value, minRequired, ignoreCase }) => {
    const fold = (text: string): string => (ignoreCase ? text.toLowerCase() : text);
    const parts = listOf(value).map(fold);
    if (minRequired < ALL || minRequired > parts.length) {
      throw new Error(`minRequired must be from -1 to ${parts.length}, but is ${minRequired}.`);
    }
    const required = minRequired === ALL ? parts.length : minRequired;
    return (text) => {
      const folded = fold(text);
      let found = 0;
      for (const part of parts) if (folded.includes(part)) found++;
      return found >= required;
    };
  }),
}));
