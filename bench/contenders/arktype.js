import { scope, type } from 'arktype';
import { guardedCalls, POSTCODE, SKU, verdicts } from '../support/shared.js';

export default function () {
  const quantity = type('1 <= number.integer <= 99');
  const orderOf = (price) =>
    type({
      id: '1 <= string <= 36',
      customer: { name: '1 <= string <= 50', postcode: POSTCODE, vip: 'boolean' },
      lines: type({ sku: SKU, quantity, price }).array().atLeastLength(1),
    });
  const order = orderOf('number >= 0');
  return {
    ...verdicts((schema) => schema.allows, {
      person: type({
        id: 'number.integer >= 1',
        name: '1 <= string <= 50',
        code: SKU,
        age: '0 <= number.integer <= 150',
        active: 'boolean',
      }),
      order,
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
      return result instanceof type.errors ? result.issues.map((error) => error.message) : [];
    },
    bind() {
      const stripping = order.onDeepUndeclaredKey('delete');
      return (input) => {
        const result = stripping(input);
        return result instanceof type.errors ? undefined : result;
      };
    },
    ...guardedCalls(
      type(SKU).allows,
      quantity.allows,
      type('string <= 50').allows,
      type('number >= 1').allows,
    ),
  };
}
