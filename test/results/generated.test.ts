// What `keep` would send is the oracle: strip sends its declared part, and nothing else.
import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import * as t from 'class-transformer';
import fc from 'fast-check';
import * as v from 'validate-on-call';
import { createHandler } from 'validate-on-call/spi';
import { onBothBackEnds } from '../support/back-ends.js';

const mask = (value) => (typeof value === 'string' ? `${value[0]}*` : value);

const FOR_TRANSFORMER = {
  none: [],
  excluded: [t.Exclude()],
  'excluded on input': [t.Exclude({ toClassOnly: true })],
  exposed: [t.Expose()],
  'for admins': [t.Expose({ groups: ['admin'] })],
  masked: [t.Transform(({ value }) => mask(value))],
  'masked if private': [t.Transform(({ value, obj }) => (obj.isPrivate ? mask(value) : value))],
};

const models = fc.letrec((tie) => ({
  model: fc.record({
    fields: fc.array(tie('field'), { minLength: 1, maxLength: 4 }),
    isSnake: fc.boolean(),
    inherits: fc.boolean(),
    excludesAll: fc.constantFrom(false, false, false, true),
    toJSON: fc.constantFrom('none', 'none', 'shallow', 'deep'),
  }),
  field: fc.record({
    rule: fc.constantFrom('plain', 'plain', 'plain', 'ReadOnly', 'WriteOnly', 'none'),
    transformer: fc.constantFrom(...Object.keys(FOR_TRANSFORMER)),
    inJson: fc.constantFrom('shown', 'shown', 'omitted', 'masked'),
    isEnumerable: fc.constantFrom(true, true, true, false),
    holder: fc.constantFrom('one', 'list', 'record'),
    isNamed: fc.boolean(),
    inner: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'model' },
      fc.constant(undefined),
      tie('model'),
    ),
  }),
})).model;

const HOLDERS = {
  one: { rule: (rule) => rule, map: (value, each) => each(value), of: (make) => make() },
  list: { rule: v.Each, map: (value, each) => value.map(each), of: (make) => [make(), make()] },
  record: {
    rule: v.Values,
    map: ({ key }, each) => ({ key: each(key) }),
    of: (make) => ({ key: make() }),
  },
};

/** The class of a model, a maker of its instances, and the declared part of what was sent of one. */
function build(model) {
  class Base {}
  class Row extends Base {}
  const fields = model.fields.map((field, index) => {
    const [name, holder, inner] = [
      `fieldNo${index}`,
      HOLDERS[field.holder],
      field.inner && build(field.inner),
    ];
    const own = inner
      ? holder.rule(field.isNamed ? v.Valid(() => inner.type) : v.Valid())
      : v.Type(String);
    const rules = field.rule === 'none' ? [] : [own, ...(v[field.rule] ? [v[field.rule]()] : [])];
    const { prototype } = model.inherits && index % 2 ? Base : Row;
    for (const rule of [...rules, ...FOR_TRANSFORMER[field.transformer]]) rule(prototype, name);
    return { ...field, name, key: model.isSnake ? v.snakeCase(name) : name, holder, inner };
  });
  // Each class has a rule, so that it is declared.
  for (const rule of [v.IfPresent(), v.Type(String)]) rule(Row.prototype, 'spare');
  if (model.isSnake) v.WireName(v.snakeCase)(Row);
  if (model.excludesAll) t.Exclude()(Row);
  if (model.toJSON !== 'none') {
    Row.prototype.toJSON = function () {
      const shown = fields.filter(({ inJson }) => inJson !== 'omitted');
      const data = Object.fromEntries(
        shown.map(({ name, inJson }) => [
          name,
          inJson === 'masked' ? mask(this[name]) : this[name],
        ]),
      );
      return model.toJSON === 'deep' ? json(data) : data;
    };
  }
  const make = () => {
    const row = Object.assign(new Row(), { isPrivate: true });
    for (const { name, inner, holder, isEnumerable } of fields) {
      // One that a `toJSON` shows is sent, whatever an interceptor would have made of it.
      const enumerable = isEnumerable || model.toJSON !== 'none';
      Object.defineProperty(row, name, {
        value: inner ? holder.of(inner.make) : 'text',
        enumerable,
      });
    }
    return row;
  };
  const declaredPart = (sent) =>
    Object.fromEntries(
      fields
        .filter(
          ({ name, rule }) => sent[name] !== undefined && rule !== 'none' && rule !== 'WriteOnly',
        )
        .map(({ name, key, inner, holder }) => [
          key,
          inner ? holder.map(sent[name], inner.declaredPart) : sent[name],
        ]),
    );
  const hidesFromJson =
    model.toJSON !== 'none' ||
    fields.some((each) => !each.isEnumerable || each.inner?.hidesFromJson);
  return { type: Row, make, declaredPart, hidesFromJson };
}

const json = (value) => JSON.parse(JSON.stringify(value));

/** Each leaf as `path=value`. */
const leavesOf = (data, path = '') =>
  typeof data === 'object'
    ? Object.entries(data).flatMap(([key, each]) => leavesOf(each, `${path}/${key}`))
    : [`${path}=${data}`];

onBothBackEnds('a stripped result', ({ create }) => {
  test('is the declared part of what keep sends, as JSON or through class-transformer', () => {
    const holds = (model, keepsClasses, groups) => {
      const { type, make, declaredPart, hidesFromJson } = build(model);
      class Rows {
        @v.Returns(v.Valid(() => type)) find() {}
      }
      const handler = createHandler(Rows, 'find', {
        validator: create({ strict: true }),
        inputs: [],
        responses: 'strip',
        sending: { keepsClasses },
      });
      expect(json(handler.checkResult(null, make()))).toEqual(declaredPart(json(make())));
      if (!keepsClasses) return;
      const [stripped, kept] = [handler.checkResult(null, make()), make()].map((each) =>
        json(t.instanceToPlain(each, { groups })),
      );
      // class-transformer ignores `toJSON`, so beside one strip may hide more.
      if (!hidesFromJson) return void expect(stripped).toEqual(declaredPart(kept));
      const allowed = leavesOf(declaredPart(kept)).flatMap((leaf) => [
        leaf,
        leaf.replace('=text', '=t*'),
      ]);
      expect(leavesOf(stripped).filter((leaf) => !allowed.includes(leaf))).toEqual([]);
    };
    const numRuns = Number(process.env.PROPERTY_RUNS ?? 150);
    fc.assert(fc.property(models, fc.boolean(), fc.constantFrom(undefined, ['admin']), holds), {
      seed: 22,
      numRuns,
    });
  });
});
