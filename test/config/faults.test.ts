import { afterEach, describe, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { configure, defaultValidator, defineConstraint, group, Type } from 'validate-on-call';
import { loadConfig } from 'validate-on-call/config';
import { thrownBy } from '../support/back-ends.js';
import { brief, load, mappingXml, refusal, write } from './support.js';

class Cart {
  items;
  @Type(String) name;
  getTotal() {}
  add(sku, quantity) {}
}
const Loose = defineConstraint({ name: 'Loose', isValid: () => true });
const tables = {
  types: { Cart },
  groups: { Buyer: group('Buyer'), Wrong: 1 },
  constraints: { Loose },
};

afterEach(() => void configure());

const cart = (line) => `types:\n  Cart:\n    ${line}`;
const items = (line) => cart(`fields:\n      items:\n        ${line}`);

test.each([
  ['failfast: true', '1: The file takes no failfast. Did you mean failFast?'],
  ['\nfailFast: yes', '2: failFast must be true or false, not "yes"'],
  ['failFast: true\nfailFast: false', '2: The file has failFast twice'],
  ['novelty: 1\nversion: 2', '2: The file has version 2, and this release reads up to version 1'],
  ['version: 0', '1: There is no version 0'],
  ['timeZone: Mars/Base', '1: Mars/Base is not a time zone'],
  ['limits: { depth: 0 }', '1: limits.depth must be a whole number from 1 up'],
  ['executableValidation:\n  types: []', '2: No executable type is listed'],
  [
    'executableValidation: { types: GETTER_METHOD }',
    '1: An executable type cannot be "GETTER_METHOD". Did you mean GETTER_METHODS?',
  ],
  ['mappings:\n  - gone.yaml', '2: gone.yaml does not exist'],
  ['mappings: rules.js', '1: The format is told by the name'],
  ['mappings: v.yaml', '1: A mapping file takes no mappings'],
  ['messages: { Size.message: x }', '1: Size.message is not a locale'],
  ['version:\u00a01\ntypes:', '1: This line has a no-break space'],
  [items('- Range: { min: }'), '5: min of Range must be a number, not nothing'],
  ['# nothing', '1: The file is empty'],
  ['- a', '1: The file must be a set of keys, not a list'],
  ['a: 1\n b: [', '1: This YAML cannot be read'],
  ['version: 1\n---\nversion: 1', '2: This YAML cannot be read. It has several documents'],
  ['locale: !!js/function "function () {}"', '1: This YAML cannot be read. Unresolved tag'],
  ['types: &a\n  Cart: *a', '2: *a names no finished anchor'],
  ['types:\n  Crat:', '2: There is no class Crat. Did you mean Cart?'],
  ['types:\n  constructor:', '2: There is no class constructor'],
  ['types:\n  __proto__:', '2: There is no class __proto__'],
  ['types:\n  Cart:\n  Cart:', '3: Cart is described twice, first at v.yaml:2'],
  [cart('fields: { itmes: NotNull }'), '3: Cart has no field itmes. Did you mean items?'],
  [
    cart('methods: { add: { parameters: { quantiy: NotNull } } }'),
    '3: Cart.add has no parameter quantiy. Did you mean quantity?',
  ],
  [
    cart('methods: { add: { parameters: { 999999999: NotNull } } }'),
    '3: Cart.add has no parameter at index 999999999',
  ],
  [
    cart('methods: { add: { parameters: { 0: NotNull, sku: Email } } }'),
    '3: Cart.add, parameter 0, is described twice',
  ],
  [
    cart('methods: { add: { crossParameter: NotNull } }'),
    '3: Cart.add(...): NotNull checks one value',
  ],
  [cart('defaultGroupSequence: [Buyer]'), '3: The default sequence of Cart lacks Self'],
  [items('- NotEmty'), '5: There is no constraint NotEmty. Did you mean NotEmpty?'],
  [items('- Size: { mx: 1 }'), '5: Size takes no mx. Did you mean max?'],
  [items('- Size: 3'), '5: Size takes named options, not "3"'],
  [
    items('- Size:\n          max: 3'),
    '6: A constraint is a name, or one name with its options under it',
  ],
  [items('- Size: { min: 2, max: 1 }'), '5: Cart.items: Size: '],
  [items('- Min: 1,5'), '5: Cart.items: Min needs a number'],
  [
    items('- NotNull: { message: {a.b} }'),
    '5: message must be text, not a set of keys. Text that starts with { or [ needs quotes',
  ],
  [items('- NotNull: { groups: Byer }'), '5: There is no group Byer. Did you mean Buyer?'],
  [items('- NotNull: { groups: Wrong }'), '5: Wrong in the table groups is not a group'],
  [items('- ScriptAssert: process.exit(1)'), '5: Cart.items: ScriptAssert: script cannot be read'],
  [items('valid: false'), '5: valid cannot be false'],
  [items('each: { ignoreAnnotations: true }'), '5: Cart.items[] takes no ignoreAnnotations'],
  ['constraintDefinitions: { Min: { validatedBy: Cart } }', '1: Cart is not a validator'],
])('refuses the YAML %j', async (text, message) => {
  expect(await refusal({ 'v.yaml': text }, tables)).toContain(`v.yaml:${message}`);
});

test.each([
  ['{\n"failFast": true\n"locale": "de"}', '3: This is not JSON'],
  ['{\n"types": {', '2: This is not JSON. It ends too early'],
  ['{\n"locale": "\\d"}', '2: "\\d" is not JSON'],
  ['{ locale: "de" }', '1: locale is not JSON'],
  ['{ "locale": process.exit(1) }', '1: process.exit(1) is not JSON'],
  ['{}\n{}', '1: There is more after the JSON has ended'],
  ['{"locale": "de",\n"locale": "fr"}', '2: The file has locale twice'],
])('refuses the JSON %j', async (text, message) => {
  expect(await refusal({ 'v.json': text }, tables)).toContain(`v.json:${message}`);
});

const bean = (content) => mappingXml(`<bean class="Cart">\n${content}</bean>`);
const constraint = (name, content) =>
  bean(`<field name="items"><constraint annotation="${name}">\n${content}</constraint></field>`);
const config = (content) => `<validation-config>\n${content}</validation-config>`;

test.each([
  [bean('<feild name="items"/>'), '3: <bean> has no element feild. Did you mean field?'],
  [
    bean('<field name="items" ignore-annotation="true"/>'),
    '3: <field> has no attribute ignore-annotation. Did you mean ignore-annotations?',
  ],
  [bean('<field/>'), '3: <field> needs its attribute name'],
  [bean('<field name="items"><valid>false</valid></field>'), '3: <valid> takes no text'],
  [
    bean('<field name="items"/>\n<field name="items"/>'),
    '4: Cart.items is described twice, first at v.xml:3',
  ],
  [
    bean('<getter name="total"/>\n<method name="getTotal"/>'),
    '4: Cart.getTotal is described twice',
  ],
  [bean('<constructor/>\n<constructor/>'), '4: <bean> has <constructor> twice'],
  [
    bean('<field name="items"><container-element-type type-argument-index="-1"/></field>'),
    '3: The index of a slot must not be negative',
  ],
  [bean('<field name="items">'), '3: This is not well-formed XML'],
  [
    mappingXml('<bean class="com.example.Crat"/>'),
    '2: There is no class com.example.Crat. Did you mean Cart?',
  ],
  [constraint('Min', ''), '3: Cart.items: Min needs its attribute value'],
  [constraint('Size', '<element name="maximum">1</element>'), '4: Size takes no maximum'],
  [
    constraint('Size', '<element name="max">1.5</element>'),
    '4: max of Size must be a whole number, not "1.5"',
  ],
  [
    constraint('Size', '<element name="max">1</element>\n<element name="max">2</element>'),
    '5: Size has max twice',
  ],
  [constraint('Size', '<element name="message">x</element>'), '4: message is not an attribute'],
  [constraint('Size', '<element name="groups">x</element>'), '4: groups is not an attribute'],
  [constraint('Size', '<element name="payload">x</element>'), '4: payload is not an attribute'],
  [
    constraint('Size', '<element name="max"><annotation/></element>'),
    '4: <element> has no element annotation',
  ],
  [
    constraint('Size', '<element name="validationAppliesTo">PARAMETERS</element>'),
    '4: Here, validationAppliesTo cannot be',
  ],
  [constraint('Size', '<message>&nbsp;</message>'), '4: XML has no entity &nbsp;'],
  [
    constraint('Loose', '<element name="strict">false</element>'),
    '4: XML cannot tell the type of strict',
  ],
  [
    constraint('ScriptAssert', '<element name="lang">groovy</element>'),
    '4: lang of ScriptAssert cannot be "groovy"',
  ],
  [
    config('<clock-provider>com.example.Clock</clock-provider>'),
    '2: <clock-provider> names Java code. Remove it, and pass the option clock',
  ],
  [config('<default-provider>com.example.Provider</default-provider>'), '2: The only provider'],
  [
    config('<property name="hibernate.validator.failfast">true</property>'),
    '2: The property hibernate.validator.failfast has no counterpart here. Did you mean hibernate.validator.fail_fast?',
  ],
  [config('<value-extractor>Boxes</value-extractor>'), '2: There is no value extractor Boxes'],
  [
    '<validation-config>\n<executable-validation>\n',
    '2: This is not well-formed XML. It ends too early',
  ],
  ['<beans/>', '1: The outermost element must be'],
  ['<?xml version="1.0" encoding="EBCDIC"?><a/>', '1: The encoding EBCDIC cannot be read'],
  [
    '\n<!DOCTYPE a [<!ENTITY b "c">]><validation-config/>',
    '2: A DOCTYPE or other declaration is not allowed',
  ],
])('refuses the XML %j', async (text, message) => {
  expect(await refusal({ 'v.xml': text }, tables)).toContain(`v.xml:${message}`);
});

test('refuses a broken escape in a bundle', async () => {
  expect(await refusal({ 'm.properties': 'a=b\r\nc=C:\\users' })).toContain(
    'm.properties:2: \\u needs four hex digits',
  );
});

test.each([
  ['Cart', '<bean class="Cart"/>'],
  [
    'The constraint Min',
    '<constraint-definition annotation="Min"><validated-by/></constraint-definition>',
  ],
])('refuses %s described in two files', async (subject, content) => {
  const files = {
    'v.yaml': 'mappings: [a.xml, b.xml]',
    'a.xml': mappingXml(content),
    'b.xml': mappingXml(content),
  };
  expect(await refusal(files, tables)).toContain(
    `b.xml:2: ${subject} is described twice, first at a.xml:2`,
  );
});

test('refuses runaway aliases', async () => {
  const levels = Array.from(
    { length: 30 },
    (_, level) => `- &a${level + 1} [${`*a${level},`.repeat(9)}]`,
  );
  expect(await refusal({ 'v.yaml': ['- &a0 x', ...levels].join('\n') })).toContain(
    'Aliases repeat more than',
  );
});

test.each([
  ['v.json', '['.repeat(50_000) + ']'.repeat(50_000)],
  ['v.yaml', '['.repeat(50_000) + ']'.repeat(50_000)],
  ['v.xml', '<a>'.repeat(50_000) + '</a>'.repeat(50_000)],
])('refuses %s that is nested without end', async (name, text) => {
  expect(await refusal({ [name]: text })).toContain(`${name}:1: `);
});

test('reads a file of 10 MB, and refuses a larger one', async () => {
  const padded = (size) => ({ 'v.json': '{}'.padEnd(size) });
  await load(padded(10 * 1024 * 1024));
  expect(await refusal(padded(10 * 1024 * 1024 + 1))).toBe(
    'v.json: The file is larger than 10 MB. Split it.',
  );
});

test('reads a JSON text of millions of escapes', async () => {
  const text = '\n'.repeat(5_000_000);
  const file = `{"messages": {"en": {"long": ${JSON.stringify(text)}}},\n"colour": 1}`;
  expect(await refusal({ 'v.json': file })).toMatch(/^v.json:2: .*colour/);
});

// V8 gets there by itself in a process that has compiled many patterns.
describe('where V8 no longer optimizes patterns, reads millions of spaces', () => {
  const spaces = ' '.repeat(10_000_000);
  const script = `
    const { createValidator, NotNull } = require('validate-on-call');
    class Form {}
    NotNull()(Form.prototype, 'name');
    require('validate-on-call/config')
      .loadConfig(process.argv[1])
      .then((config) => console.log(createValidator(config).validate(new Form())[0].message));`;
  const bundle = (text) => ({ 'v.yaml': 'messages: M.properties', 'M.properties': text });

  test.each([
    ['in JSON', { 'v.json': `${spaces}{"messages": {"en": {"NotNull.message": "read"}}}` }],
    ['before a key', bundle(`${spaces}NotNull.message=read`)],
    ['after a key', bundle(`NotNull.message${spaces}=read`)],
    ['before a value', bundle(`NotNull.message=${spaces}read`)],
  ])('%s', (_, files) => {
    const args = ['--no-regexp-optimization', '-e', script, write(files)];
    expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).toBe('read\n');
  });
});

test('refuses a folder, and bad arguments', async () => {
  expect(await refusal({ 'v.yaml': 'mappings: a.yaml', 'a.yaml/b': '' })).toContain(
    'is not a regular file',
  );
  await expect(loadConfig(undefined)).rejects.toThrow('takes the path of a file');
  await expect(loadConfig('v.yaml', { type: {} })).rejects.toThrow('Did you mean types?');
  await expect(loadConfig('v.yaml', { types: [Cart] })).rejects.toThrow('as in { Cart }');
});

test.each([
  ['name: { each: NotNull }', 'NO_EXTRACTOR', 'Cart.name: its type String has no elements'],
  [
    'items: { convertGroups: { to: Buyer } }',
    'INVALID_CONVERSION',
    'Cart.items: ConvertGroup has no effect',
  ],
])(
  'names the line of %s when the validator is made, and applies nothing',
  async (line, code, message) => {
    const before = defaultValidator();
    const loaded = await load(
      { 'v.yaml': `failFast: true\n${cart(`fields:\n      ${line}`)}` },
      tables,
    );
    const fault = thrownBy(() => configure(loaded));
    expect(fault.code).toBe(code);
    expect(brief(fault)).toContain(`v.yaml:5: ${message}`);
    expect(defaultValidator()).toBe(before);
  },
);
