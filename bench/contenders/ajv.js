import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { COUNTRIES, guardedCalls, POSTCODE, ROLES, SKU, verdicts } from '../support/shared.js';

// It has no workloads that bind, since removeAdditional and coerceTypes change its input.
export default function () {
  // Without `unicode`, lengths are UTF-16 units as in the other libraries, which is also faster.
  const ajv = addFormats(
    new Ajv({ allErrors: true, discriminator: true, unicode: false, logger: false }),
    {
      mode: 'fast',
    },
  );
  const compile = (schema) => ajv.compile(schema);
  const object = (properties, optional = {}) => ({
    type: 'object',
    properties: { ...properties, ...optional },
    required: Object.keys(properties),
  });
  const text = (keywords) => ({ type: 'string', ...keywords });
  const name = text({ minLength: 1, maxLength: 50 });
  const sku = text({ pattern: SKU.source });
  const integer = (minimum, maximum) => ({ type: 'integer', minimum, maximum });
  const list = (items) => ({ type: 'array', items });
  const quantity = integer(1, 99);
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
      form: object(
        {
          firstName: name,
          lastName: name,
          email: text({ format: 'email' }),
          password: text({ minLength: 8, maxLength: 64 }),
          age: integer(18, 150),
          role: { enum: ROLES },
          street: name,
          city: name,
          postcode: text({ pattern: POSTCODE.source }),
          country: { enum: COUNTRIES },
          newsletter: { type: 'boolean' },
          terms: { const: true },
          interests: list(name),
        },
        { company: text({ maxLength: 50 }), bio: text({ maxLength: 500 }) },
      ),
      order: orderOf(),
      boundedOrder: orderOf({ maximum: 1000 }),
      batch: object({
        events: list({
          type: 'object',
          discriminator: { propertyName: 'kind' },
          oneOf: [
            object({ kind: { const: 'click' }, x: integer(0, 10_000), y: integer(0, 10_000) }),
            object({ kind: { const: 'view' }, page: name }),
            object({ kind: { const: 'purchase' }, sku, quantity }),
          ],
        }),
      }),
      catalogue: object({
        sections: list(
          object({
            title: name,
            products: list(object({ name, tags: list(name), sizes: list(quantity) })),
          }),
        ),
      }),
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
      return (input) =>
        check(input)
          ? []
          : check.errors.map(({ message, instancePath }) => ({ message, place: instancePath }));
    },
    ...guardedCalls(
      ...[sku, quantity, text({ maxLength: 50 }), { type: 'number', minimum: 1 }].map(compile),
    ),
  };
}
