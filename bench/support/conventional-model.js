// The order once more, with `Required` in place of each `NotNull`, and other names on the wire.
import * as v from 'validate-on-call';
import { declare, POSTCODE, SKU } from './shared.js';

const wireName = (name) => `wire_${name}`;

function conventional(type, fields) {
  declare(type, fields);
  v.Required()(type);
  v.WireName(wireName)(type);
}

class Customer {
  name;
  postcode;
  vip;
}
conventional(Customer, {
  name: [v.Type(String), v.Length({ min: 1, max: 50 })],
  postcode: [v.Type(String), v.Pattern(POSTCODE)],
  vip: [v.Type(Boolean)],
});

class Line {
  sku;
  quantity;
  price;
}
conventional(Line, {
  sku: [v.Type(String), v.Pattern(SKU)],
  quantity: [v.Type(Number), v.Integer(), v.Range({ min: 1, max: 99 })],
  price: [v.Type(Number), v.Min(0)],
});

export class Order {
  id;
  customer;
  lines;
}
conventional(Order, {
  id: [v.Type(String), v.Length({ min: 1, max: 36 })],
  customer: [v.Valid(() => Customer)],
  lines: [v.NotEmpty(), v.Type(Array), v.Each(v.Valid(() => Line))],
});

/** The same input under the wire names, as a parser would give it. */
export function onWire(input) {
  return JSON.parse(
    JSON.stringify(input).replace(/"(\w+)":/g, (_, name) => `"${wireName(name)}":`),
  );
}
