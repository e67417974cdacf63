// Each verdict is Java 17's. `npm run compare:java` compares generated patterns with Java itself.
import { expect, test } from '@jest/globals';
import { createValidator, schemaOf } from 'validate-on-call';
import { brief, load, mappingXml, refusal } from './support.js';

class Form {
  text;
}
const types = { Form };

const files = (regexp, flags = '') => ({
  'm.xml': mappingXml(
    `<bean class="Form"><field name="text"><constraint annotation="Pattern">
<element name="regexp"><![CDATA[${regexp}]]></element><element name="flags">${flags}</element></constraint></field></bean>`,
  ),
});

async function validatorFor(regexp, flags, options = {}) {
  const warnings = [];
  const onWarning = (warning) => warnings.push(`${warning.code} ${brief(warning)}`);
  const loaded = await load(files(regexp, flags), { types });
  return { validator: createValidator({ ...loaded, onWarning, ...options }), warnings };
}

const r = String.raw;

const VERDICTS = [
  // Code points
  ['.{2}', ['a😀', 'ab'], ['😀']],
  ['[^a]', ['😀'], ['a']],
  ['[😀-🙏]+', ['😀🙂'], ['\ud83d', '🚀']],
  [r`\uD83D\uDE00?\S`, ['😀😀', 'a'], ['😀ab']],
  [r`\Q😀\E{2}`, ['😀😀'], ['😀']],
  // Inline flags
  ['^(?i)(in|out)$', ['OUT', 'In'], ['up']],
  ['a(?i)b(?-i)c', ['aBc'], ['Abc', 'abC']],
  ['(a(?i)b|c)d', ['aBd', 'Cd'], ['cD']],
  ['(?i:a)b', ['Ab'], ['AB']],
  ['(?s:.).', ['\na'], ['a\n']],
  ['(?d).', ['\r'], ['\n']],
  // Case
  ['(?i)é[k-s]', ['éK'], ['Ék', 'é\u212a', 'éſ']],
  ['(?iu)é[k-s]', ['ÉK', 'éſ', 'é\u212a'], ['et']],
  ['(?i)[^a]', ['b'], ['A']],
  ['(?iu)i', ['İ', 'ı', 'I'], ['j']],
  ['(?iu)ẞ', ['ß'], ['s']],
  ['(?iu)ß', ['ß'], ['ẞ']],
  ['(?iu)maß', ['MAẞ'], ['MASS']],
  [r`(?i)\p{Lu}\p{Lower}`, ['éA'], ['1a']],
  [r`(?iu)\w`, ['k'], ['\u212a']],
  // Classes
  [r`\s`, [' ', '\v'], ['\u00a0', '\u2028', '\ufeff']],
  [r`[\S]`, ['\u00a0'], [' ']],
  [r`[^\S\n]`, [' '], ['\n', 'a']],
  [r`[\P{Alpha}x]`, ['1', 'x'], ['y']],
  ['.', ['\v'], ['\u0085', '\u2028']],
  [r`\p{IsAlpha}\p{IsDigit}\p{IsPunct}`, ['é٣¿'], ['é3$']],
  [r`\p{sc=Cyrl}\p{IsGREEK}`, ['жλ'], ['λж']],
  [r`[a\Q-\Ez]`, ['-'], ['m']],
  [r`[\d-z]`, ['-', '5'], ['m']],
  [r`\ci\0101\e`, [')A\x1b'], ['\tA\x1b']],
  // Boundaries
  [r`a$\n`, ['a\n'], ['a']],
  [r`a\r$\n`, [], ['a\r\n']],
  [r`a\Z\s*`, ['a\r\n'], ['a\n\n']],
  ['(?m)^', [], ['']],
  [r`(?m)a$\x85^b`, ['a\u0085b'], ['ab']],
  [r`\bé\b`, ['é'], ['']],
  [r`a\B.`, ['aé', 'a\u0301'], ['a-']],
  // Back references
  [r`(')?a\1`, ["'a'"], ['a', "'a"]],
  [r`(?<q>a|b)\k<q>\11`, ['aaa1'], ['aba1']],
];

test.each(VERDICTS)('%s has the verdicts of Java', async (regexp, good, bad) => {
  for (const jit of [true, false]) {
    const { validator, warnings } = await validatorFor(regexp, '', { jit });
    const passes = (text) => validator.validate(Object.assign(new Form(), { text })).length === 0;
    expect([...good, ...bad].filter(passes)).toEqual(good);
    expect(warnings).toEqual([]);
  }
});

test('CASE_INSENSITIVE reaches beyond ASCII only with UNICODE_CASE', async () => {
  const { validator } = await validatorFor('éa', 'CASE_INSENSITIVE');
  const passes = (text) => validator.validateValue(Form, 'text', text).length === 0;
  expect(['éA', 'Éa'].map(passes)).toEqual([true, false]);
});

test('messages show the pattern as it was written, and JSON Schema what it means', async () => {
  const { validator } = await validatorFor('(?i)a.');
  const [violation] = validator.validateValue(Form, 'text', 'b');
  expect(violation.message).toContain('(?i)a.');
  expect(violation.attributes.regexp).toBe('(?i)a.');
  const { jsonSchema } = schemaOf(Form, { validator })['~standard'];
  const pattern = new RegExp(jsonSchema.input({ target: 'draft-07' }).properties.text.pattern, 'u');
  expect(['A😀', 'A\u0085'].map((text) => pattern.test(text))).toEqual([true, false]);
});

test.each([
  ['(?x)a b', '(?x)'],
  [r`(?U)\w`, '(?U)'],
  ['(?>a)', '(?>'],
  [r`\p{InGreek}`, 'InGreek'],
  [r`\R`, r`\R`],
  [r`(a)(?i)\1`, 'back reference'],
  ['[b-a]', 'out of order'],
  ['[a', 'never closed'],
  ['a)', 'no group'],
])('%s is refused with its line', async (regexp, cause) => {
  const message = await refusal(files(regexp), { types });
  expect(message).toMatch(/^m\.xml:3: /);
  expect(message).toContain(cause);
});

test.each([
  [r`(?i)(a)\1`, 'aA', 'case is ignored'],
  [r`(?:(a)|b)*\1`, 'aa', 'back reference'],
  [r`\p{Emoji}`, '😀', 'Java would refuse'],
  ['a{', 'a{', 'Java would refuse'],
  [r`.(?<=\p{L})`, 'a', 'U+FFFF'],
  ['a+(?<=aa*)', 'aa', 'no longest match'],
  ['(?:^|a){2}', 'aa', 'empty round'],
])('%s still loads, with a warning that strict makes an error', async (regexp, good, cause) => {
  const { validator, warnings } = await validatorFor(regexp);
  expect(validator.validateValue(Form, 'text', good)).toEqual([]);
  expect(warnings).toEqual([expect.stringMatching(/^PATTERN_DIFFERS m\.xml:3: /)]);
  expect(warnings[0]).toContain(cause);
  await expect(validatorFor(regexp, '', { strict: true })).rejects.toThrow(cause);
});
