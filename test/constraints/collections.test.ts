import { Decimal } from 'decimal.js';
import { Temporal } from 'temporal-polyfill';
import { NotEmpty, NullOrNotEmpty, OneOf, Size, UniqueElements } from 'validate-on-call';
import { verdicts } from './support.js';

class Tag {
  constructor(readonly name: string) {}
}

class Secret {
  #value = 0;
  reveal() {
    return this.#value;
  }
}

enum Level {
  Low,
  High = 5,
  Unknown = 'Low',
}

function nested(depth, core) {
  let value = core;
  for (let level = 0; level < depth; level++) value = [value];
  return value;
}

function looped(name) {
  const inner = { name, self: {} };
  inner.self = inner;
  return { inner };
}

verdicts(
  'Size measures text, arrays, sets, maps and records',
  Size({ min: 1, max: 2 }),
  ['ab', [1], new Set([1]), new Map([[1, 1]]), { a: 1, b: 2 }, Buffer.from('a')],
  ['', [1, 2, 3], new Set(), new Map(), {}, new Tag('a'), 1],
);
verdicts('NotEmpty refuses null', NotEmpty(), [' ', [null], { a: 1 }], [null, '', [], {}, 1]);
verdicts('NullOrNotEmpty passes null', NullOrNotEmpty(), [null, 'a'], ['', new Map()]);

verdicts(
  'UniqueElements compares primitives without conversion',
  UniqueElements(),
  [[], [1, '1', 1n, true], ['null', null], new Set([1, 2])],
  [[1, 2, 1], [0, -0], [NaN, NaN], [null, undefined], new Array(1e9), 'ab'],
);
verdicts(
  'UniqueElements compares objects by value',
  UniqueElements(),
  [
    [
      [1, 2],
      [2, 1],
    ],
    [{ a: { b: 1 } }, { a: { b: '1' } }],
    [new Tag('a'), { name: 'a' }],
    [new Secret(), new Secret()],
    [new Date(0), new Date(1)],
    [[], {}, new Set(), new Map()],
  ],
  [
    [
      [1, [2]],
      [1, [2]],
    ],
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
    [new Tag('a'), new Tag('a')],
    new Set([new Date(0), new Date(0)]),
    [new Set([1, 2]), new Set([2, 1])],
    [new Decimal('1.0'), new Decimal(1)],
    [Temporal.PlainDate.from('2024-01-01'), Temporal.PlainDate.from('2024-01-01')],
  ],
);
verdicts(
  'UniqueElements copes with depth, cycles and long lists',
  UniqueElements(),
  [
    [nested(20_000, 1), nested(20_000, 2)],
    [looped('a'), looped('b')],
    Array.from({ length: 20_000 }, (_, id) => ({ at: { id } })),
  ],
  [[nested(20_000, 1), nested(20_000, 1)]],
);

verdicts(
  'OneOf compares without conversion',
  OneOf(['a', 1, 2n]),
  ['a', 1, 2n],
  ['A', '1', 2, ['a']],
);
verdicts(
  'OneOf takes the values of an enum and not its names',
  OneOf(Level),
  [0, 5, 'Low'],
  ['High', 'Unknown', '0', 1],
);
verdicts(
  'OneOf takes an enum among its options',
  OneOf({ value: Level, message: 'no' }),
  [5],
  ['High'],
);
verdicts('OneOf takes a Set', OneOf(new Set(['a'])), ['a'], ['b']);
