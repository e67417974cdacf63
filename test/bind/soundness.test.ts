import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  Default,
  Each,
  Min,
  NotBlank,
  NotNull,
  OneOf,
  Transform,
  Type,
  Valid,
  When,
} from 'validate-on-call';
import { onBothBackEnds, summary } from '../support/back-ends.js';
import { classWith } from '../support/fixtures.js';
import { applyMixins } from '../support/mixins.js';
import { asText, classOf, flawsIn, inputsOf, models, Ordered, Other } from './generated/shapes.js';

const options = fc.record({
  source: fc.constantFrom('json', 'text'),
  unknownKeys: fc.constantFrom('strip', 'strip', 'reject', 'keep'),
  groups: fc.constantFrom(undefined, undefined, [Other], [Default, Other], [Ordered]),
  partial: fc.boolean(),
  keepBlank: fc.boolean(),
  ignoreKeyCase: fc.boolean(),
  failFast: fc.boolean(),
});

onBothBackEnds('binding is sound', ({ validator, create }) => {
  test('what it accepts has the declared types and keys, is valid, and has left the input alone', () => {
    const validators = [
      validator,
      validator,
      create({ traversableResolver: { isReachable: (_, { name }) => name !== 'a' } }),
      create({ traversableResolver: { isCascadable: () => false } }),
    ];
    const cases = models.chain((model) =>
      fc.tuple(
        fc.constant(model),
        options,
        fc.nat(3),
        fc.array(inputsOf(model), { minLength: 8, maxLength: 8 }),
      ),
    );
    const counts = { accepted: 0, refused: 0 };
    const numRuns = Number(process.env.PROPERTY_RUNS ?? 500);
    const check = ([model, settings, choice, inputs]) => {
      const [type, binder] = [classOf(model), validators[choice]];
      for (const sent of inputs) {
        const text = JSON.stringify(settings.source === 'text' ? asText(sent) : sent);
        const input = JSON.parse(text);
        const { value, violations } = binder.bind(type, input, settings);
        expect(JSON.stringify(input)).toBe(text);
        counts[violations.length === 0 ? 'accepted' : 'refused']++;
        if (violations.length > 0) continue;
        expect(flawsIn(value, model, settings.unknownKeys === 'keep')).toEqual([]);
        const { groups, partial } = settings;
        expect(summary(binder.validate(value, { groups, partial }))).toEqual([]);
      }
    };
    fc.assert(fc.property(cases, check), { seed: 11, numRuns });
    expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(numRuns * 2);
  });

  test('a type holds whatever When says, and the other rules do not', () => {
    class Stop {
      @NotNull() @Min(1) @Type(Number) nights: number;
    }
    class Trip {
      @Type(Boolean) returning: boolean;
      @When((trip) => trip.returning) @NotNull() @Type(Date) back?: Date;
      @When((trip) => trip.returning) @Each(Valid(() => Stop)) stops?: Stop[];
    }
    const found = (input) =>
      summary(validator.bind(Trip, input, { unknownKeys: 'reject' }).violations);
    expect(found({ back: 'soon' })).toEqual(['back: Type']);
    expect(found({ stops: [{ nights: 0 }, {}] })).toEqual([]);
    expect(found({ stops: [{ nights: '1' }, { x: 1 }] })).toEqual([
      'stops[0].nights: Type',
      'stops[1].x: UnknownKey',
    ]);
  });

  test('blank is absent in text that is trimmed or split, and stays in what is decoded from it', () => {
    const note = classWith({ note: [Type(String)] });
    const read = (rules, text) => validator.bind(rules, text, { source: 'text' }).value;
    const fromBase64 = Transform((text) => JSON.parse(atob(text)));
    expect(read([Transform((text) => text.split(',')), Each(Type(Number))], '1,,2,')).toEqual([
      1, 2,
    ]);
    expect(read([Transform((sent) => sent), Valid(() => note)], { note: '' })).toEqual({});
    expect(read([Transform(JSON.parse), Each(Type(String))], '["a",""]')).toEqual(['a', '']);
    expect(read([fromBase64, Valid(() => note)], btoa('{"note":""}'))).toEqual({ note: '' });
  });

  test('a text is read as the choice that it spells', () => {
    const read = (choices, text) => validator.bind([OneOf(choices)], text, { source: 'text' });
    for (const [choices, text, value] of [
      [[0, 1], '1', 1],
      [[true], 'true', true],
      [[5n, null], '5', 5n],
      [['all', 10], '10', 10],
      [['all', 10], 'all', 'all'],
      [['10', 10], '10', '10'],
    ])
      expect(read(choices, text)).toEqual({ value, violations: [] });
    expect(summary(read(['all', 10], '11').violations)).toEqual([': OneOf']);
  });

  test('the elements of a collection class are bound too', () => {
    class Collection {}
    const line = classWith({ sku: [NotBlank()] });
    const type = classWith({
      lines: [Reflect.metadata('design:type', Collection), Each(Valid(() => line))],
    });
    expect(validator.bind(type, { lines: [{ sku: 'a', admin: true }] }).value).toEqual({
      lines: [{ sku: 'a' }],
    });
  });

  test('a class keeps its rules and its identity when a mixin overwrites its constructor', () => {
    class Named {
      @NotBlank() name: string;
    }
    class Pet {
      @NotNull() @Min(0) age: number;
    }
    applyMixins(Pet, [Named]);
    expect(summary(validator.validate(new Pet()))).toEqual(['age: NotNull', 'name: NotBlank']);
    expect(validator.bind(Pet, { age: 1, name: 'a' }).value).toBeInstanceOf(Pet);
  });
});
