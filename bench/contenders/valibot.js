import * as v from 'valibot';
import { guardedCalls, POSTCODE, SKU, verdicts } from '../support/shared.js';

export default function () {
  const predicate = (schema) => (input) => v.is(schema, input);
  const text = (...checks) => v.pipe(v.string(), ...checks);
  const number = (...checks) => v.pipe(v.number(), ...checks);
  const name = text(v.minLength(1), v.maxLength(50));
  const sku = text(v.regex(SKU));
  const quantity = number(v.integer(), v.minValue(1), v.maxValue(99));
  const orderOf = (price) =>
    v.object({
      id: text(v.minLength(1), v.maxLength(36)),
      customer: v.object({ name, postcode: text(v.regex(POSTCODE)), vip: v.boolean() }),
      lines: v.pipe(v.array(v.object({ sku, quantity, price })), v.minLength(1)),
    });
  const order = orderOf(number(v.minValue(0)));
  const tree = v.object({ name, children: v.array(v.lazy(() => tree)) });
  return {
    ...verdicts(predicate, {
      person: v.object({
        id: number(v.integer(), v.minValue(1)),
        name,
        code: sku,
        age: number(v.integer(), v.minValue(0), v.maxValue(150)),
        active: v.boolean(),
      }),
      order,
      account: v.object({
        id: text(v.uuid()),
        email: text(v.email()),
        born: text(v.isoDate()),
        seen: text(v.isoTimestamp()),
      }),
      submission: v.object({ order: orderOf(number(v.minValue(0), v.maxValue(1000))) }),
      tree,
    }),
    invalid: () => (input) =>
      v
        .safeParse(order, input)
        .issues?.map((issue) => ({ message: issue.message, place: v.getDotPath(issue) })) ?? [],
    bind: () => (input) => {
      const result = v.safeParse(order, input);
      return result.success ? result.output : undefined;
    },
    ...guardedCalls(
      ...[sku, quantity, text(v.maxLength(50)), number(v.minValue(1))].map(predicate),
    ),
  };
}
