import { expect, test } from '@jest/globals';
import Ajv from 'ajv';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as core from 'validate-on-call';
import * as ids from 'validate-on-call/ids';
import { parse } from 'yaml';
import { configSchema } from '../../scripts/config-schema.js';
import { tables } from './shop/model.js';
import { refusal } from './support.js';

const schema = JSON.parse(readFileSync('config.schema.json', 'utf8'));
const accepts = new Ajv({ allowUnionTypes: true, ownProperties: true }).compile(schema);

test('the shipped schema is exported, and is what scripts/config-schema.js writes', () => {
  const { exports, files } = createRequire(import.meta.url)('../../package.json');
  expect(exports['./config.schema.json']).toBe('./config.schema.json');
  expect(files).toContain('config.schema.json');
  expect(schema).toEqual(configSchema({ ...core, ...ids }));
});

test('the schema accepts the sample and the YAML of the manual', () => {
  const blocks = [
    ...readFileSync('docs/reference/configuration-files.md', 'utf8').matchAll(
      /```yaml\n([^]*?)```/g,
    ),
  ];
  expect(blocks.length).toBeGreaterThan(0);
  for (const text of [
    readFileSync('test/config/shop/shop.yaml', 'utf8'),
    ...blocks.map(([, block]) => block),
  ]) {
    accepts(parse(text));
    expect(accepts.errors).toBeNull();
  }
});

const { definitions } = schema;
const cart = (type) => ({ types: { Cart: type } });
const owner = (field) => cart({ fields: { owner: field } });
const stranger = { zzzzzzzz: 1 };

test.each([
  ['a file', schema, stranger],
  ['limits', schema.properties.limits, { limits: stranger }],
  ['a class', definitions.type, cart(stranger)],
  ['a field', definitions.type.properties.fields.additionalProperties.anyOf[0], owner(stranger)],
  [
    'a getter',
    definitions.type.properties.getters.additionalProperties.anyOf[0],
    cart({ getters: { total: stranger } }),
  ],
  ['a method', definitions.method, cart({ methods: { add: stranger } })],
  ['a constructor', definitions.type.properties.constructor, cart({ constructor: stranger })],
  ['a result', definitions.value.anyOf[0], cart({ methods: { add: { returnValue: stranger } } })],
  ['contents', definitions.contents.anyOf[0], owner({ each: stranger })],
  ['a slot', definitions.slot, owner({ containerElements: [stranger] })],
  ['a constraint', definitions.constraint.anyOf[1].properties.Size, owner([{ Size: stranger }])],
])('the schema and the reader know the same keys of %s', async (_, part, document) => {
  expect(accepts(document)).toBe(false);
  const message = await refusal({ 'v.json': JSON.stringify(document) }, tables);
  const [, known] = /It takes (.*)\.$/.exec(message);
  expect(known.split(', ').sort()).toEqual(Object.keys(part.properties).sort());
});
