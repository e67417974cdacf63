import { guardedCalls, inTurn, isInOrder, verdicts } from '../support/shared.js';
import { loadTypia } from '../support/typia-build.js';

const { checks, binders, records, parameters, validateOrder } = await loadTypia();

export default function () {
  return {
    ...verdicts((check) => check, checks),
    invalid: () => (input) =>
      validateOrder(input).errors?.map(({ expected, path }) => ({
        message: expected,
        place: path,
      })) ?? [],
    bind: () => (input) => binders.order(input) ?? undefined,
    // It reads a query through the methods of URLSearchParams.
    query: () => (input) => binders.search({ get: (name) => input[name] ?? null }) ?? undefined,
    // A rule on a whole object is beyond its types, and is called by hand.
    custom: () => (input) => {
      const booking = binders.booking(input);
      return booking !== null && isInOrder(booking) ? booking : undefined;
    },
    classes() {
      const bind = inTurn(records);
      return (input) => bind(input) ?? undefined;
    },
    ...guardedCalls(...parameters),
  };
}
