import * as z from 'zod';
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

export default function (variant) {
  const finish = (schema) => (variant === 'compiled' ? z.compile(schema) : schema);
  const predicate = (schema) => {
    const finished = finish(schema);
    return (input) => z.validate(finished, input);
  };
  const [name, sku, quantity] = [
    z.string().min(1).max(50),
    z.string().regex(SKU),
    z.int().min(1).max(99),
  ];
  const orderOf = (price) =>
    z.object({
      id: z.string().min(1).max(36),
      customer: z.object({ name, postcode: z.string().regex(POSTCODE), vip: z.boolean() }),
      lines: z.array(z.object({ sku, quantity, price })).min(1),
    });
  const order = orderOf(z.number().min(0));
  const tree = z.object({
    name,
    get children() {
      return z.array(tree);
    },
  });
  const parser = finish(order);
  const binder = (schema) => {
    const finished = finish(schema);
    return (input) => finished.safeParse(input).data;
  };
  const integer = (min, max) => z.int().min(min).max(max);
  return {
    ...verdicts(predicate, {
      person: z.object({
        id: z.int().min(1),
        name,
        code: sku,
        age: z.int().min(0).max(150),
        active: z.boolean(),
      }),
      form: z.object({
        firstName: name,
        lastName: name,
        email: z.email(),
        password: z.string().min(8).max(64),
        age: integer(18, 150),
        role: z.enum(ROLES),
        street: name,
        city: name,
        postcode: z.string().regex(POSTCODE),
        country: z.enum(COUNTRIES),
        company: z.string().max(50).optional(),
        bio: z.string().max(500).optional(),
        newsletter: z.boolean(),
        terms: z.literal(true),
        interests: z.array(name),
      }),
      order,
      boundedOrder: orderOf(z.number().min(0).max(1000)),
      batch: z.object({
        events: z.array(
          z.discriminatedUnion('kind', [
            z.object({ kind: z.literal('click'), x: integer(0, 10_000), y: integer(0, 10_000) }),
            z.object({ kind: z.literal('view'), page: name }),
            z.object({ kind: z.literal('purchase'), sku, quantity }),
          ]),
        ),
      }),
      catalogue: z.object({
        sections: z.array(
          z.object({
            title: name,
            products: z.array(z.object({ name, tags: z.array(name), sizes: z.array(quantity) })),
          }),
        ),
      }),
      account: z.object({
        id: z.uuid(),
        email: z.email(),
        born: z.iso.date(),
        seen: z.iso.datetime({ offset: true }),
      }),
      submission: z.object({ order: orderOf(z.number().min(0).max(1000)) }),
      tree,
    }),
    invalid: () => (input) =>
      parser
        .safeParse(input)
        .error?.issues.map(({ message, path }) => ({ message, place: path.join('/') })) ?? [],
    bind: () => binder(order),
    query: () =>
      binder(
        z.object({
          q: name,
          page: z.coerce.number().int().min(1),
          limit: z.coerce.number().int().min(1).max(100),
          sort: z.enum(SORTS),
          inStock: z.stringbool(),
        }),
      ),
    custom: () =>
      binder(
        z
          .object({
            guest: name,
            code: sku,
            seats: quantity.refine(isEven),
            from: integer(0, 365),
            to: integer(0, 365),
          })
          .refine(isInOrder),
      ),
    classes: () =>
      inTurn(
        manyClasses((index) =>
          binder(
            z.object({
              [`id${index}`]: z.int().min(1),
              [`name${index}`]: name,
              [`count${index}`]: integer(0, 150),
              [`active${index}`]: z.boolean(),
            }),
          ),
        ),
      ),
    ...guardedCalls(...[sku, quantity, z.string().max(50), z.number().min(1)].map(predicate)),
  };
}
