import { describe, expect, test } from '@jest/globals';
import { createValidator, NotNull } from 'validate-on-call';
import { summary } from '../support/back-ends.js';
import { brief, load, mappingXml, refusal } from './support.js';

class Form {
  @NotNull() name;
}
class Card {
  number;
}
const types = { Form, Card };

const field = (message) =>
  `<bean class="Form"><field name="name"><constraint annotation="NotNull"><message>${message}</message></constraint></field></bean>`;
const samples = {
  'v.json': (text) => `{\n"messages": {"en": {"NotNull.message": "${text}"}}\n}\n`,
  'v.yaml': (text) => `messages:\n  en:\n    NotNull.message: ${text}\n`,
  'v.xml': (text) => `<?xml version="1.0" encoding="UTF-8"?>\n${mappingXml(field(text))}\n`,
  'v.properties': (text) => `# Texts\nNotNull.message=${text}\n`,
};

async function messageOf(files, options = {}, onWarning = () => {}) {
  const validator = createValidator({ ...(await load(files, { types, ...options })), onWarning });
  return validator.validate(new Form())[0].message;
}

const TEXT = 'Größe in € fehlt';
const western = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');
const cyrillic = (text) => Buffer.from(text.replace('нет', '\xed\xe5\xf2'), 'latin1');

describe.each(Object.entries(samples))('%s', (name, sample) => {
  test.each([
    ['UTF-8', (text) => text],
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE without a mark', (text) => Buffer.from(text, 'utf16le')],
    ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['windows-1252', western],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['blank lines', (text) => `\n\n${text.replaceAll('\n', '\n \n')}`],
  ])('reads the same with %s', async (_, save) => {
    expect(await messageOf({ [name]: save(sample(TEXT)) })).toBe(TEXT);
  });

  test('does not guess at a code page that is not Western, but takes its name', async () => {
    const files = { [name]: cyrillic(sample('нет')) };
    expect(await refusal(files, { types })).toMatch(
      /:[23]: The file is not UTF-8\. Save it as UTF-8, or give loadConfig its encoding/,
    );
    expect(await messageOf(files, { encoding: 'windows-1251' })).toBe('нет');
  });
});

test('says so when it assumes an encoding', async () => {
  const warnings = [];
  await messageOf({ 'v.yaml': western(samples['v.yaml'](TEXT)) }, {}, (warning) =>
    warnings.push(brief(warning)),
  );
  expect(warnings).toEqual([
    expect.stringMatching(/^v.yaml:3: The file is not UTF-8, and was read as windows-1252/),
  ]);
});

test.each([
  [
    'a declared encoding',
    'v.xml',
    cyrillic(samples['v.xml']('нет').replace('UTF-8', 'windows-1251')),
    'нет',
  ],
  ['entities', 'v.xml', mappingXml(field('&lt;a&gt; &amp;amp; &#228;&#x20AC;')), '<a> &amp; ä€'],
  [
    'CDATA and comments',
    'v.xml',
    mappingXml(`<!-- <!DOCTYPE x> -->${field('\n a <![CDATA[<b> &amp;]]><!-- c --> d\n')}`),
    'a <b> &amp; d',
  ],
  [
    'namespace prefixes',
    'v.xml',
    mappingXml(field('x'))
      .replace(/<(\/?)/g, '<$1v:')
      .replace('xmlns', 'xmlns:v'),
    'x',
  ],
  [
    'comments and a trailing comma',
    'v.json',
    '// a\n{ /* b */ "messages": {"en": {"NotNull.message": "\\u00e4",},}, } // c',
    'ä',
  ],
  [
    'comments, aliases and merge keys',
    'v.yml',
    '---\n# a\nmessages:\n  de: &all { NotNull.message: x, b: y } # b\n  en: { <<: *all, b: z }',
    'x',
  ],
  ['no-break spaces around a key', 'v.properties', '\u00a0NotNull.message\u00a0= a', 'a'],
  ['a no-break space as separator', 'v.properties', 'NotNull.message\u00a0a', 'a'],
  [
    'a value that starts with a no-break space',
    'v.properties',
    'NotNull.message \u00a0a\u3000',
    '\u00a0a\u3000',
  ],
  [
    'a continued line that starts with a no-break space',
    'v.properties',
    'NotNull.message=a\\\n  \u00a0!',
    'a\u00a0!',
  ],
  [
    'a list of merges',
    'v.yaml',
    'messages:\n  de: &a { b: y }\n  fr: &b { b: z, NotNull.message: x }\n  en: { <<: [*a, *b] }',
    'x',
  ],
  ['escapes', 'v.properties', 'NotNull\\.message = \\ \\u00e4\\t\\=\\\\n', ' ä\t=\\n'],
  [
    'continued lines',
    'v.properties',
    '! a \\\n  NotNull.message : one \\\n    # two\\\\\nother',
    'one # two\\',
  ],
  [
    'a space as separator, and a repeated key',
    'v.properties',
    'NotNull.message=a\nNotNull.message  b=c',
    'b=c',
  ],
])('reads %s in %s', async (_, name, content, message) => {
  expect(await messageOf({ [name]: content })).toBe(message);
});

test.each([
  [
    '<<: { failFast: true }\nlocale: de\n<<: { timeZone: UTC }',
    'v.yaml:3: This set of keys has << twice',
  ],
  [
    'messages:\n  de: &a { b: y }\n  en: { <<: *a, <<: *a }',
    'v.yaml:3: This set of keys has << twice',
  ],
  ['<<:\n  locale: de\n  locale: fr', 'v.yaml:3: What << merges has locale twice'],
])('refuses the repeated key in %j', async (text, message) => {
  expect(await refusal({ 'v.yaml': text })).toContain(message);
});

test('names a code fence that was pasted with the YAML', async () => {
  expect(await refusal({ 'v.yaml': '```yaml\nfailFast: true\n```\n' })).toBe(
    'v.yaml:1: This line is a Markdown code fence. Remove it.',
  );
});

test('reads each short form of a constraint, and keeps the digits of a number', async () => {
  const text = `
types:
  Card:
    fields:
      number:
        - Null
        - NotNull:
        - OneOf: [1, two, true]
        - Max: 9007199254740993
        - DecimalMin: 0.12345678901234567891
        - Pattern: 007
    methods:
`;
  const validator = createValidator(await load({ 'v.yaml': text }, { types }));
  const { constraints } = validator.describe(Card).property('number');
  expect(
    constraints.map(({ name, attributes }) => [name, attributes.value ?? attributes.regexp]),
  ).toEqual([
    ['Null', undefined],
    ['NotNull', undefined],
    ['OneOf', [1, 'two', true]],
    ['Max', 9007199254740993n],
    ['DecimalMin', '0.12345678901234567891'],
    ['Pattern', '007'],
  ]);
});

test('says what binding needs: types, absence, unions and undeclared fields', async () => {
  const text = `
types:
  Card:
    fields:
      number: { type: Number, constraints: NotNull }
      note: { undeclared: true, type: String, ifPresent: true, constraints: NotNull }
      owner: { undeclared: true, valid: { discriminator: kind, types: { form: Form } } }
`;
  const loaded = await load({ 'v.yaml': text }, { types });
  const validator = createValidator({ ...loaded, onWarning() {} });
  const { value, violations } = validator.bind(
    Card,
    { number: '4', owner: { kind: 'form' } },
    { source: 'text' },
  );
  expect(value).toMatchObject({ number: 4, owner: expect.any(Form) });
  expect(summary(violations)).toEqual(['owner.name: NotNull']);
});
