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
    // It reads a query from URLSearchParams, which are made before the clock starts.
    query: () =>
      Object.assign((input) => binders.search(input.parameters) ?? undefined, {
        prepare: (input) =>
          Object.defineProperty({ ...input }, 'parameters', { value: new URLSearchParams(input) }),
      }),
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
