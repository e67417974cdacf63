import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { IsString } from 'class-validator';
import fc from 'fast-check';
import {
  AssertTrue,
  createValidator,
  Each,
  Email,
  Min,
  NotBlank,
  NotNull,
  PartialOf,
  ScriptAssert,
  Size,
  Transform,
  Type,
  Valid,
  ValidationLimitError,
  Values,
  When,
} from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { bound } from '../support/fixtures.js';

class Address {
  @NotBlank() city!: string;
  @Min(0) floor: number = 0;
}
class Person {
  @Transform((text) => text.trim()) @NotBlank() name!: string;
  @Valid() home?: Address;
  @Each(Valid(() => Address)) visits?: Address[];
  @Values(Type(Number)) scores?: Record<string, number>;
  @Type(Date) born?: Date;
  @Type(Set) @Each(Type(BigInt)) ids?: Set<bigint>;
  @Valid({ discriminator: 'kind', types: { address: () => Address, person: () => Person } })
  next?: object;
}

function deepFreeze(value) {
  if (typeof value === 'object' && value !== null)
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

onBothBackEnds('binding objects', ({ validator, create }) => {
  const warningsOf = (type, input = {}, options = {}) => {
    const warnings = [];
    const own = create({ onWarning: ({ code, message }) => warnings.push(`${code} ${message}`) });
    own.bind(type, input, options);
    own.bind(type, input, options);
    return warnings;
  };

  test('builds instances with their defaults at every depth, and leaves the input alone', () => {
    const input = deepFreeze({ name: ' A ', visits: [{ city: 'B', junk: 1 }], scores: { x: 1 } });
    const { value, violations } = validator.bind(Person, input);
    expect(violations).toEqual([]);
    const visit = Object.assign(new Address(), { city: 'B' });
    expect(value).toStrictEqual(bound(Person, { name: 'A', visits: [visit], scores: { x: 1 } }));
    expect(value.scores).not.toBe(input.scores);
  });

  test('lists wrong kinds and failed constraints together, in source order', () => {
    const { violations } = validator.bind(Person, { born: 'x', home: { floor: '1' }, name: '' });
    expect(summary(violations)).toEqual([
      'name: NotBlank',
      'home.city: NotBlank',
      'home.floor: Type',
      'born: Type',
    ]);
  });

  test('applies no defaults under partial at any depth, nor for a PartialOf class', () => {
    expect(
      Object.keys(validator.bind(Person, { home: { city: 'B' } }, { partial: true }).value.home),
    ).toEqual(['city']);
    expect(validator.bind(PartialOf(Address), {})).toEqual({ value: {}, violations: [] });
  });

  test.each(['strip', 'reject', 'keep'])(
    'treats the keys of Object.prototype as plain data under %s',
    (unknownKeys) => {
      const keys = ['__proto__', 'constructor', 'toString'];
      const input = JSON.parse(
        '{"city":"B","__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}},"toString":1}',
      );
      const { value, violations } = validator.bind(Address, input, { unknownKeys });
      expect(Object.getPrototypeOf(value)).toBe(Address.prototype);
      expect([value.admin, {}.admin]).toEqual([undefined, undefined]);
      expect(Object.keys(value).filter((key) => keys.includes(key))).toEqual(
        unknownKeys === 'keep' ? keys : [],
      );
      expect(summary(violations)).toEqual(
        unknownKeys === 'reject' ? keys.map((key) => `${key}: UnknownKey`) : [],
      );
    },
  );

  test('keeps those keys as data in records, bracketed keys and declared properties', () => {
    const record = validator.bind([Values(Type(Number))], JSON.parse('{"__proto__":1}')).value;
    expect(Object.entries(record)).toEqual([['__proto__', 1]]);
    const query = {
      name: 'A',
      'scores[__proto__]': '1',
      '__proto__[admin]': '1',
      'constructor[prototype][admin]': '1',
    };
    expect(Object.entries(validator.bind(Person, query, { source: 'text' }).value.scores)).toEqual([
      ['__proto__', 1],
    ]);
    expect({}.admin).toBeUndefined();
    class Odd {}
    for (const name of ['toString', 'constructor', '__proto__']) NotBlank()(Odd.prototype, name);
    expect(validator.bind(Odd, {}).violations.map(({ invalidValue }) => invalidValue)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(
      validator.bind(Odd, JSON.parse('{"toString":"a","constructor":"b","__proto__":"c"}'))
        .violations,
    ).toEqual([]);
  });

  test('does not let a kept key hide a getter that has rules', () => {
    class Terms {
      @NotNull() accepted!: boolean;
      @AssertTrue() isAgreed() {
        return this.accepted;
      }
    }
    const { violations } = validator.bind(
      Terms,
      { accepted: false, isAgreed: true, agreed: true },
      { unknownKeys: 'keep' },
    );
    expect(summary(violations)).toEqual(['agreed: AssertTrue']);
  });

  test('assigns through a setter, and reports what the setter cannot take', () => {
    class Tagged {
      #tag = '';
      @Size({ max: 3 }) get tag(): string {
        return this.#tag;
      }
      set tag(value: string) {
        this.#tag = value.toUpperCase();
      }
    }
    expect(validator.bind(Tagged, { tag: 'ab' }, { partial: true }).value.tag).toBe('AB');
    expect(summary(validator.bind(Tagged, { tag: 5 }).violations)).toEqual(['tag: Type']);
  });

  test('answers with violations where code that trusts the types trips over bad input', () => {
    @ScriptAssert((stay) => stay.from.getTime() > 0)
    class Stay {
      @Min(1) get day(): number {
        return this.from.getUTCDate();
      }
      @When((stay) => stay.from.getUTCDay() === 0) @NotBlank() reason?: string;
      @NotNull() from!: Date;
    }
    expect(summary(validator.bind(Stay, { from: 'soon' }).violations)).toEqual(['from: Type']);
    expect(summary(validator.bind(Stay, {}).violations)).toEqual(['from: NotNull']);
  });

  test('still throws what such code throws on input that is otherwise valid', () => {
    @ScriptAssert((stay) => stay.from.getTime() > 0)
    class Stay {
      @Type(Date) from?: Date;
    }
    expect(thrownBy(() => validator.bind(Stay, {})).cause).toBeInstanceOf(TypeError);
  });

  test('passes a class with none of our rules untouched, and warns of class-validator', () => {
    class Theirs {
      @IsString() name!: string;
    }
    const input = { name: 5, more: true };
    expect(validator.bind(Theirs, input).value).toBe(input);
    expect(warningsOf(Theirs)).toEqual([
      expect.stringMatching(/^CLASS_VALIDATOR_DECORATORS Theirs/),
    ]);
  });

  test('warns once of each field that would be stripped, has no known type, or is not cascaded', () => {
    class Loose {
      note?: string;
      @Min(1) count = 5;
      @Size({ max: 3 }) list?: string[];
      @Email() email?: string | null;
      @NotNull() home!: Address;
    }
    expect(warningsOf(Loose).map((warning) => warning.split(' ', 2).join(' '))).toEqual([
      'UNKNOWN_TYPE Loose.count',
      'UNKNOWN_TYPE Loose.list',
      'MISSING_VALID Loose.home',
      'FIELD_WITHOUT_RULE Loose.note',
    ]);
    expect(summary(validator.bind(Loose, { home: { floor: 'x' } }).violations)).toEqual([
      'home.floor: Type',
    ]);
    expect(warningsOf(Person)).toEqual([]);
  });

  test('names a class that cannot be made without arguments', () => {
    class Needy {
      @NotBlank() name: string;
      constructor(source) {
        this.name = source.name;
      }
    }
    expect(() => validator.bind(Needy, {})).toThrow(/new Needy\(\) without arguments/);
  });
});

test('any input gives both back ends the same result, or a limit error', () => {
  const [compiled, interpreted] = [true, false].map((jit) =>
    createValidator({ jit, limits: { depth: 4 } }),
  );
  const word = fc.constantFrom(
    'name',
    'home',
    'visits',
    'scores',
    'born',
    'ids',
    'next',
    'kind',
    'city',
    'floor',
    '__proto__',
    'constructor',
    '0',
    '',
    '999999999',
  );
  const key = fc.oneof(
    word,
    word,
    fc
      .array(word, { maxLength: 4 })
      .map(([first = '', ...rest]) => first + rest.map((each) => `[${each}]`).join('')),
    fc.string(),
  );
  const { input } = fc.letrec((tie) => ({
    input: fc.dictionary(key, tie('value'), { maxKeys: 6 }),
    value: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom('person', 'address', '1', ' ', '2024-01-01', null),
      fc.anything({
        maxDepth: 1,
        withBigInt: true,
        withDate: true,
        withMap: true,
        withSet: true,
        withSparseArray: true,
      }),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('input'),
    ),
  }));
  const options = fc.record({
    source: fc.constantFrom('json', 'text'),
    unknownKeys: fc.constantFrom('strip', 'reject', 'keep'),
    partial: fc.boolean(),
    ignoreKeyCase: fc.boolean(),
  });
  const outcome = (validator, sent, settings) => {
    try {
      const { value, violations } = validator.bind(Person, sent, settings);
      return {
        value: violations.length === 0 ? value : undefined,
        violations: JSON.stringify(violations),
      };
    } catch (error) {
      if (error instanceof ValidationLimitError) return error.code;
      throw error;
    }
  };
  fc.assert(
    fc.property(input, options, (sent, settings) => {
      deepFreeze(sent);
      expect(outcome(compiled, sent, settings)).toEqual(outcome(interpreted, sent, settings));
    }),
    { seed: 5, numRuns: Number(process.env.PROPERTY_RUNS ?? 2000) },
  );
  expect(Object.keys(Object.prototype)).toEqual([]);
});
