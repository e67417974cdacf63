// The benchmark's rules for validate-on-call, as plain JavaScript declares them.
import * as v from 'validate-on-call';
import {
  COUNTRIES,
  declare,
  isEven,
  isInOrder,
  manyClasses,
  POSTCODE,
  ROLES,
  SKU,
  SORTS,
} from './shared.js';

export const Create = v.group('Create', { extends: [v.Default] });

const text = (...rules) => [v.NotNull(), v.Type(String), ...rules];
const number = (...rules) => [v.NotNull(), v.Type(Number), ...rules];
const flag = () => [v.NotNull(), v.Type(Boolean)];
const name = (max = 50) => text(v.Length({ min: 1, max }));
const integer = (min, max) => number(v.Integer(), v.Range({ min, max }));
const list = (...rules) => [v.NotNull(), v.Type(Array), v.Each(...rules)];
const quantity = () => integer(1, 99);

export class Person {
  id;
  name;
  code;
  age;
  active;
}
declare(Person, {
  id: number(v.Integer(), v.Min(1)),
  name: text(v.Length({ min: 1, max: 50 })),
  code: text(v.Pattern(SKU)),
  age: number(v.Integer(), v.Range({ min: 0, max: 150 })),
  active: flag(),
});

class Customer {
  name;
  postcode;
  vip;
}
declare(Customer, {
  name: text(v.Length({ min: 1, max: 50 })),
  postcode: text(v.Pattern(POSTCODE)),
  vip: flag(),
});

class Line {
  sku;
  quantity;
  price;
}
declare(Line, {
  sku: text(v.Pattern(SKU)),
  quantity: quantity(),
  price: number(v.Min(0), v.Max(1000, { groups: [Create] })),
});

export class Order {
  id;
  customer;
  lines;
}
declare(Order, {
  id: text(v.Length({ min: 1, max: 36 })),
  customer: [v.NotNull(), v.Valid(() => Customer)],
  lines: [
    v.NotEmpty(),
    v.Type(Array),
    v.Each(
      v.NotNull(),
      v.Valid(() => Line),
    ),
  ],
});

export class Submission {
  order;
}
declare(Submission, { order: [v.NotNull(), v.Valid(() => Order), v.ConvertGroup({ to: Create })] });

export class Account {
  id;
  email;
  born;
  seen;
}
declare(Account, {
  id: text(v.UUID()),
  email: text(v.Email()),
  born: text(v.IsoDate()),
  seen: text(v.IsoDateTime()),
});

export class Tree {
  name;
  children;
}
declare(Tree, {
  name: text(v.Length({ min: 1, max: 50 })),
  children: [
    v.NotNull(),
    v.Type(Array),
    v.Each(
      v.NotNull(),
      v.Valid(() => Tree),
    ),
  ],
});

/** A class with these fields, written as source so that each has a constructor of its own. */
export function classWith(members) {
  const type = new Function(`return class { ${Object.keys(members).join('; ')} }`)();
  declare(type, members);
  return type;
}

export const nested = (type) => [v.NotNull(), v.Valid(() => type)];

export const Form = classWith({
  firstName: name(),
  lastName: name(),
  email: text(v.Email()),
  password: text(v.Length({ min: 8, max: 64 })),
  age: integer(18, 150),
  role: text(v.OneOf(ROLES)),
  street: name(),
  city: name(),
  postcode: text(v.Pattern(POSTCODE)),
  country: text(v.OneOf(COUNTRIES)),
  company: [v.Type(String), v.Length({ max: 50 })],
  bio: [v.Type(String), v.Length({ max: 500 })],
  newsletter: flag(),
  terms: [...flag(), v.AssertTrue()],
  interests: list(...name()),
});

export const BoundedOrder = classWith({
  id: name(36),
  customer: nested(Customer),
  lines: [
    v.NotEmpty(),
    ...list(
      ...nested(
        classWith({
          sku: text(v.Pattern(SKU)),
          quantity: quantity(),
          price: number(v.Range({ min: 0, max: 1000 })),
        }),
      ),
    ),
  ],
});

const Click = classWith({ x: integer(0, 10_000), y: integer(0, 10_000) });
const View = classWith({ page: name() });
const Purchase = classWith({ sku: text(v.Pattern(SKU)), quantity: quantity() });
export const Batch = classWith({
  events: list(
    v.NotNull(),
    v.Valid({
      discriminator: 'kind',
      types: { click: () => Click, view: () => View, purchase: () => Purchase },
    }),
  ),
});

const Product = classWith({ name: name(), tags: list(...name()), sizes: list(...quantity()) });
const Section = classWith({ title: name(), products: list(...nested(Product)) });
export const Catalogue = classWith({ sections: list(...nested(Section)) });

export const Search = classWith({
  q: name(),
  page: number(v.Integer(), v.Min(1)),
  limit: integer(1, 100),
  sort: text(v.OneOf(SORTS)),
  inStock: flag(),
});

const Even = v.defineConstraint({ name: 'Even', message: 'must be even', isValid: isEven });
const InOrder = v.defineConstraint({
  name: 'InOrder',
  message: 'must end after it starts',
  isValid: isInOrder,
});
export const Booking = classWith({
  guest: name(),
  code: text(v.Pattern(SKU)),
  seats: [...quantity(), Even()],
  from: integer(0, 365),
  to: integer(0, 365),
});
InOrder()(Booking);

export const records = manyClasses((index) =>
  classWith({
    [`id${index}`]: number(v.Integer(), v.Min(1)),
    [`name${index}`]: name(),
    [`count${index}`]: integer(0, 150),
    [`active${index}`]: flag(),
  }),
);

class PlainShop {
  weigh(sku, quantity, note) {
    return quantity * note.length;
  }

  async weighLater(sku, quantity, note) {
    return quantity * note.length;
  }
}
const signature = [
  v.Params({ sku: text(v.Pattern(SKU)), quantity: quantity(), note: text(v.Length({ max: 50 })) }),
  v.Returns(...number(v.Min(1))),
];
declare(PlainShop, { weigh: signature, weighLater: signature });
export const Shop = v.ValidateOnCall()(PlainShop);
