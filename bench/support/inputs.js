// Seeded inputs. All pass through JSON.parse, so that they look like request bodies to V8.
let state = 1;
const random = (count) => (state = (state * 48_271) % 2_147_483_647) % count;
const pick = (alphabet, length) =>
  Array.from({ length }, () => alphabet[random(alphabet.length)]).join('');
const digits = (length) => pick('0123456789', length);
const word = (longest) => pick('abcdefghijklmnopqrstuvwxyz', 2 + random(longest - 2));
const sku = () => `${pick('ABCDEFGHIJKLMNOPQRSTUVWXYZ', 3)}-${digits(4)}`;
const hex = (length) => pick('0123456789abcdef', length);

export const parsed = (value) => JSON.parse(JSON.stringify(value));

export const person = () => ({
  id: 1 + random(1e6),
  name: word(30),
  code: sku(),
  age: random(100),
  active: random(2) === 0,
});

export const order = (lineCount = 20) => ({
  id: word(20),
  customer: { name: word(30), postcode: digits(5), vip: random(2) === 0 },
  lines: Array.from({ length: lineCount }, () => ({
    sku: sku(),
    quantity: 1 + random(99),
    price: random(10_000) / 100,
  })),
});

export function faultyOrder() {
  const faulty = order();
  faulty.customer.postcode = digits(4);
  faulty.lines[random(10)].quantity = 100 + random(50);
  faulty.lines[10 + random(10)].sku = word(8);
  return faulty;
}

export function orderWithStrays() {
  const { customer, lines, id } = order();
  return {
    id,
    trace: word(9),
    customer: { ...customer, seen: true },
    lines: lines.map((line) => ({ ...line, colour: word(6) })),
  };
}

export const account = () => ({
  id: `${hex(8)}-${hex(4)}-4${hex(3)}-a${hex(3)}-${hex(12)}`,
  email: `${word(10)}.${word(10)}@${word(12)}.com`,
  born: `19${digits(2)}-0${1 + random(9)}-1${random(10)}`,
  seen: new Date(1.7e12 + random(1e9) * 10).toISOString(),
});

export const tree = (depth = 4) => ({
  name: word(12),
  children: Array.from({ length: depth === 0 ? 0 : 3 }, () => tree(depth - 1)),
});

export const callArguments = () => ({ sku: sku(), quantity: 1 + random(99), note: word(30) });
