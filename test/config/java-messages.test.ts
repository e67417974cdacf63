import { describe, expect, test } from '@jest/globals';
import express from 'express';
import request from 'supertest';
import * as core from 'validate-on-call';
import { validate, validationErrorHandler } from 'validate-on-call/express';
import * as ids from 'validate-on-call/ids';
import { de, zh } from 'validate-on-call/locales';
import { brief, load, mappingXml, refusal } from './support.js';

const { createValidator, defineConstraint, NotBlank, NotNull, Type } = core;

async function validatorFor(files, options = {}, tables = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(`${warning.code} ${brief(warning)}`);
  const validator = createValidator({ ...(await load(files, tables)), onWarning, ...options });
  return { validator, warnings };
}

function messageOf(validator, rule, value, locale) {
  class Holder {}
  rule(Holder.prototype, 'value');
  return validator.validateValue(Holder, 'value', value, { locale })[0].message;
}

async function overHttp(validator, language) {
  class Note {
    @Type(String) @NotNull() text;
  }
  const app = express()
    .post('/', express.json(), validate({ body: Note, validator }))
    .use(validationErrorHandler({ validator }));
  const { body } = await request(app).post('/').set('Accept-Language', language).send({});
  return body.errors[0].detail;
}

describe('fallback', () => {
  const family = {
    'M.properties': 'NotNull.message=fehlt\nNotBlank.message=leer',
    'M_en.properties': 'NotNull.message=is missing',
    'M_fr.properties': 'NotBlank.message=vide',
  };

  test.each([
    ['de', 'fehlt'],
    ['ja-JP', 'fehlt'],
    ['fr', 'fehlt'],
    ['en', 'is missing'],
    ['en-GB', 'is missing'],
  ])('with a German base and an English file, %s gets "%s"', async (locale, expected) => {
    const { validator } = await validatorFor(family);
    expect(messageOf(validator, NotNull(), null, locale)).toBe(expected);
    expect(await overHttp(validator, locale)).toBe(expected);
  });

  test('English falls back on the base too, and a named default locale stands in for others', async () => {
    const { validator } = await validatorFor(family, { locale: 'fr' });
    expect(['en', 'ja'].map((each) => messageOf(validator, NotBlank(), '', each))).toEqual([
      'leer',
      'vide',
    ]);
    expect(validator.locales).toEqual(['fr', 'en']);
  });

  test("a locale's own bundle in code comes before the base", async () => {
    const { validator } = await validatorFor(family, { messages: { de } });
    expect(messageOf(validator, NotNull(), null, 'de')).toBe(de['NotNull.message']);
  });

  test.each([
    ['zh-Hant-TW', 'zh_TW'],
    ['zh-Hant', 'zh_TW'],
    ['zh-TW', 'zh_Hant'],
    ['zh-HK', 'zh_Hant'],
    ['zh-Hans', 'zh_CN'],
    ['sr-Latn-RS', 'sr_RS'],
    ['sr-Latn-RS', 'sr_Latn'],
    ['nb-NO', 'no'],
    ['he', 'iw'],
    ['id-ID', 'in'],
  ])('%s finds the bundle %s', async (locale, suffix) => {
    const files = { 'M.properties': '', [`M_${suffix}.properties`]: 'NotNull.message=found' };
    const { validator } = await validatorFor(files, { messages: { zh } });
    expect(messageOf(validator, NotNull(), null, locale)).toBe('found');
    expect(await overHttp(validator, `${locale},en;q=0.5`)).toBe('found');
    expect(messageOf(validator, NotNull(), null, 'zh')).toBe(zh['NotNull.message']);
  });
});

describe('Expression Language', () => {
  const Fails = defineConstraint({ name: 'Fails', acceptsNull: true, isValid: () => false });
  const attributes = { min: 2, zero: 0, numeral: '15', none: [], map: new Map([['a', 1]]), mod: 7 };
  const evaluated = async (expression, value = 'abc') => {
    const { validator, warnings } = await validatorFor({
      'M.properties': `Fails.message=<\${${expression}}>`,
    });
    expect(warnings).toEqual([]);
    return messageOf(validator, Fails(attributes), value).slice(1, -1);
  };

  test.each([
    ["min == 0 ? '' : ' ' += min += ' Min.'", ' 2 Min.'],
    ['1 + 2 += 3 + 4', '37'],
    ["min += 1 eq '21'", 'true'],
    ['min gt 1 and min le 2 and not (min ne 2)', 'true'],
    ['min lt 1 or min ge 3', 'false'],
    ['5 div min', '2.5'],
    ['mod mod min', '1'],
    ['empty none', 'true'],
    ['empty map', 'false'],
    ["not empty validatedValue ? 'some' : 'none'", 'some'],
    ['numeral + 1', '16'],
    ['null + 1', '1'],
    ['null lt 1', 'false'],
    ["'TRUE' == true", 'true'],
    ["'false' ? 1 : 2", '2'],
    ["map['a']", '1'],
    ["formatter.format('%1$.1f', min div 4)", '0.5'],
  ])('%s gives %s', async (expression, expected) => {
    expect(await evaluated(expression)).toBe(expected);
  });

  test('null reads as nothing, and so do its properties', async () => {
    expect(await evaluated("validatedValue += '|' += validatedValue.a.b", null)).toBe('|');
  });

  test.each([
    ["validatedValue + '!'", 'abc!'],
    ["validatedValue || 'none'", 'abc'],
    ['min === 2 ? zero ?? 1 : 2', '0'],
    ['validatedValue?.length', '3'],
  ])('%s keeps its meaning in JavaScript', async (expression, expected) => {
    expect(await evaluated(expression)).toBe(expected);
  });

  test('it is the language of XML messages, and of no message in code or YAML', async () => {
    class Form {
      text;
    }
    const template = '${min gt 1 ? min += "x" : 0}';
    const constraint = `<constraint annotation="Size"><message>${template}</message><element name="min">2</element></constraint>`;
    const { validator } = await validatorFor(
      {
        'v.yaml': `mappings: m.xml\nmessages: { en: { key: '${template}' } }`,
        'm.xml': mappingXml(`<bean class="Form"><field name="text">${constraint}</field></bean>`),
      },
      {},
      { types: { Form } },
    );
    expect(validator.validateValue(Form, 'text', 'a')[0].message).toBe('2x');
    for (const message of [template, '{key}'])
      expect(messageOf(validator, core.Size({ min: 2, message }), 'a')).toBe(template);
  });

  test.each([
    ['${validatedValue.length()}', 'validatedValue.length() is not allowed'],
    ['${min +}', 'unexpected end'],
    ['${x -> x}', 'unexpected'],
    ['${mni + 1}', 'there is no mni'],
    ["${formatter.format('%tY', min)}", 'is not a conversion'],
    ['${{1, 2}}', 'braces'],
  ])('%s is reported at load', async (template, cause) => {
    const { warnings } = await validatorFor({
      'M.properties': `# sizes\nSize.message=${template}`,
    });
    expect(warnings).toEqual([expect.stringMatching(/^UNREADABLE_EXPRESSION M\.properties:2: /)]);
    expect(warnings[0]).toContain(cause);
  });

  test('a dollar sign before an attribute or a key is no expression', async () => {
    const text = 'Max.message=${value} ${my-unit} ${value|one=a|other=b}\nmy-unit=US';
    const { validator, warnings } = await validatorFor({ 'M.properties': text });
    expect([messageOf(validator, core.Max(1), 2), warnings]).toEqual(['$1 $US $a', []]);
  });
});

describe('keys', () => {
  const HIBERNATE = 'org.hibernate.validator.constraints';

  test.each([
    ['URL', core.Url(), 'x'],
    ['CodePointLength', core.CodePointLength({ min: 2 }), 'x'],
    ['CreditCardNumber', core.CreditCardNumber(), '1'],
    ['Range', core.Range({ min: 2 }), 1],
    ['time.DurationMin', core.DurationMin({ days: 1, inclusive: false }), 'PT1S'],
    ['br.CPF', ids.CPF(), '1'],
    ['kor.KorRRN', ids.KorRRN(), '1'],
  ])("Hibernate Validator's key for %s is used", async (name, rule, value) => {
    const { validator } = await validatorFor({
      'M.properties': `${HIBERNATE}.${name}.message=own`,
    });
    expect(messageOf(validator, rule, value)).toBe('own');
  });

  test('so is that of ParametersScriptAssert', async () => {
    class Clock {
      @core.ParameterScriptAssert('from < to') set(from, to) {}
    }
    const { validator } = await validatorFor({
      'M.properties': `${HIBERNATE}.ParametersScriptAssert.message=not {script}`,
    });
    const [violation] = validator.executables.validateParameters(new Clock(), 'set', [2, 1]);
    expect(violation.message).toBe('not from < to');
  });

  test("BitcoinAddress's text is followed by the types", async () => {
    const lines = ['message.single=one:', 'message.multiple=any:', 'type.p2tr=Taproot'];
    const text = lines.map((line) => `${HIBERNATE}.BitcoinAddress.${line}`).join('\n');
    const { validator } = await validatorFor({ 'M.properties': text });
    const messageFor = (value) => messageOf(validator, core.BitcoinAddress({ value }), 'x');
    expect(messageFor('P2TR')).toBe('one: Taproot');
    expect(messageFor(['P2TR', 'P2SH'])).toBe('any: P2SH, Taproot');
    expect(messageFor('ANY')).toBe('any: P2PKH, P2SH, BECH32, P2WSH, P2WPKH, Taproot');
  });

  test("the standard's key beats the one that it superseded, in either order", async () => {
    const lines = [
      'jakarta.validation.constraints.NotBlank.message=new',
      `${HIBERNATE}.NotBlank.message=old`,
    ];
    for (const text of [lines.join('\n'), lines.toReversed().join('\n')]) {
      const { validator } = await validatorFor({ 'M.properties': text });
      expect(messageOf(validator, NotBlank(), '')).toBe('new');
    }
  });

  test.each(['jakarta', 'javax'])("a decorator's message may name a key of %s", (root) => {
    const rule = core.Size({
      min: 2,
      message: `Oh: {${root}.validation.constraints.Size.message}`,
    });
    expect(messageOf(createValidator(), rule, 'a')).toBe('Oh: size must be at least 2');
  });
});

describe('XML', () => {
  class Person {
    getFirstName() {}
  }
  const tables = { types: { Person } };
  const onGetter = (name, content = '') => ({
    'm.xml': mappingXml(
      `<bean class="Person"><getter name="${name}"><constraint annotation="Size">${content}</constraint></getter></bean>`,
    ),
  });

  test.each([
    ['fristName', 'Did you mean firstName?'],
    ['surname', 'Its getters are firstName'],
  ])('the getter %s, which the class lacks, is reported', async (name, cure) => {
    const { warnings } = await validatorFor(onGetter(name), {}, tables);
    expect(warnings).toEqual([
      expect.stringContaining(`m.xml:2: Person shows no getter or field ${name}. ${cure}`),
    ]);
  });

  test.each(['constraint-mappings', 'validation-config'])(
    'an unknown version of <%s> is reported',
    async (root) => {
      const warningsFor = async (version) =>
        (await validatorFor({ 'm.xml': `<${root} version="${version}"/>` })).warnings;
      expect(await warningsFor('1.2')).toEqual([
        expect.stringContaining('m.xml:1: The version 1.2 is unknown'),
      ]);
      expect(await warningsFor('1.1')).toEqual([]);
    },
  );

  test('a nested annotation is refused as such', async () => {
    const nested =
      '<element name="value">\n<annotation><element name="min">1</element></annotation></element>';
    expect(await refusal(onGetter('firstName', nested), tables)).toContain(
      'm.xml:3: <element> has no element annotation here: nested annotations are not supported',
    );
  });
});
