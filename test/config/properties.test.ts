import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { createValidator, NotNull, ValidationError } from 'validate-on-call';
import { tables } from './shop/model.js';
import { brief, load, mappingXml } from './support.js';

const numRuns = Number(process.env.PROPERTY_RUNS ?? 60);
const check = (arbitrary, predicate) =>
  fc.assert(fc.asyncProperty(arbitrary, predicate), { seed: 6, numRuns });

/** Passes if the file loads, or is refused by one of our errors that names it. */
async function loadsOrIsRefused(files) {
  try {
    createValidator({ ...(await load(files, tables)), onWarning() {} });
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    expect(brief(error)).toMatch(/^[\w/-]+\.\w+:\d+: /);
  }
}

const sample = (name) => readFileSync(new URL(`shop/${name}`, import.meta.url), 'utf8');
const samples = {
  'v.yaml': sample('shop.yaml'),
  'v.json': sample('shop.json'),
  'v.xml': sample('META-INF/shop.xml'),
  'validation.xml': sample('META-INF/validation.xml'),
  'v.properties': '# a\njakarta.validation.constraints.Size.message = \\u00e4 {max} \\\n  b\nc:d\n',
};
const marks = fc.constantFrom(
  ...'<>&;"\'\\{}[]:,-*!#?|= \n\t',
  '',
  '\\u',
  '&a ',
  '*a',
  '<<: ',
  '<!',
  '<?',
  '<a/>',
  'null',
  '__proto__',
  'constructor',
);

test.each(Object.entries(samples))(
  'a damaged %s gives a result or one of our errors',
  (name, text) => {
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(12),
      fc.oneof(marks, fc.string({ unit: 'binary', maxLength: 3 })),
    );
    return check(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = edits.reduce(
        (result, [at, cut, put]) => result.slice(0, at) + put + result.slice(at + cut),
        text,
      );
      return loadsOrIsRefused({ [name]: damaged, 'META-INF/shop.xml': samples['v.xml'] });
    });
  },
);

test.each(Object.keys(samples))('any bytes as %s give a result or one of our errors', (name) =>
  check(fc.uint8Array({ maxLength: 40 }), (bytes) => loadsOrIsRefused({ [name]: bytes })),
);

test('any value at any place of a document gives a result or one of our errors', () => {
  const pathsIn = (value) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [
          [key],
          ...pathsIn(value[key]).map((path) => [key, ...path]),
        ])
      : [];
  const settings = {
    limits: { depth: 1 },
    locale: 'de',
    messages: { en: { a: 'b' } },
    executableValidation: { types: ['ALL'] },
  };
  const whole = () => structuredClone({ ...JSON.parse(samples['v.json']), ...settings });
  return check(
    fc.tuple(fc.constantFrom(...pathsIn(whole())), fc.jsonValue({ maxDepth: 2 })),
    ([path, value]) => {
      const document = whole();
      path.slice(0, -1).reduce((holder, key) => holder[key], document)[path.at(-1)] = value;
      return loadsOrIsRefused({ 'v.json': JSON.stringify(document) });
    },
  );
});

test('any Java pattern gives a result or one of our errors', () => {
  const pieces = fc.constantFrom(
    ...'ab[]^-(){}|*+?.\\',
    '&&',
    '\\Q',
    '\\E',
    '\\p{L}',
    '\\P{Alpha}',
    '\\p{',
    '\\x{41}',
    '\\z',
    '(?i)',
    '{2}',
  );
  return check(fc.string({ unit: pieces }), (regexp) => {
    const element = `<element name="regexp">${regexp.replaceAll('&', '&amp;')}</element>`;
    return loadsOrIsRefused({
      'v.xml': mappingXml(
        `<bean class="Item"><field name="sku"><constraint annotation="Pattern">${element}</constraint></field></bean>`,
      ),
    });
  });
});

test('a bundle gives back any text that is escaped as Java does it', () => {
  class Form {
    @NotNull() name;
  }
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const texts = fc.string({ unit: 'binary' }).filter((text) => !/[\\{}]/.test(text));
  return check(texts, async (text) => {
    const loaded = await load({
      'v.properties': `NotNull.message=${text.replace(/[^!-~]/g, escape)}`,
    });
    expect(createValidator(loaded).validate(new Form())[0].message).toBe(text);
  });
});
