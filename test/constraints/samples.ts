import * as core from 'validate-on-call';
import * as ids from 'validate-on-call/ids';
import { words } from './support.js';

const TEXT = 'text';
const NUMERIC = 'text number bigint decimal';
const AMOUNT = `${NUMERIC} money`;
const SIZED = 'text array bytes set map record money';
const MOMENT = 'text date moment';

/** The sorts of value, beside null and undefined, that each built-in may pass. */
const SORTS = {
  '': 'Null',
  boolean: 'AssertTrue AssertFalse',
  'text number bigint boolean': 'OneOf',
  'array bytes set': 'UniqueElements',
  money: 'Currency',
  'text number bigint duration': 'DurationMin DurationMax',
  [SIZED]: 'Size NotEmpty NullOrNotEmpty',
  [NUMERIC]: 'Integer Port',
  [AMOUNT]: `Min Max DecimalMin DecimalMax Range Digits
    Positive PositiveOrZero Negative NegativeOrZero`,
  [MOMENT]: 'Past PastOrPresent Future FutureOrPresent',
  [TEXT]: `Length CodePointLength NotBlank NullOrNotBlank Pattern Contains Normalized UUID
    BitcoinAddress Email Url Hostname IpAddress IsoDate IsoDateTime LuhnCheck Mod10Check Mod11Check
    CreditCardNumber EAN ISBN ${Object.keys(ids).join(' ')}`,
};

const ARGUMENTS = {
  OneOf: [['a', 1, 1n, true]],
  Currency: ['EUR'],
  Min: [0],
  Max: [100],
  DecimalMin: ['0'],
  DecimalMax: ['100'],
  Digits: [{ integer: 5, fraction: 5 }],
  Pattern: [/.*/s],
  Contains: [[]],
};

/** The constraints that take any value, or leave the verdict to the application. */
export const OPEN_ENDED = words('NotNull ScriptAssert ParameterScriptAssert Matches MatchesAsync');

export const SAMPLES = Object.entries(SORTS).flatMap(([sorts, names]) =>
  words(names).map((name) => ({
    name,
    sorts: words(sorts),
    rule: { ...core, ...ids }[name](...(ARGUMENTS[name] ?? [])),
  })),
);
