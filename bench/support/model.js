// The benchmark's rules for validate-on-call, as plain JavaScript declares them.
import * as v from 'validate-on-call';
import { declare, POSTCODE, SKU } from './shared.js';

export const Create = v.group('Create', { extends: [v.Default] });

const text = (...rules) => [v.NotNull(), v.Type(String), ...rules];
const number = (...rules) => [v.NotNull(), v.Type(Number), ...rules];
const flag = () => [v.NotNull(), v.Type(Boolean)];
const quantity = () => number(v.Integer(), v.Range({ min: 1, max: 99 }));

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
