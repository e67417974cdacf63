import { scope, type } from 'arktype';
import {
  COUNTRIES,
  guardedCalls,
  inTurn,
  isEven,
  isInOrder,
  manyClasses,
  POSTCODE,
  ROLES,
  SKU,
  SORTS,
  verdicts,
} from '../support/shared.js';

export default function () {
  const quantity = type('1 <= number.integer <= 99');
  const orderOf = (price) =>
    type({
      id: '1 <= string <= 36',
      customer: { name: '1 <= string <= 50', postcode: POSTCODE, vip: 'boolean' },
      lines: type({ sku: SKU, quantity, price }).array().atLeastLength(1),
    });
  const order = orderOf('number >= 0');
  const name = type('1 <= string <= 50');
  const binder = (schema) => {
    const stripping = schema.onDeepUndeclaredKey('delete');
    return (input) => {
      const result = stripping(input);
      return result instanceof type.errors ? undefined : result;
    };
  };
  const coordinate = '0 <= number.integer <= 10000';
  const day = '0 <= number.integer <= 365';
  return {
    ...verdicts((schema) => schema.allows, {
      person: type({
        id: 'number.integer >= 1',
        name: '1 <= string <= 50',
        code: SKU,
        age: '0 <= number.integer <= 150',
        active: 'boolean',
      }),
      form: type({
        firstName: name,
        lastName: name,
        email: 'string.email',
        password: '8 <= string <= 64',
        age: '18 <= number.integer <= 150',
        role: type.enumerated(...ROLES),
        street: name,
        city: name,
        postcode: POSTCODE,
        country: type.enumerated(...COUNTRIES),
        'company?': 'string <= 50',
        'bio?': 'string <= 500',
        newsletter: 'boolean',
        terms: 'true',
        interests: name.array(),
      }),
      order,
      boundedOrder: orderOf('0 <= number <= 1000'),
      batch: type({
        events: type
          .or(
            { kind: "'click'", x: coordinate, y: coordinate },
            { kind: "'view'", page: name },
            { kind: "'purchase'", sku: SKU, quantity },
          )
          .array(),
      }),
      catalogue: type({
        sections: type({
          title: name,
          products: type({ name, tags: name.array(), sizes: quantity.array() }).array(),
        }).array(),
      }),
      account: type({
        id: 'string.uuid',
        email: 'string.email',
        born: 'string.date.iso',
        seen: 'string.date.iso',
      }),
      submission: type({ order: orderOf('0 <= number <= 1000') }),
      tree: scope({ tree: { name: '1 <= string <= 50', children: 'tree[]' } }).export().tree,
    }),
    invalid: () => (input) => {
      const result = order(input);
      return result instanceof type.errors
        ? result.issues.map(({ message, path }) => ({ message, place: path.join('/') }))
        : [];
    },
    bind: () => binder(order),
    query: () =>
      binder(
        type({
          q: name,
          page: type('string.integer.parse').to('number >= 1'),
          limit: type('string.integer.parse').to('1 <= number <= 100'),
          sort: type.enumerated(...SORTS),
          inStock: type("'true' | 'false'").pipe((text) => text === 'true'),
        }),
      ),
    custom: () =>
      binder(
        type({ guest: name, code: SKU, seats: quantity.narrow(isEven), from: day, to: day }).narrow(
          isInOrder,
        ),
      ),
    classes: () =>
      inTurn(
        manyClasses((index) =>
          binder(
            type({
              [`id${index}`]: 'number.integer >= 1',
              [`name${index}`]: name,
              [`count${index}`]: '0 <= number.integer <= 150',
              [`active${index}`]: 'boolean',
            }),
          ),
        ),
      ),
    ...guardedCalls(
      type(SKU).allows,
      quantity.allows,
      type('string <= 50').allows,
      type('number >= 1').allows,
    ),
  };
}
