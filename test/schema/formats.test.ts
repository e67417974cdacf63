import { expect, test } from '@jest/globals';
import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import * as v from 'validate-on-call';
import { passes, SEEDED, words } from '../constraints/support.js';

const ajv = addFormats(new Ajv2020({ strict: true }));
const schemaOf = (rule) =>
  v.schemaOf([v.NotNull(), rule])['~standard'].jsonSchema.input({ target: 'draft-2020-12' });

const PIECES = [' ', '\n', '', '😀', ...words(String.raw`a F 0 9 - . : :: / @ % " \ [ ] | _ é Z`)];

/** The samples, with up to three pieces put in or put in place of something. */
const near = (samples: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(300), fc.nat(3), fc.constantFrom(...PIECES)), { maxLength: 3 }),
    )
    .map(([sample, edits]) =>
      edits.reduce((text, [place, cut, piece]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + piece + text.slice(at + cut);
      }, sample),
    );

const UUID = '123e4567-e89b-42d3-A456-426614174000';
const IPV6 = ':: ::1 1:2:3:4:5:6:7:: ::2:3:4:5:6:7:8 fe80::1%eth0 ::ffff:255.255.255.255';

test.each([
  ['Url', v.Url(), 'https://example.org/wiki/Köln HTTP://a?f[a]=1 ftp://例子.测试/%|#a#', '/a'],
  ['Url of a protocol', v.Url({ protocol: ['file', 'git+ssh'] }), 'file:// git+ssh://a/b', 'a'],
  ['Hostname', v.Hostname(), `a 1.b-c.D ${'a.'.repeat(126)}a ${'a'.repeat(63)}.b`, 'a_b'],
  ['IPv4', v.IpAddress('IPv4'), '0.0.0.0 192.0.2.255', '::1'],
  ['IPv6', v.IpAddress('IPv6'), IPV6, '192.0.2.1'],
  ['UUID', v.UUID(), UUID, 'a'],
  ['UUID or empty', v.UUID({ allowEmpty: true }), UUID, 'a'],
  ['IsoDate', v.IsoDate(), '2024-02-29 0000-02-29 2031-05-14', '2023-02-29'],
  ['IsoDateTime', v.IsoDateTime(), '2031-05-14T10:00Z 2031-05-14T10:00:00.5+23:59', '2031-05-14'],
  ['local IsoDateTime', v.IsoDateTime({ requireOffset: false }), '2031-05-14T10:00', 'a'],
  ['BitcoinAddress', v.BitcoinAddress(), '1BvBMSEYstWetqTFn5Au4m4GFg7xJaNVN2', 'a'],
  ['NotBlank', v.NotBlank(), 'a', ' '],
  ['Pattern that counts', v.Pattern(/.{4,}/), 'abcd 😀😀', 'abc'],
  ['Pattern with a range', v.Pattern(/[a-z\u0080-\uffff]+/), 'aé 😀', '1'],
])('the schema of %s accepts what the rule does', (_, rule, samples, wrong) => {
  const accepts = ajv.compile(schemaOf(rule));
  const isValid = passes(rule);
  expect(words(samples).filter((text) => !isValid(text) || !accepts(text))).toEqual([]);
  expect(accepts(wrong)).toBe(false);
  fc.assert(
    fc.property(near(words(samples)), (text) => !isValid(text) || accepts(text)),
    { ...SEEDED, numRuns: SEEDED.numRuns * 5 },
  );
});

test('the schema of a generated pattern accepts what the rule does', () => {
  const atom = fc.constantFrom(...words(String.raw`. a @ \. \S \W [^a] [\s\S] 😀 [😀] (?:.+) \b`));
  const part = fc
    .tuple(atom, fc.constantFrom('', '*', '+', '?', '{2}'), fc.constantFrom('', '', '', '?!', '?='))
    .map(([one, count, look]) =>
      one === '\\b' ? one : look ? `(${look}${one}${count})` : one + count,
    );
  const units = ['', 'a', '@', '.', '😀'];
  const texts = units.flatMap((a) => units.flatMap((b) => units.map((c) => a + b + c)));
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 4 }), (parts) => {
      const source = parts.join('');
      const [rule, schema] = [
        RegExp(`^(?:${source})$`),
        RegExp(schemaOf(v.Pattern(source)).pattern, 'u'),
      ];
      expect(texts.filter((text) => rule.test(text) && !schema.test(text))).toEqual([]);
    }),
    SEEDED,
  );
});

test('an ordinary pattern is published as it is, and one that would change its meaning is not', () => {
  const sources = [String.raw`[^@]+@\S+\.org`, '[a-z]{2}.*', String.raw`\p{L}`, '(?!😀*).'];
  expect(sources.map((source) => schemaOf(v.Pattern(source)).pattern)).toEqual([
    `^(?:${sources[0]})$`,
    `^(?:${sources[1]})$`,
    undefined,
    undefined,
  ]);
});

test('a format stays where it is true', () => {
  const rules = [v.Hostname(), v.IpAddress('IPv4'), v.UUID(), v.IsoDate()];
  expect(rules.map((rule) => schemaOf(rule).format)).toEqual(words('hostname ipv4 uuid date'));
});
