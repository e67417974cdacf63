import type { ConstraintOptions } from '../../declare/constraint-types.js';
import { decisiveFor } from '../../declare/decisive.js';
import { builtIn, OPTION_NAMES, type Constraint } from '../../declare/define-constraint.js';
import { isPlainObject, isSet } from '../../report/values.js';
import { refuseEmpty } from '../attributes.js';

type Choice = string | number | bigint | boolean;

/** A list or Set of values, or a TypeScript enum. */
type Choices = readonly (Choice | null)[] | ReadonlySet<Choice> | Readonly<Record<string, Choice>>;

const KINDS = ['string', 'number', 'bigint', 'boolean'] as const;
const INLINED_CHOICES = 16;

const OneOfList = builtIn<Choice, { value: readonly unknown[] }, 'value'>(() => ({
  name: 'OneOf',
  mainAttribute: 'value',
  attributes: { value: { type: 'any', list: true, required: true } },
  kinds: KINDS,
  choices: ({ value }) => value,
  checksType: true,
  pure: true,
  createCheck({ value: choices }) {
    refuseEmpty('value', choices);
    if (
      !choices.every((choice) => choice === null || KINDS.some((kind) => typeof choice === kind))
    ) {
      throw new Error('value must list only strings, numbers, bigints and booleans.');
    }
    const allowed = new Set(choices);
    return (value) => allowed.has(value);
  },
  inline(js, value, { value: choices }) {
    if (choices.length > INLINED_CHOICES || choices.includes(NaN)) return undefined;
    const tests = choices.map((choice) => js`${value} === ${choice}`);
    return decisiveFor(
      'any',
      tests.reduce((others, test) => js`${others} || ${test}`),
    );
  },
  jsonSchema: ({ value: choices }) => ({
    enum: choices.map((choice) => (typeof choice === 'bigint' ? String(choice) : choice)),
  }),
}));

/** An enum becomes a list at once, so that messages and clients see the values and no names. */
function oneOf(first: unknown, second?: ConstraintOptions): unknown {
  const isOptions =
    second === undefined &&
    isPlainObject(first) &&
    Object.keys(first).every((name) => name === 'value' || OPTION_NAMES.includes(name));
  const options = isOptions ? first : { ...second, value: first };
  return OneOfList({ ...options, value: valuesOf(options.value) as unknown[] });
}

function valuesOf(choices: unknown): unknown {
  if (isSet(choices)) return [...choices];
  if (!isPlainObject(choices)) return choices;
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string, name: unknown): boolean =>
    typeof name === 'string' && typeof choices[name] === 'number' && String(choices[name]) === key;
  return Object.entries(choices).flatMap(([key, value]) => (isReverse(key, value) ? [] : [value]));
}

/**
 * The value must be in a list, or be a value of a TypeScript enum.
 *
 * @example
 * ```ts
 * class Query { @OneOf(['asc', 'desc']) order = 'asc'; }
 * ```
 */
export const OneOf = /* @__PURE__ */ Object.defineProperties(
  oneOf,
  /* @__PURE__ */ Object.getOwnPropertyDescriptors(OneOfList),
) as Constraint<Choice, { value: Choices }, 'value'>;
