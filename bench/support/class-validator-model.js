// The benchmark's rules for class-validator.
import 'reflect-metadata';
import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { declare, POSTCODE, SKU } from './shared.js';

const name = () => [v.IsString(), v.Length(1, 50)];

export class Person {}
declare(Person, {
  id: [v.IsInt(), v.Min(1)],
  name: name(),
  code: [v.Matches(SKU)],
  age: [v.IsInt(), v.Min(0), v.Max(150)],
  active: [v.IsBoolean()],
});

class Customer {}
declare(Customer, { name: name(), postcode: [v.Matches(POSTCODE)], vip: [v.IsBoolean()] });

function orderOf(...price) {
  class Line {}
  declare(Line, {
    sku: [v.Matches(SKU)],
    quantity: [v.IsInt(), v.Min(1), v.Max(99)],
    price: [v.IsNumber(), v.Min(0), ...price],
  });
  class Order {}
  declare(Order, {
    id: [v.IsString(), v.Length(1, 36)],
    customer: [v.IsObject(), v.ValidateNested(), Type(() => Customer)],
    lines: [v.ArrayNotEmpty(), v.ValidateNested({ each: true }), Type(() => Line)],
  });
  return Order;
}

export const Order = orderOf();

const NewOrder = orderOf(v.Max(1000));
export class Submission {}
declare(Submission, { order: [v.IsObject(), v.ValidateNested(), Type(() => NewOrder)] });

export class Account {}
declare(Account, {
  id: [v.IsUUID()],
  email: [v.IsEmail()],
  born: [v.IsISO8601()],
  seen: [v.IsISO8601()],
});

export class Tree {}
declare(Tree, {
  name: name(),
  children: [v.IsArray(), v.ValidateNested({ each: true }), Type(() => Tree)],
});

/** Declares and uses the other classes of a large application. */
export function addOtherClasses(use) {
  for (let index = 0; index < 1500; index++) {
    class Other {}
    // With some 1,500 different first keys, V8 would give each plain object a shape of its own.
    const [id, title] = [`id${index % 50}`, `title${index % 37}`];
    declare(Other, {
      [id]: [v.IsInt(), v.Min(1)],
      [title]: name(),
      owner: [v.ValidateNested(), Type(() => Customer)],
    });
    use(Other, { [id]: 1, [title]: 'a' });
  }
}
