// Work is counted here, not timed.
import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import * as v from 'validate-on-call';
import { onBothBackEnds, summary, thrownBy } from '../support/back-ends.js';
import { classWith } from '../support/fixtures.js';

/** Classes that each name others, at the distances that `links` gives. The last one ends the chain. */
function linked(count, links, wraps = false) {
  const classes = Array.from({ length: count }, (_, index) => {
    const targets = links
      .map((step) => (wraps ? (index + step) % count : index + step))
      .filter((at) => at < count);
    const fields = targets.map((at, position) => [`to${position}`, [v.Valid(() => classes[at])]]);
    return classWith(
      { id: [v.Type(Number)], ...Object.fromEntries(fields) },
      { name: `C${index}` },
    );
  });
  return classes;
}

const jsonSchema = (type, target, validator?) =>
  v.schemaOf(type, { validator })['~standard'].jsonSchema.input({ target });

onBothBackEnds('large models', ({ create }) => {
  test.each([
    ['a chain of 800 classes', linked(800, [1])],
    ['1,000 classes with four links each', linked(1000, [1, 7, 31, 211], true)],
  ])('%s is bound, serialized and described', (_, [first, ...others]) => {
    const validator = create();
    const nested = (depth, id) =>
      depth === 0 ? { id } : { id: depth, to0: nested(depth - 1, id) };
    expect(validator.bind(first, { id: 1 })).toEqual({ value: { id: 1 }, violations: [] });
    expect(validator.bind(first, nested(70, 'x')).violations[0].path.pointer).toBe(
      `${'/to0'.repeat(70)}/id`,
    );
    expect(validator.serialize(first, { ...nested(70, 0), secret: 1 })).toEqual(nested(70, 0));
    for (const target of ['draft-2020-12', 'draft-07', 'openapi-3.0']) {
      const { $defs, definitions = $defs } = jsonSchema(first, target, validator);
      expect(definitions[others.at(-1).name].properties).toHaveProperty('id');
    }
  });

  const emitting = (next) => (prototype, key) =>
    Reflect.defineMetadata('design:type', next(), prototype, key);

  test.each([
    ['Each', (next) => [v.Each(v.Valid(next))]],
    ['AnyOf', (next) => [v.AnyOf([v.Valid(next)], [v.Type(String)])]],
    ['a tagged union', (next) => [v.Valid({ discriminator: 'kind', types: { next } })]],
    ['Type', (next) => [v.Type(next)]],
    [
      'the emitted type and AnyOf',
      (next) => [emitting(next), v.AnyOf([v.Type(Object)], [v.Type(String)])],
    ],
  ])('a chain of 1,500 classes that are linked by %s is bound and serialized', (_, link) => {
    const classes = Array.from({ length: 1500 }, () => classWith({ id: [v.Type(Number)] }));
    for (const [index, next] of classes.slice(1).entries())
      for (const rule of link(() => next)) rule(classes[index].prototype, 'next');
    const validator = create({ onWarning: () => undefined });
    expect(summary(validator.bind(classes[0], { id: 'x' }).violations)).toEqual(['id: Type']);
    expect(validator.serialize(classes[0], { id: 1, secret: 1 })).toEqual({ id: 1 });
  });

  test('a fault at the end of a long chain is still found at once', () => {
    const classes = linked(200, [1]);
    v.Valid()(classes.at(-1).prototype, 'lost');
    expect(() => create().bind(classes[0], {})).toThrow('C199.lost: binding knows no class');
  });

  describe('a union whose Transform copies its value', () => {
    function classes(copy) {
      const counter = { copies: 0 };
      const c = [
        v.Transform((value) => (counter.copies++, copy(value))),
        v.AnyOf([v.Valid(() => P)], [v.Valid(() => Q)]),
      ];
      const P = classWith({ c, p: [v.Null()] });
      const Q = classWith({ c, p: [v.Allow()] });
      return { P, counter };
    }
    const nested = (depth, more) => (depth === 0 ? {} : { c: nested(depth - 1, more), ...more });

    describe.each([
      ['at the top', (value) => ({ ...value })],
      ['at every depth', (value) => JSON.parse(JSON.stringify(value))],
    ])('%s', (_, copy) => {
      test('binds in linear time what its first list takes', () => {
        const { P, counter } = classes(copy);
        expect(create().bind(P, nested(60, {})).violations).toEqual([]);
        expect(counter.copies).toBe(60);
      });

      test('ends in a limit error where each level must try both', () => {
        const { P, counter } = classes(copy);
        expect(create().bind(P, { c: nested(8, { p: 1 }) }).violations).toEqual([]);
        const error = thrownBy(() => create().bind(P, { c: nested(40, { p: 1 }) }));
        expect(error).toBeInstanceOf(v.ValidationLimitError);
        expect(error.message).toContain('Subject.c nests too deeply to try each list of its AnyOf');
        expect(counter.copies).toBeLessThan(10_000);
      });
    });
  });

  test('without a copy, large input meets no such limit', () => {
    const kids = [v.Each(v.AnyOf([v.Valid(() => P)], [v.Valid(() => Q)]))];
    const P = classWith({ kids, p: [v.Null()] });
    const Q = classWith({ kids, p: [v.Allow()] });
    const tree = (depth) => ({
      p: 1,
      kids: depth === 0 ? [] : Array.from({ length: 9 }, () => tree(depth - 1)),
    });
    expect(create().bind(Q, { kids: [tree(4)] }).violations).toEqual([]);
  });

  test('intersections that nest over one ancestor cost linear time', () => {
    let made = 0;
    class Ancestor {
      @v.NotBlank() name = 'x';
      @v.Each(v.Type(String)) tags = [`${made++}`.slice(0, 0)];
    }
    let type = Ancestor;
    for (let depth = 0; depth < 40; depth++) type = v.IntersectionOf(class extends type {}, type);
    const validator = create();
    expect(summary(validator.bind(type, { name: ' ' }).violations)).toEqual(['name: NotBlank']);
    expect(validator.describe(type).property('name').constraints).toHaveLength(1);
    made = 0;
    expect(new type()).toEqual({ name: 'x', tags: [''] });
    expect(made).toBeLessThanOrEqual(4);
    expect(new type().tags).not.toBe(new type().tags);
  });

  test('a union that each class of a hierarchy repeats is resolved once', () => {
    let type = Object;
    for (let depth = 0; depth < 20; depth++)
      type = classWith({ id: [v.AnyOf([v.Email()], [v.UUID()], [v.Url()])] }, { base: type });
    expect(create().bind(type, { id: 'a@example.com' }).violations).toEqual([]);
    expect(jsonSchema(type, 'draft-2020-12').properties.id.anyOf[0].anyOf).toHaveLength(3);
  });
});

test('OpenAPI 3.0 names the classes where their copies would double at each level', () => {
  const sizeAt = (levels) =>
    JSON.stringify(jsonSchema(linked(levels, [1, 1])[0], 'openapi-3.0')).length;
  expect(jsonSchema(linked(5, [1, 1])[0], 'openapi-3.0')).not.toHaveProperty('definitions');
  expect(sizeAt(15)).toBeLessThan(10_000);
  expect(sizeAt(60)).toBeLessThan(sizeAt(15) * 5);
});
