import { expect, test } from '@jest/globals';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import {
  Currency,
  DecimalMax,
  DecimalMin,
  Digits,
  Integer,
  Max,
  Min,
  Negative,
  NegativeOrZero,
  Port,
  Positive,
  PositiveOrZero,
  Range,
} from 'validate-on-call';
import { passes, SEEDED, verdicts, words } from './support.js';

const euros = (amount) => ({ amount, currency: 'EUR' });

verdicts(
  'Min takes every form of number',
  Min(5),
  [5, 5n, '5', '+5.', '.5e1', Infinity, new Decimal(5), euros('5.00')],
  [4.999, 4n, '4.99999999999999999999', NaN, -Infinity, new Decimal(NaN), euros(4)],
);
verdicts(
  'only ASCII decimal text is numeric',
  Min(0),
  ['0', '-0', '0e0'],
  ['', ' 1', '1 ', '1\n', ...words('. + 0x10 1_000 1,5 1e e1 Infinity ١')],
);
verdicts(
  'a bound beyond the safe integers is exact',
  Max(9007199254740992n),
  [9007199254740992n, '9007199254740992', 2 ** 53],
  [9007199254740993n, '9007199254740993'],
);
verdicts(
  'a number stands for its shortest decimal form',
  DecimalMax('0.3'),
  [0.3, 1e-7],
  [0.1 + 0.2, 1e21],
);
verdicts(
  'a bound between two floats is exact',
  DecimalMin('0.10000000000000000001'),
  [0.10000000000000002],
  [0.1],
);
verdicts(
  'an exclusive bound refuses itself',
  DecimalMin('1.5', { inclusive: false }),
  ['1.500000000000000000001'],
  [1.5, '1.50', '15e-1'],
);
verdicts(
  'a huge exponent is compared without being multiplied out',
  Range({ min: 0, max: 1 }),
  ['1e-999999999', '0e999999999', `1e-${'9'.repeat(400)}`],
  ['1e999999999', '-1e-999999999', `1e${'9'.repeat(400)}`],
);
verdicts('Positive refuses both zeros', Positive(), [5e-324, '1e-400'], [0, -0, '0.0', -1n]);
verdicts('PositiveOrZero passes both zeros', PositiveOrZero(), [0, -0, '-0'], ['-1e-400', NaN]);
verdicts('Negative refuses both zeros', Negative(), [-1, '-1e-400'], [0, -0, '-0']);
verdicts('NegativeOrZero passes both zeros', NegativeOrZero(), [0, -0, -1n], [1, NaN]);
verdicts(
  'Integer goes by the value and not by the spelling',
  Integer(),
  [0, -3, 1e21, 7n, '1.0', '12e3', '0.00', '1e999999999', new Decimal(2)],
  [1.5, 1e-7, NaN, Infinity, '1.0000000000000000001', '12e-1', new Decimal(Infinity)],
);
verdicts(
  'Port takes whole numbers to 65535',
  Port(),
  [0, 65535, '80.0', 443n],
  [-1, 65536, 80.5, 'http'],
);
verdicts(
  'Digits counts trailing zeros in text only',
  Digits({ integer: 3, fraction: 1 }),
  [999.9, 1.5, '001.5', '-1.5', '1e2', 100n, euros(1.5)],
  ['1.50', 1000, 0.25, 1e-7, 1e21, '1e999999999', NaN, Infinity],
);
verdicts(
  'zero needs an integer digit, and a half does not',
  Digits({ integer: 0, fraction: 1 }),
  [0.5, '0.5'],
  [0, '0', 1],
);
verdicts(
  'Currency wants a listed code and a numeric amount',
  Currency(['EUR', 'CHF']),
  [euros(1), euros('0.10'), { amount: 1n, currency: 'CHF' }],
  [
    { amount: 1, currency: 'USD' },
    { amount: 1, currency: 'eur' },
    euros('much'),
    euros(null),
    'EUR',
  ],
);

const decimalText = fc.stringMatching(
  /^[+-]?([019]{1,3}\.?|[019]{0,3}\.[019]{1,22})(e[+-]?[0-3]{1,2})?$/,
);

test('bounds agree with decimal.js', () => {
  const value = fc.oneof(decimalText, decimalText.map(Number), fc.bigInt(-999n, 999n));
  fc.assert(
    fc.property(decimalText, fc.boolean(), fc.array(value), (bound, inclusive, values) => {
      const meetsMin = passes(DecimalMin(bound, { inclusive }));
      const meetsMax = passes(DecimalMax(bound, { inclusive }));
      for (const each of [...values, bound, Number(bound)]) {
        const order = new Decimal(String(each)).comparedTo(bound);
        expect([meetsMin(each), meetsMax(each)]).toEqual(
          order === 0 ? [inclusive, inclusive] : [order > 0, order < 0],
        );
      }
    }),
    SEEDED,
  );
});

test('Digits says the same of a number and of its text', () => {
  const number = fc.oneof(
    fc.double({ min: -1e6, max: 1e6 }),
    fc
      .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(12))
      .map(([digits, cut, scale]) => Number(`${Math.trunc(digits / 10 ** cut)}e-${scale}`)),
  );
  fc.assert(
    fc.property(fc.nat(12), fc.nat(12), fc.array(number), (integer, fraction, numbers) => {
      const isValid = passes(Digits({ integer, fraction }));
      expect(numbers.map(isValid)).toEqual(numbers.map(String).map(isValid));
    }),
    SEEDED,
  );
});

test('any text is either above zero, at or below it, or not a number', () => {
  const [above, below] = [passes(Positive()), passes(NegativeOrZero())];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'0019+-.eE') }), (text) => {
      const isNumber = text !== '' && !Number.isNaN(Number(text));
      expect(Number(above(text)) + Number(below(text))).toBe(isNumber ? 1 : 0);
    }),
    SEEDED,
  );
});
