// Java patterns, each with texts that come close to matching it.
import fc from 'fast-check';

const CHARACTERS = [...'aAbBkKsSiIzZ09_-.&^] \t\n\r\v\x85\u2028\xa0éÉßẞſ\u212aİıσςΣǅжЖ٣\u0301😀𐐀𐐨'];
const SETS =
  String.raw`. \d \D \s \S \w \W \pL \PL \p{Lu} \P{Ll} \p{Lt} \p{LC} \p{C} \p{Mn} \p{So} \p{Lower}
  \P{Upper} \p{Alpha} \p{Alnum} \p{Punct} \p{Space} \P{ASCII} \p{L1} \p{IsAlphabetic} \p{IsLetter} \p{IsDigit}
  \p{IsLowercase} \P{IsUppercase} \p{IsTitlecase} \p{IsUpper} \p{IsAlnum} \p{IsPunct} \p{IsWhite_Space}
  \p{IsHex_Digit} \p{IsBlank} \p{IsLu} \p{IsLatin} \p{IsGREEK} \p{sc=Cyrl} \p{gc=Nd} \p{InGreek}
  \t \n \r \e \cJ \ci \x41 \u00e9 \uD83D\uDE00 \x{1F600} \0101 \Qa.\E \Q-\E \- \. \é \h \R \v`.split(
    /\s+/,
  );
const MARKS =
  String.raw`^ $ \A \z \Z \b \B \1 \2 \k<n> (?i) (?iu) (?-i) (?s) (?m) (?d) (?u) { }`.split(' ');
const OPENINGS = '( ( ( (?: (?: (?<n> (?i: (?iu: (?-i: (?s: (?m: (?= (?! (?<= (?<!'.split(' ');
const QUANTIFIERS = ['', '', '', '', '', '*', '+', '?', '*?', '+?', '{2}', '{0,2}', '{1,}'];

export function generatePatterns(count, seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { numRuns: count * 400, seed });
  const below = (limit) => numbers.pop() % limit;
  const pick = (list) => list[below(list.length)];
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);

  return Array.from({ length: count }, () => {
    // A few characters to a pattern, or hardly any text would match.
    const alphabet = some(2, 3, () => pick(CHARACTERS));
    const range = () =>
      some(2, 2, () => pick(alphabet))
        .sort()
        .join('-');
    const member = () => pick([() => pick(alphabet), () => pick(SETS), range])();
    const atom = (depth) => {
      const kind = below(depth > 0 ? 10 : 8);
      if (kind < 3) return pick(alphabet);
      if (kind < 5) return pick([pick(SETS), '.']);
      if (kind < 6) return `[${pick(['', '', '^'])}${some(1, 3, member).join('')}]`;
      return kind < 8 ? pick(MARKS) : `${pick(OPENINGS)}${alternatives(depth - 1)})`;
    };
    const repeated = (text) => (/^\(\?[-a-z]+\)$/.test(text) ? text : text + pick(QUANTIFIERS));
    const sequence = (depth) => some(1, 3, () => repeated(atom(depth))).join('');
    const alternatives = (depth) => some(1, pick([1, 1, 2]), () => sequence(depth)).join('|');
    const pattern = pick(['', '', '(?i)', '(?iu)', '(?m)']) + alternatives(2);

    const near = alphabet.flatMap((each) => [each, each.toUpperCase(), each.toLowerCase()]);
    const letters = [...new Set([...near, '\n', pick(CHARACTERS)])];
    const longer = some(25, 25, () => some(2, 4, () => pick(letters)).join(''));
    return { pattern, texts: ['', ...CHARACTERS, ...longer] };
  });
}
