import { builtIn } from '../../declare/define-constraint.js';
import { listOf, refuseEmpty, type OneOrMore } from '../attributes.js';
import { matchesText } from './text-check.js';

interface UuidAttributes {
  allowEmpty?: boolean;
  allowNil?: boolean;
  version?: OneOrMore<number>;
  variant?: OneOrMore<number>;
  letterCase?: 'LOWER_CASE' | 'UPPER_CASE' | 'INSENSITIVE';
}

const NIL = '00000000-0000-0000-0000-000000000000';
const HEX_DIGIT = { LOWER_CASE: '[0-9a-f]', UPPER_CASE: '[0-9A-F]', INSENSITIVE: '[0-9a-fA-F]' };
const VARIANT_DIGITS = ['01234567', '89ab', 'cd'];

/** A text must be a UUID, by default of version 1 to 8, in either case. */
export const UUID = builtIn<string, UuidAttributes>(() => ({
  name: 'UUID',
  attributes: {
    allowEmpty: { type: 'boolean', default: false },
    allowNil: { type: 'boolean', default: true },
    version: { type: 'integer', list: true, default: [1, 2, 3, 4, 5, 6, 7, 8] },
    variant: { type: 'integer', list: true, default: [0, 1, 2] },
    letterCase: { type: Object.keys(HEX_DIGIT), default: 'INSENSITIVE' },
  },
  // V8 matches a class that is written out faster than one with a count.
  ...matchesText<UuidAttributes>((attributes) =>
    uuidPattern(attributes, (hex, count) => hex.repeat(count)),
  ),
  jsonSchema: (attributes) => ({
    ...(attributes.allowEmpty ? {} : { format: 'uuid' }),
    pattern: uuidPattern(attributes, (hex, count) => `${hex}{${count}}`).source,
  }),
}));

function uuidPattern(
  { allowEmpty, allowNil, letterCase, ...attributes }: Required<UuidAttributes>,
  repeat: (hex: string, count: number) => string,
): RegExp {
  const hex = (count: number): string => repeat(HEX_DIGIT[letterCase], count);
  const anyOf = (digits: readonly (string | undefined)[]): string => {
    const lower = digits.join('');
    const upper = lower.toUpperCase();
    const cased = { LOWER_CASE: lower, UPPER_CASE: upper, INSENSITIVE: lower + upper };
    return `[${[...new Set(cased[letterCase])].join('')}]`;
  };
  const version = anyOf(within('version', attributes.version, 1, 15).map((n) => n.toString(16)));
  const variant = anyOf(within('variant', attributes.variant, 0, 2).map((n) => VARIANT_DIGITS[n]));
  const forms = [`${hex(8)}-${hex(4)}-${version}${hex(3)}-${variant}${hex(3)}-${hex(12)}`];
  if (allowNil) forms.push(NIL);
  if (allowEmpty) forms.push('');
  return new RegExp(`^(?:${forms.join('|')})$`);
}

function within(
  name: string,
  given: OneOrMore<number>,
  min: number,
  max: number,
): readonly number[] {
  const numbers = listOf(given);
  refuseEmpty(name, numbers);
  if (numbers.every((number) => number >= min && number <= max)) return numbers;
  throw new Error(`${name} must list numbers from ${min} to ${max}.`);
}
