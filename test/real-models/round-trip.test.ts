import { expect, test } from '@jest/globals';
import * as v from 'validate-on-call';
import { randomFrom, RUNS } from '../model/generated/random.js';
import { onBothBackEnds } from '../support/back-ends.js';
import { classWith } from '../support/fixtures.js';

const DATE = '2024-02-29T10:00:00.001Z';

/** For each scalar: its type, its kind in JSON, and values with the JSON that they must become. */
const SCALARS = [
  [
    String,
    'string',
    [
      ['', ''],
      [' a ', ' a '],
      ['12', '12'],
    ],
  ],
  [
    Number,
    'number',
    [
      [0, 0],
      [-1.5, -1.5],
      [1e21, 1e21],
    ],
  ],
  [
    Boolean,
    'boolean',
    [
      [true, true],
      [false, false],
    ],
  ],
  [
    BigInt,
    'string',
    [
      [-1n, '-1'],
      [2n ** 70n, '1180591620717411303424'],
    ],
  ],
  [Date, 'string', [[new Date(DATE), DATE]]],
];
const NAMES = ['id', 'firstName', 'userID', 'toString', 'constructorName', 'length'];
const SNAKE = {
  firstName: 'first_name',
  userID: 'user_id',
  toString: 'to_string',
  constructorName: 'constructor_name',
};

/**
 * Makes rules, and samples for them. A sample has a value, its JSON, and the same value as a server
 * might hold it: as objects of other classes, with getters and with secrets.
 */
function shapesFrom({ chance, pick, some, list }) {
  const combine = (samples, make, makeJson = make) => ({
    value: make(samples.map(({ value }) => value)),
    held: make(samples.map(({ held }) => held)),
    json: makeJson(samples.map(({ json }) => json)),
  });
  const sampleOf = (shape) =>
    chance(0.1) ? { value: null, held: null, json: null } : shape.sample();

  function scalar() {
    const [type, kind, values] = pick(SCALARS);
    const sample = ([value, json]) => ({ value, held: value, json });
    return { kind, rules: [v.Type(type)], sample: () => sample(pick(values)) };
  }

  function object(depth, tag?) {
    const isSnake = chance(0.5);
    const fields = ['first', ...some(NAMES, 0.35)].map((name) => ({
      name,
      wire: chance(0.2) ? `${name}/~` : undefined,
      ...shape(depth + 1),
    }));
    const declared = fields.map(({ name, wire, rules }) => [
      name,
      wire ? [...rules, v.WireName(wire)] : rules,
    ]);
    const base = classWith(Object.fromEntries(declared), {
      rules: isSnake ? [v.WireName(v.snakeCase)] : [],
    });
    const type = pick([
      () => base,
      () => v.PartialOf(base),
      () => v.IntersectionOf(base, class {}),
    ])();
    const sample = () => {
      const sent = some(fields, 0.8);
      const samples = sent.map(sampleOf);
      const entries = (values, keyOf = ({ name }) => name) =>
        Object.fromEntries([
          ...(tag ? [['kind', tag]] : []),
          ...sent.map((field, index) => [keyOf(field), values[index]]),
        ]);
      const made = combine(samples, entries, (values) =>
        entries(
          values,
          ({ name, wire }) => wire ?? (isSnake && Object.hasOwn(SNAKE, name) ? SNAKE[name] : name),
        ),
      );
      const held = Object.assign(pick([{}, new type(), new (class Entity {})()]), made.held, {
        secret: 1,
      });
      if ('first' in held)
        Object.defineProperty(held, 'first', { get: () => made.held.first, enumerable: false });
      return { ...made, value: Object.assign(new type(), made.value), held };
    };
    return { kind: 'object', type, rules: [v.Valid(() => type)], sample };
  }

  function container(depth) {
    const item = shape(depth + 1);
    const items = (most) => list(0, most, () => sampleOf(item));
    const keyed = (keys) => (values) => values.map((value, index) => [keys[index], value]);
    const record = (keys) => (values) => Object.fromEntries(keyed(keys)(values));
    const [keyType, keys, texts] = pick([
      [Number, [1.5, 2], ['1.5', '2']],
      [BigInt, [3n, 4n], ['3', '4']],
      [String, ['__proto__', ''], ['__proto__', '']],
      [Date, [new Date(DATE), new Date(0)], [DATE, '1970-01-01T00:00:00.000Z']],
    ]);
    return pick([
      {
        kind: 'array',
        rules: [v.Each(...item.rules)],
        sample: () => combine(items(3), (values) => values),
      },
      {
        kind: 'array',
        rules: [v.Type(Set), v.Each(...item.rules)],
        sample: () =>
          combine(
            items(1),
            (values) => new Set(values),
            (values) => values,
          ),
      },
      {
        kind: 'object',
        rules: [v.Values(...item.rules)],
        sample: () => combine(items(2), record(texts)),
      },
      {
        kind: 'object',
        rules: [v.Type(Map), v.Keys(v.Type(keyType)), v.Values(...item.rules)],
        sample: () => combine(items(2), (values) => new Map(keyed(keys)(values)), record(texts)),
      },
    ]);
  }

  function tuple(depth) {
    const items = list(1, 3, () => shape(depth + 1));
    return {
      kind: 'array',
      rules: [v.Tuple(...items.map(({ rules }) => rules))],
      sample: () => combine(items.map(sampleOf), (values) => values),
    };
  }

  function union(depth) {
    const members = ['one', 'two'].map((tag) => [tag, object(depth, tag)]);
    const types = Object.fromEntries(members.map(([tag, { type }]) => [tag, () => type]));
    return {
      kind: 'object',
      rules: [v.Valid({ discriminator: 'kind', types })],
      sample: () => pick(members)[1].sample(),
    };
  }

  /** Lists that look alike in JSON could not be told apart on the way back. */
  function anyOf(depth) {
    const lists = [
      ...new Map(
        list(2, 3, () => pick([scalar, object, container, tuple, union])(depth + 1)).map((each) => [
          each.kind,
          each,
        ]),
      ).values(),
    ];
    // A BigInt is sent as text, but takes a number too.
    lists.sort((one, other) => Number(one.kind === 'string') - Number(other.kind === 'string'));
    return {
      rules: [v.AnyOf(...lists.map(({ rules }) => rules))],
      sample: () => pick(lists).sample(),
    };
  }

  function shape(depth) {
    return depth > 2
      ? scalar()
      : pick([scalar, scalar, object, container, container, tuple, union, anyOf])(depth);
  }
  return shape(0);
}

onBothBackEnds('serialize and bind', ({ validator }) => {
  test('give the declared data as JSON, and an equal value back', () => {
    for (let seed = 0; seed < RUNS * 3; seed++) {
      const { rules, sample } = shapesFrom(randomFrom(seed));
      for (let round = 0; round < 4; round++) {
        const { value, held, json } = sample();
        const sent = JSON.parse(JSON.stringify(validator.serialize(rules, held)));
        expect({ seed, sent }).toEqual({ seed, sent: json });
        const bound = validator.bind(rules, sent, { unknownKeys: 'reject' });
        expect({ seed, ...bound }).toStrictEqual({ seed, value, violations: [] });
      }
    }
  });
});
