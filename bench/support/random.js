/** Makers of random values, which give the same ones for the same seed. */
export function seeded(seed) {
  let state = seed;
  const random = (count) => (state = (state * 48_271) % 2_147_483_647) % count;
  const oneOf = (choices) => choices[random(choices.length)];
  const text = (alphabet, length) => Array.from({ length }, () => oneOf(alphabet)).join('');
  const digits = (length) => text('0123456789', length);
  const hex = (length) => text('0123456789abcdef', length);
  const word = (longest) => text('abcdefghijklmnopqrstuvwxyz', 2 + random(longest - 2));
  return {
    random,
    oneOf,
    digits,
    word,
    sku: () => `${text('ABCDEFGHIJKLMNOPQRSTUVWXYZ', 3)}-${digits(4)}`,
    uuid: () => `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`,
    email: () => `${word(10)}.${word(10)}@${word(12)}.com`,
    date: () => `19${digits(2)}-0${1 + random(9)}-1${random(10)}`,
  };
}
