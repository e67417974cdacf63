import * as z from 'zod';
import { guardedCalls, POSTCODE, SKU, verdicts } from '../support/shared.js';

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
  return {
    ...verdicts(predicate, {
      person: z.object({
        id: z.int().min(1),
        name,
        code: sku,
        age: z.int().min(0).max(150),
        active: z.boolean(),
      }),
      order,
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
      parser.safeParse(input).error?.issues.map((issue) => issue.message) ?? [],
    bind: () => (input) => parser.safeParse(input).data,
    ...guardedCalls(...[sku, quantity, z.string().max(50), z.number().min(1)].map(predicate)),
  };
}
