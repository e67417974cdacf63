// Seeded inputs. All pass through JSON.parse, so that they look like request bodies to V8.
import { seeded } from './random.js';
import { COUNTRIES, ROLES, SORTS } from './shared.js';

const { random, oneOf, digits, word, sku, uuid, email, date } = seeded(1);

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
  id: uuid(),
  email: email(),
  born: date(),
  seen: new Date(1.7e12 + random(1e9) * 10).toISOString(),
});

export const tree = (depth = 4) => ({
  name: word(12),
  children: Array.from({ length: depth === 0 ? 0 : 3 }, () => tree(depth - 1)),
});

export const callArguments = () => ({ sku: sku(), quantity: 1 + random(99), note: word(30) });

const list = (length, make) => Array.from({ length }, make);
const sometimes = (value) => (random(3) === 0 ? undefined : value);

export const form = () => ({
  firstName: word(12),
  lastName: word(16),
  email: email(),
  password: word(12) + digits(8),
  age: 18 + random(70),
  role: oneOf(ROLES),
  street: word(30),
  city: word(14),
  postcode: digits(5),
  country: oneOf(COUNTRIES),
  company: sometimes(word(20)),
  bio: sometimes(word(100)),
  newsletter: random(2) === 0,
  terms: true,
  interests: list(random(4), () => word(10)),
});

const EVENTS = [
  () => ({ kind: 'click', x: random(2000), y: random(2000) }),
  () => ({ kind: 'view', page: word(30) }),
  () => ({ kind: 'purchase', sku: sku(), quantity: 1 + random(99) }),
];
export const batch = () => ({
  events: list(30, (_, index) => (index < 3 ? EVENTS[index] : oneOf(EVENTS))()),
});

export const catalogue = () => ({
  sections: list(5, () => ({
    title: word(20),
    products: list(6, () => ({
      name: word(30),
      tags: list(1 + random(4), () => word(10)),
      sizes: list(1 + random(4), () => 1 + random(99)),
    })),
  })),
});

export const search = () => ({
  q: word(20),
  page: String(1 + random(500)),
  limit: String(1 + random(100)),
  sort: oneOf(SORTS),
  inStock: oneOf(['true', 'false']),
});

export const booking = () => {
  const from = random(300);
  return {
    guest: word(20),
    code: sku(),
    seats: 2 + 2 * random(10),
    from,
    to: from + 1 + random(20),
    trace: word(9),
  };
};

/** An input for one of many classes, whose names differ so that no two share a shape. */
export const record = (index) => ({
  type: index,
  body: {
    [`id${index}`]: 1 + random(1e6),
    [`name${index}`]: word(30),
    [`count${index}`]: random(100),
    [`active${index}`]: random(2) === 0,
    trace: word(9),
  },
});
