import { isIPv4, isIPv6 } from 'node:net';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  BitcoinAddress,
  CodePointLength,
  Contains,
  Email,
  Hostname,
  IpAddress,
  Length,
  Normalized,
  NotBlank,
  NullOrNotBlank,
  Pattern,
  Url,
  UUID,
} from 'validate-on-call';
import { passes, SEEDED, verdicts, words } from './support.js';

const a = (count) => 'a'.repeat(count);

verdicts(
  'blank is what trim removes',
  NotBlank(),
  ['a', ' a', '\u0000', '\u200b'],
  ['', ' \t\n', '\u00a0', '\ufeff', '\u3000'],
);
verdicts(
  'NullOrNotBlank has the same idea of blank',
  NullOrNotBlank(),
  [null, '\u0001'],
  ['', '\u2003'],
);
verdicts(
  'Length counts UTF-16 units',
  Length({ min: 2, max: 2 }),
  ['ab', '😀'],
  ['a', 'abc', ['a', 'b']],
);
verdicts(
  'CodePointLength counts after normalizing',
  CodePointLength({ max: 1, normalizationStrategy: 'NFC' }),
  ['😀', 'e\u0301', '\ud800'],
  ['ab'],
);
verdicts(
  'Normalized refuses other forms and endless marks',
  Normalized(),
  ['é', `x${'\u0316'.repeat(100)}`],
  ['e\u0301', `x${'\u0316'.repeat(101)}`],
);
verdicts(
  'Contains counts the parts',
  Contains(['A', 'b', 'c'], { minRequired: 2, ignoreCase: true }),
  ['aB', 'cab'],
  ['aa', ''],
);
verdicts('Pattern matches the whole text', Pattern(/a|ab/), ['a', 'ab'], ['abc', 'ba', 'a\n', '']);
verdicts(
  'Pattern matches the whole text with the m flag too',
  Pattern('^a$', { flags: 'im' }),
  ['A'],
  ['a\nb', 'b\na'],
);
verdicts('Pattern keeps no state between texts', Pattern(/a/gy), ['a', 'a', 'a'], ['b']);

verdicts(
  'Email reads plain, quoted and international addresses',
  Email(),
  [
    ...words(
      `a@b o'neil+x@example.com "a@b".c@example.com jörg@straße.de a@例子.测试 a@é.1 ${a(64)}@${a(63)}.com`,
    ),
    '"a b"@c',
  ],
  [
    '',
    'a b@c',
    'a@b\n',
    ...words(
      `a @b a@ a..b@c a.@c ""@c a@b. a@-b a@b- a@b-.c 😀@b a@😀.com ${a(65)}@b a@${a(64)} a@${a(60)}é.com`,
    ),
  ],
);
verdicts(
  'Email reads address literals',
  Email(),
  words(
    'a@[1.2.3.999] a@[ipv6:::1] a@[IPv6:::ffff:1.2.3.4] a@[IPv6:1:2::1.2.3.4] a@[IPv6:fe80::1%eth0]',
  ),
  words('a@[1.2.3] a@[::1] a@[IPv6:1::2::3] a@[IPv6:::1%eth0] a@[IPv6:1:2:3:4:5:6:1.2.3.4]'),
);
verdicts(
  'Email applies a further pattern',
  Email({ regexp: /.*\.org/ }),
  ['a@b.org'],
  ['a@b.com', 'a@b.org.uk', '.org'],
);

verdicts(
  'Url wants a web protocol, two slashes and no white space',
  Url(),
  words('http://a HTTPS://A.b:443/c?d#e ftp://u:p@[::1]/ http://例子.测试/é'),
  [
    '',
    ' http://a',
    'http://a/b c',
    'http://a\n',
    'http://a/\u0000',
    ...words(
      'a.b //a http:a http:/a http:// http://a:99999 http://1.2.3.999 javascript://a ws://a',
    ),
  ],
);
verdicts(
  'Url takes other protocols',
  Url({ protocol: ['wss', 'postgres'] }),
  ['wss://a', 'postgres://u@db/app'],
  ['http://a'],
);
verdicts(
  'Url is not fooled about its host',
  Url({ host: 'example.com' }),
  words('http://example.com http://u@example.com:81/'),
  words(
    'http://example.com@other.test http://other.test\\@example.com http://example.com.other.test http://other.test#@example.com',
  ),
);
verdicts(
  'Url wants the port written out',
  Url({ port: 80 }),
  ['http://a:80', 'http://[::1]:80/'],
  ['http://a', 'http://a:81', 'http://a:80@b'],
);

test('Url agrees with the URL parser', () => {
  const isValid = passes(Url());
  const rest = fc.string({
    unit: fc.constantFrom(...words('a a b . . - xn-- 0x 1 9999 : / ? # @ % [ é')),
  });
  const parses = (text) => {
    try {
      return Boolean(new URL(text));
    } catch {
      return false;
    }
  };
  fc.assert(
    fc.property(rest, (text) => isValid(`http://${text}`) === parses(`http://${text}`)),
    SEEDED,
  );
});

verdicts(
  'Hostname follows RFC 1123',
  Hostname(),
  words(`localhost 3com.com A-b.c xn--fken-gra.no ${a(63)}.${a(63)}.${a(63)}.${a(61)}`),
  [
    '',
    ...words(
      `a. .a a..b -a a- a_b é.com 1.2.3.4 a:80 ${a(64)} ${a(63)}.${a(63)}.${a(63)}.${a(62)}`,
    ),
  ],
);
verdicts(
  'IpAddress reads both versions',
  IpAddress(),
  words('0.0.0.0 :: 1:2:3:4:5:6:7:: 1:2:3:4:5:6:1.2.3.4 ::ffff:1.2.3.4 fe80::1%eth0'),
  words('01.2.3.4 1.2.3.256 1.2.3.4%a [::1] ::1/64 ::: ::;1 1:2:3:4:5:6::1.2.3.4'),
);

test('IpAddress agrees with node:net', () => {
  const [v4, v6] = [passes(IpAddress('IPv4')), passes(IpAddress('IPv6'))];
  const groups = fc.array(fc.constantFrom('', '1', '1', 'aB', 'ffff', '12345', '1.2.3.4'));
  fc.assert(
    fc.property(
      fc.oneof(
        fc.ipV4Extended(),
        fc.ipV6(),
        groups.map((list) => list.join(':')),
      ),
      (text) => {
        expect([v4(text), v6(text)]).toEqual([isIPv4(text), isIPv6(text)]);
      },
    ),
    SEEDED,
  );
});

const NIL = '00000000-0000-0000-0000-000000000000';
const uuid = (version, variant) => `0189abcd-1234-${version}abc-${variant}def-0123456789ab`;

verdicts(
  'UUID takes versions 1 to 8 in either case',
  UUID(),
  [uuid(1, 0), uuid(7, 'b'), uuid(8, 'd').toUpperCase(), NIL],
  ['', uuid(0, 8), uuid(9, 8), uuid(4, 'e'), uuid('-', 8), uuid(4, 8).replaceAll('-', '')],
);
verdicts(
  'UUID can be narrowed',
  UUID({ version: 4, variant: 1, letterCase: 'LOWER_CASE', allowNil: false, allowEmpty: true }),
  [uuid(4, 'a'), ''],
  [uuid(7, 'a'), uuid(4, 'c'), uuid(4, 'A'), NIL],
);
verdicts(
  'BitcoinAddress goes by shape',
  BitcoinAddress(['P2SH', 'P2TR']),
  [`3${a(33)}`, `bc1p${a(58)}`],
  [`1${a(33)}`, `3${a(32)}O`, `3${a(34)}`],
);
