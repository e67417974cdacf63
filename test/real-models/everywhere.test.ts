// The same model in each way of declaring it, and in each way of describing it.
import { expect, test } from '@jest/globals';
import Ajv from 'ajv';
import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import * as v from 'validate-on-call';
import * as locales from 'validate-on-call/locales';
import { parse } from 'yaml';
import { load, refusal } from '../config/support.js';
import { backEnds } from '../support/back-ends.js';

const DECORATED = `
  @Required() @WireName(snakeCase)
  class Form {
    @WireName('pw') @Length({ min: 2 }) passWord;
    @SameAs('passWord') passAgain;
    @Nullable() @BlankAs(null) @Type(Number) maxPrice;
    @IfPresent() @Allow() extra;
    @IfPresent() @Separated('|') @Tuple([Type(Number), Max(5)], [Type(String)]) place;
    @IfPresent() @Json() @AnyOf([Type(Boolean)], [Each(Type(Number))]) flags;
    @IfPresent() @Upload({ maxSize: 1, types: ['image/png'] }) photo;
    @Params({ count: [Required(), AnyOf([Min(5)], [Max(1)])] }) @Returns(Tuple([Min(1)])) take(count) {}
  }
  made.type = Form;
`;

const FILE = `
strict: true
types:
  Form:
    required: true
    wireName: snakeCase
    fields:
      passWord: { wireName: pw, constraints: [{ Length: { min: 2 } }] }
      passAgain: [{ SameAs: passWord }]
      maxPrice: { nullable: true, blankAs: null, type: Number }
      extra: { ifPresent: true, allow: true }
      place:
        ifPresent: true
        separated: '|'
        tuple: [{ type: Number, constraints: [{ Max: 5 }] }, { type: String }]
      flags: { ifPresent: true, json: true, anyOf: [{ type: Boolean }, { each: { type: Number } }] }
      photo: { ifPresent: true, constraints: [{ Upload: { maxSize: 1, types: image/png } }] }
    methods:
      take:
        parameters:
          count: { required: true, anyOf: [[{ Min: 5 }], [{ Max: 1 }]] }
        returnValue: { tuple: [[{ Min: 1 }]] }
`;

class Form {
  passWord;
  passAgain;
  maxPrice;
  extra;
  place;
  flags;
  photo;
  take(count) {}
}

function decorated(transpile) {
  const made = {};
  new Function('made', ...Object.keys(v), transpile(DECORATED))(made, ...Object.values(v));
  return [made.type, {}];
}
const byTypeScript = (experimentalDecorators) => () =>
  decorated(
    (source) =>
      ts.transpileModule(source, { compilerOptions: { target: 'es2022', experimentalDecorators } })
        .outputText,
  );

function fluent() {
  const mapping = v
    .createMapping()
    .type(Form)
    .constraint(v.Required(), v.WireName(v.snakeCase))
    .field('passWord')
    .constraint(v.WireName('pw'), v.Length({ min: 2 }))
    .field('passAgain')
    .constraint(v.SameAs('passWord'))
    .field('maxPrice')
    .constraint(v.Nullable(), v.BlankAs(null), v.Type(Number))
    .field('extra')
    .constraint(v.IfPresent(), v.Allow())
    .field('place')
    .constraint(
      v.IfPresent(),
      v.Separated('|'),
      v.Tuple([v.Type(Number), v.Max(5)], [v.Type(String)]),
    )
    .field('flags')
    .constraint(v.IfPresent(), v.Json(), v.AnyOf([v.Type(Boolean)], [v.Each(v.Type(Number))]))
    .field('photo')
    .constraint(v.IfPresent(), v.Upload({ maxSize: 1, types: ['image/png'] }))
    .method('take')
    .parameter(0)
    .constraint(v.Required(), v.AnyOf([v.Min(5)], [v.Max(1)]))
    .returnValue()
    .constraint(v.Tuple([v.Min(1)]));
  return [Form, { mappings: [mapping] }];
}
const fromFile = (files) => async () => [Form, await load(files, { types: { Form } })];

const BAD = { pw: 'a', pass_again: 'b', place: '6|a', flags: '"x"', photo: 'x' };

test.each([
  ['legacy decorators', byTypeScript(true)],
  ['standard decorators from TypeScript', byTypeScript(false)],
  [
    'standard decorators from esbuild',
    () => decorated((source) => transformSync(source, { loader: 'ts', target: 'es2022' }).code),
  ],
  ['a fluent mapping', fluent],
  ['YAML', fromFile({ 'v.yaml': FILE })],
  ['JSON', fromFile({ 'v.json': JSON.stringify(parse(FILE)) })],
])('%s can say every rule', async (_, declare) => {
  const [type, options] = await declare();
  const lines = (violations) =>
    violations.map(({ path, constraint }) => `${path.pointer} ${constraint}`);
  for (const [, backEnd] of backEnds) {
    const validator = v.createValidator({ strict: true, ...options, ...backEnd });
    const value = {
      passWord: 'ab',
      passAgain: 'ab',
      maxPrice: null,
      extra: { a: '1' },
      place: [5, 'a'],
      flags: [1],
    };
    const json = {
      pw: 'ab',
      pass_again: 'ab',
      max_price: null,
      extra: { a: '1' },
      place: [5, 'a'],
      flags: [1],
    };
    const text = { ...json, max_price: '', place: '5|a', flags: '[1]' };
    expect(validator.bind(type, json)).toEqual({ value, violations: [] });
    expect(validator.bind(type, text, { source: 'text' })).toEqual({ value, violations: [] });
    expect(validator.serialize(type, value)).toEqual(json);
    expect(lines(validator.bind(type, BAD, { source: 'text' }).violations)).toEqual([
      '/pw Length',
      '/pass_again SameAs',
      '/max_price NotNull',
      '/place/0 Max',
      '/flags AnyOf',
      '/photo Upload',
    ]);
    const { validateParameters, validateReturnValue } = validator.executables;
    expect(
      [undefined, 3, 5].flatMap((count) => lines(validateParameters(new type(), 'take', [count]))),
    ).toEqual(['/count NotNull', '/count AnyOf']);
    expect(lines(validateReturnValue(new type(), 'take', []))).toEqual([' Tuple']);
  }
});

test('the schema of files accepts these keys, and strict is read', async () => {
  const accepts = new Ajv({ allowUnionTypes: true, ownProperties: true }).compile(
    JSON.parse(readFileSync('config.schema.json', 'utf8')),
  );
  expect([accepts(parse(FILE)), accepts.errors]).toEqual([true, null]);
  const validator = v.createValidator(await load({ 'v.yaml': 'strict: true' }));
  expect(() => validator.bind([v.NotNull()], 1)).toThrow(/no known type/);
});

test.each([
  ['blankAs: 0', /v.yaml:1: blankAs must be null or ""/],
  ['anyOf: []', /anyOf takes a list/],
  ['tuple: { type: Number }', /tuple takes a list/],
  ["wireName: ''", /wireName must not be empty/],
  ['separated: false', /separated takes the text between two items/],
  ['required: maybe', /required must be true or false/],
])('a file is refused for %s', async (entry, message) => {
  const file = `types: { Form: { fields: { extra: { ${entry} } } } }`;
  expect(await refusal({ 'v.yaml': file }, { types: { Form } })).toMatch(message);
});

test('ignoring decorators keeps how a value is sent', () => {
  const [type] = byTypeScript(true)();
  const validator = v.createValidator({
    onWarning() {},
    mappings: [v.createMapping().type(type).ignoreAnnotations()],
  });
  expect(validator.bind(type, { pw: 'a', place: '6|a', flags: '[1]' }, { source: 'text' })).toEqual(
    {
      value: { passWord: 'a', place: [6, 'a'], flags: [1] },
      violations: [],
    },
  );
});

test('describe shows each rule', () => {
  const [type] = byTypeScript(true)();
  const { properties } = v.createValidator().describe(type);
  const named = (...names) => names.map((name) => ({ name }));
  expect(properties).toMatchObject([
    { name: 'passWord', wireName: 'pw', required: true, constraints: named('NotNull', 'Length') },
    {
      wireName: 'pass_again',
      constraints: [{}, { name: 'SameAs', attributes: { property: 'passWord' } }],
    },
    { nullable: true, blankAs: null },
    { allow: true, ifPresent: true },
    {
      separator: '|',
      tuple: [{ type: Number, constraints: named('NotNull', 'Max') }, { type: String }],
    },
    { json: true, anyOf: [{ type: Boolean }, { containerElements: [{ type: Number }] }] },
    { file: true, constraints: [{}, { attributes: { maxSize: 1, types: ['image/png'] } }] },
  ]);
  class Conditional {
    @v.When(() => true, v.Email()) @v.NotNull() mail;
  }
  expect(
    v
      .createValidator()
      .describe(Conditional)
      .property('mail')
      .constraints.map(({ name, conditional }) => [name, conditional]),
  ).toEqual([
    ['NotNull', undefined],
    ['Email', true],
  ]);
});

test('JSON Schema shows each rule that it can', () => {
  const [type] = byTypeScript(true)();
  const input = (target) => v.schemaOf(type)['~standard'].jsonSchema.input({ target });
  const items = [{ type: 'number', maximum: 5 }, { type: 'string' }];
  expect(input('draft-2020-12')).toMatchObject({ required: ['pw', 'pass_again', 'max_price'] });
  expect(input('draft-2020-12').properties).toEqual({
    pw: { type: 'string', minLength: 2 },
    pass_again: { not: { type: 'null' } },
    max_price: { type: ['number', 'null'] },
    extra: { not: { type: 'null' } },
    place: { type: 'array', prefixItems: items, minItems: 2, maxItems: 2 },
    flags: { anyOf: [{ type: 'boolean' }, { type: 'array', items: { type: 'number' } }] },
    photo: { type: 'string', format: 'binary', contentMediaType: 'image/png' },
  });
  expect(input('draft-07').properties.place).toEqual({
    type: 'array',
    items,
    minItems: 2,
    maxItems: 2,
  });
  expect(input('openapi-3.0').properties.place).toEqual({
    type: 'array',
    items: { anyOf: items },
    minItems: 2,
    maxItems: 2,
  });
});

test('each language has words of its own for these violations', () => {
  const [type] = byTypeScript(true)();
  const validator = v.createValidator({ messages: { ...locales } });
  const violations = [BAD, { ...BAD, place: '1', flags: '{' }].flatMap(
    (input) => validator.bind(type, input, { source: 'text' }).violations,
  );
  for (const locale of Object.keys(locales).filter((tag) => tag !== 'en')) {
    const untranslated = violations.filter(
      (each) => each.messageIn(locale) === each.message || /[{}]/.test(each.messageIn(locale)),
    );
    expect({ locale, untranslated }).toEqual({ locale, untranslated: [] });
  }
});
