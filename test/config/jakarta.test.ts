import { expect, test } from '@jest/globals';
import { createValidator, defineConstraint, NotNull, Size, Url } from 'validate-on-call';
import { summary } from '../support/back-ends.js';
import { load, mappingXml, refusal } from './support.js';

class Form {
  text;
  rank(scores) {}
}
const types = { Form };

const onText = (annotation, content = '') => ({
  'm.xml': mappingXml(
    `<bean class="Form"><field name="text"><constraint annotation="${annotation}">${content}</constraint></field></bean>`,
  ),
});
const pattern = (regexp, flags = '') =>
  onText(
    'jakarta.validation.constraints.Pattern',
    `<element name="regexp"><![CDATA[${regexp}]]></element><element name="flags">${flags}</element>`,
  );

async function passes(files, values, tables = {}) {
  const validator = createValidator(await load(files, { types, ...tables }));
  return values.map((value) => validator.validateValue(Form, 'text', value).length === 0);
}

test.each([
  [String.raw`\p{L}+\-\@`, 'Élan-@', 'p{L}-@'],
  [String.raw`\pL[\w-.]}`, 'é-}', '1-}'],
  [String.raw`\p{Alpha}[\p{Digit}_]\P{Space}`, 'a1b', 'é1b'],
  [String.raw`\p{Punct}+`, '!/:@[`{~\\', 'a'],
  [String.raw`\p{IsCyrillic}\p{IsLu}`, 'жZ', 'zZ'],
  [String.raw`\Aab\z`, 'ab', 'Aabz'],
  [String.raw`\Q1.5+\E\d{2}`, '1.5+00', '1x5+00'],
  [String.raw`\x{1F600}`, '😀', 'x'],
  ['(?i)abc', 'ABC', 'abd'],
  ['[]a]+', 'a]', 'b'],
])("reads Java's pattern %s", async (regexp, good, bad) => {
  expect(await passes(pattern(regexp), [good, bad])).toEqual([true, false]);
});

test('reads several flags', async () => {
  const flags = '<value>DOTALL</value><value>CASE_INSENSITIVE</value><value>UNICODE_CASE</value>';
  expect(await passes(pattern('é.b', flags), ['É\nB', 'e\nb'])).toEqual([true, false]);
});

test.each([
  ['[a-z&&[^b]]', '', "Java's &&"],
  ['[a[b]]', '', "Java's ["],
  [String.raw`a\h`, '', String.raw`Java's \h`],
  [String.raw`\p{javaLowerCase}`, '', 'javaLowerCase'],
  ['a++', '', 'regexp or flags cannot be read'],
  ['a b', 'COMMENTS', 'no flag like COMMENTS'],
  ['a', 'DOTAL', 'Did you mean DOTALL?'],
])('refuses the pattern %s %s, which JavaScript would misread', async (regexp, flags, cause) => {
  expect(await refusal(pattern(regexp, flags), { types })).toContain(cause);
});

test('keeps every digit of a long', async () => {
  const files = onText(
    'javax.validation.constraints.Max',
    '<element name="value">9007199254740993</element>',
  );
  expect(await passes(files, [9007199254740993n, 9007199254740994n])).toEqual([true, false]);
});

test('knows the national identifiers, and URL with an empty protocol', async () => {
  const url = onText('org.hibernate.validator.constraints.URL', '<element name="protocol"/>');
  expect(await passes(url, ['ftp://a.example', 'a'])).toEqual([true, false]);
  expect(await passes(onText('org.hibernate.validator.constraints.br.CPF'), [null, '1'])).toEqual([
    true,
    false,
  ]);
});

test('resolves a class by its full name before its simple one', async () => {
  class Other {
    text;
  }
  const bean =
    '<bean class="Form"><field name="text"><constraint annotation="NotNull"/></field></bean>';
  const files = { 'm.xml': mappingXml(`<default-package>com.example</default-package>${bean}`) };
  const validator = createValidator(
    await load(files, { types: { Form, 'com.example.Form': Other } }),
  );
  expect([Form, Other].map((type) => validator.describe(type).isBeanConstrained)).toEqual([
    false,
    true,
  ]);
});

test("does not take another package's constraint for the built-in one of that name", async () => {
  expect(await refusal(onText('com.example.Email'), { types })).toBe(
    'm.xml:2: There is no constraint com.example.Email. Add it to the table constraints that loadConfig is given.',
  );
});

test('takes a getter for a field, beside the field, and learns of a map from a parameter type', async () => {
  const files = {
    'm.xml': mappingXml(`<bean class="Form">
      <field name="text"><constraint annotation="NotNull"/></field>
      <getter name="text"><constraint annotation="NotBlank"/></getter>
      <method name="rank"><parameter type="java.util.Map">
        <container-element-type type-argument-index="0"><constraint annotation="Email"/></container-element-type>
      </parameter></method></bean>`),
  };
  const validator = createValidator(await load(files, { types }));
  expect(summary(validator.validate(new Form()))).toEqual(['text: NotNull', 'text: NotBlank']);
  expect(summary(validator.executables.validateParameters(new Form(), 'rank', [{ a: 1 }]))).toEqual(
    ['rank.scores<K>[a].<map key>: Email'],
  );
});

test('gives validators to a constraint that has none, or replaces those that it has', async () => {
  class Short {
    isValid = (text) => text.length < 3;
  }
  const Code = defineConstraint({ name: 'Code', validatedBy: [] });
  const files = (name, attribute) => ({
    'm.xml': onText(name)['m.xml'].replace(
      '</bean>',
      `</bean><constraint-definition annotation="${name}"><validated-by ${attribute}><value>com.example.Short</value></validated-by></constraint-definition>`,
    ),
  });
  const tables = { types: { Form, Short }, constraints: { Code } };
  expect(await passes(files('Code', ''), ['ab', 'abc'], tables)).toEqual([true, false]);
  expect(
    await passes(
      files('Email', 'include-existing-validators="false"'),
      ['ab', 'a@b.example'],
      tables,
    ),
  ).toEqual([true, false]);
  await expect(passes(files('Email', ''), [], tables)).rejects.toMatchObject({
    code: 'AMBIGUOUS_VALIDATOR',
  });
});

const Zip = defineConstraint({ name: 'Zip', isValid: () => false });
class Address {
  @NotNull() city;
  @Size({ max: 1 }) tags = [1, 2];
  @Url() site = 'x';
  @Zip() zip = '1';
}
const bundles = {
  'ValidationMessages.properties': [
    'jakarta.validation.constraints.NotNull.message=is required',
    'javax.validation.constraints.Size.message=Sorry: {javax.validation.constraints.Size.message}',
    'org.hibernate.validator.constraints.URL.message={shop.link}',
    'shop.link=is no link',
    'com.example.Zip.message=is no postcode',
  ].join('\n'),
  'ValidationMessages_pt_BR.properties':
    'jakarta.validation.constraints.NotNull.message=\\u00e9 obrigat\\u00f3rio',
  'ValidationMessages_old.properties': 'NotNull.message=stale',
};

test.each([
  [{ 'META-INF/validation.xml': '<validation-config/>', ...bundles }],
  [{ 'v.yaml': 'messages: ValidationMessages.properties', ...bundles }],
  [
    {
      'v.yaml':
        'messages: { en: ValidationMessages.properties, pt-BR: [ValidationMessages_pt_BR.properties] }',
      ...bundles,
    },
  ],
  [bundles],
])('reads bundles with long keys, and their translations (%#)', async (files) => {
  const validator = createValidator(await load(files, { constraints: { Zip } }));
  const messages = (locale) =>
    validator.validate(new Address(), { locale }).map(({ message }) => message);
  expect(validator.locales).toEqual(['en', 'pt-BR']);
  expect(messages('en')).toEqual([
    'is required',
    'Sorry: size must be at most 1',
    'is no link',
    'is no postcode',
  ]);
  expect(messages('pt-BR').slice(0, 1).concat(messages('pt-BR')[2])).toEqual([
    'é obrigatório',
    'is no link',
  ]);
});

test("honours Hibernate Validator's properties", async () => {
  const files = {
    'validation.xml':
      '<validation-config><property name="hibernate.validator.fail_fast">true</property></validation-config>',
  };
  expect(createValidator(await load(files)).validate(new Address())).toHaveLength(1);
});

const WIDE_SPACES = [...'\u00a0\u1680\u2003\u2028\u202f\u3000\ufeff'].map((space) => [
  space.charCodeAt(0).toString(16),
  space,
]);

test.each(WIDE_SPACES)(
  'keeps the space %s at the ends of a value, as Java does',
  async (hex, space) => {
    const Is = defineConstraint({
      name: 'Is',
      attributes: { value: { type: 'text', required: true } },
      isValid: (text, { attributes }) => text === attributes.value,
    });
    const kept = `${space}a${space}`;
    for (const written of [kept, `&#x${hex};a&#x${hex};`, `<![CDATA[${kept}]]>`]) {
      for (const [annotation, content] of [
        ['Pattern', `<element name="regexp">\n\t${written} </element>`],
        ['Contains', `<element name="value"><value> ${written}\n</value></element>`],
        ['OneOf', `<element name="value"><value>b</value><value>${written}</value></element>`],
        ['Is', `<element name="value">${written}</element>`],
      ]) {
        const verdicts = await passes(onText(annotation, content), [kept, 'a'], {
          constraints: { Is },
        });
        expect([annotation, ...verdicts]).toEqual([annotation, true, false]);
      }
      const files = onText('NotNull', `<message> ${written}\n</message>`);
      const validator = createValidator(await load(files, { types }));
      expect(validator.validate(new Form())[0].message).toBe(kept);
    }
  },
);

test.each(WIDE_SPACES)(
  'overlooks the space %s between elements, and beside a name or a number',
  async (_, space) => {
    const constraints = `~<constraint annotation="Size~">~<groups><value>Default~</value></groups>
      <element name="~max">12~</element></constraint>
    <constraint annotation="Url"><element name="protocol">https~</element>
      <element name="regexp">.*A</element>
      <element name="flags">~<value>CASE_INSENSITIVE~</value></element></constraint>`;
    const xml = mappingXml(`<bean class="Form~"><field name="text~">${constraints}</field></bean>`);
    const files = { 'm.xml': xml.replaceAll('~', space) };
    expect(await passes(files, ['https://a', 'https://b', 'https://aaaaa'])).toEqual([
      true,
      false,
      false,
    ]);
  },
);
