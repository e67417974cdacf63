import { expect, test } from '@jest/globals';
import { Email } from 'validate-on-call';
import { passes, verdicts, words } from './support.js';

const UNSEEN = /[\p{Control}\p{Format}\p{Default_Ignorable_Code_Point}\p{Separator}\u2800]/u;

test('Email refuses each invisible character and space, at each position', () => {
  const isValid = passes(Email());
  const characters = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code))
    .filter((character) => UNSEEN.test(character))
    .concat('\u{1D173}', '\u{E0020}', '\u{E0100}');
  const passed = words('an.n@ex.org jö@bü.de 用户@例子.测试 "a".b@[1.2.3.4]').flatMap((address) =>
    Array.from({ length: address.length + 1 }, (_, at) =>
      characters
        .filter((character) => !(/^"a?$/.test(address.slice(0, at)) && /\p{Zs}/u.test(character)))
        .map((character) => address.slice(0, at) + character + address.slice(at))
        .filter(isValid),
    ).flat(),
  );
  expect(characters.length).toBeGreaterThan(140);
  expect(passed.map((address) => encodeURI(address))).toEqual([]);
});

verdicts(
  'Email takes the addresses of other scripts, and spaces in quotes',
  Email(),
  [
    ...words(`δοκιμή@παράδειγμα.δοκιμή 我買@屋企.香港 二ノ宮@黒川.日本 медведь@с-балалайкой.рф
      संपर्क@डाटामेल.भारत អ៊ីមែល@example.com ทดสอบ@ตัวอย่าง.ไทย 사용자@예시.한국 مستخدم@مثال.مصر`),
    'e\u0301@example.org',
    '"jö rg"@example.org',
    '"山田\u3000太郎"@example.jp',
  ],
  ['"a"\u00a0."b"@c', '"a\\\\".\u00a0."b"@c', '"a\u200bb"@c'],
);

verdicts(
  'Email takes a joiner only where it spells a word',
  Email(),
  ['علی\u200cرضا@example.ir', 'a@نامه\u200cای.com', 'ශ්\u200dරී@ශ්\u200dරී.lk', 'क्\u200cष@a.in'],
  [
    '\u200cعلی@example.ir',
    'علی\u200c@example.ir',
    'علی\u200c\u200cرضا@example.ir',
    'علی\u200dرضا@example.ir',
    'رضا\u200cعلی@example.ir',
    'a@இணையம்\u200c',
    'क\u200dष@a.in',
  ],
);
