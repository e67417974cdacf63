import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { guardedCalls, POSTCODE, SKU, verdicts } from '../support/shared.js';

// It has no bind workload, since removeAdditional changes its input.
export default function () {
  // Without `unicode`, lengths are UTF-16 units as in the other libraries, which is also faster.
  const ajv = addFormats(new Ajv({ allErrors: true, unicode: false, logger: false }), {
    mode: 'fast',
  });
  const compile = (schema) => ajv.compile(schema);
  const object = (properties) => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
  });
  const text = (keywords) => ({ type: 'string', ...keywords });
  const name = text({ minLength: 1, maxLength: 50 });
  const sku = text({ pattern: SKU.source });
  const quantity = { type: 'integer', minimum: 1, maximum: 99 };
  const orderOf = (price) =>
    object({
      id: text({ minLength: 1, maxLength: 36 }),
      customer: object({
        name,
        postcode: text({ pattern: POSTCODE.source }),
        vip: { type: 'boolean' },
      }),
      lines: {
        type: 'array',
        minItems: 1,
        items: object({ sku, quantity, price: { type: 'number', minimum: 0, ...price } }),
      },
    });
  return {
    ...verdicts(compile, {
      person: object({
        id: { type: 'integer', minimum: 1 },
        name,
        code: sku,
        age: { type: 'integer', minimum: 0, maximum: 150 },
        active: { type: 'boolean' },
      }),
      order: orderOf(),
      account: object({
        id: text({ format: 'uuid' }),
        email: text({ format: 'email' }),
        born: text({ format: 'date' }),
        seen: text({ format: 'date-time' }),
      }),
      submission: object({ order: orderOf({ maximum: 1000 }) }),
      tree: object({ name, children: { type: 'array', items: { $ref: '#' } } }),
    }),
    invalid() {
      const check = compile(orderOf());
      return (input) => (check(input) ? [] : check.errors.map((error) => error.message));
    },
    ...guardedCalls(
      ...[sku, quantity, text({ maxLength: 50 }), { type: 'number', minimum: 1 }].map(compile),
    ),
  };
}
