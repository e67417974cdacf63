import {
  account,
  callArguments,
  faultyOrder,
  order,
  orderWithStrays,
  parsed,
  person,
  tree,
} from './inputs.js';

const many = (count, make) => parsed(Array.from({ length: count }, () => make()));

/** Copies of a good input with one fault each. */
function spoil(make, faults) {
  return faults.map(([path, value]) => {
    const input = make();
    const keys = path.split('.');
    keys.slice(0, -1).reduce((holder, key) => holder[key], input)[keys.at(-1)] = value;
    return parsed(input);
  });
}

const ORDER_FAULTS = [
  ['id', ''],
  ['id', 5],
  ['customer', undefined],
  ['customer', 'x'],
  ['customer.name', 'x'.repeat(51)],
  ['customer.postcode', '1234x'],
  ['customer.vip', 'yes'],
  ['lines', []],
  ['lines', {}],
  ['lines.19', null],
  ['lines.19.sku', 'AB-12345'],
  ['lines.19.quantity', 1.5],
  ['lines.19.quantity', '5'],
  ['lines.19.quantity', 100],
  ['lines.19.price', -1],
  ['lines.19.price', undefined],
];
const CALL_FAULTS = [
  ['sku', 'x'],
  ['quantity', 0],
  ['quantity', '5'],
  ['note', 'x'.repeat(51)],
  ['quantity', 99.5],
  ['note', ''],
];

const verdict = { isRight: (result) => result === true, isRefusal: (result) => result === false };
const call = {
  inputs: () => many(256, callArguments),
  // An empty note makes the method return 0, which its result may not be.
  faulty: () => spoil(callArguments, CALL_FAULTS),
  isRight: (result, { quantity, note }) => result === quantity * note.length,
  isRefusal: (result) => result instanceof Error,
};

/** Each contender must give a right answer for all `inputs` and a refusal for all `faulty` ones. */
export const workloads = {
  flat: {
    ...verdict,
    inputs: () => many(256, person),
    faulty: () =>
      spoil(person, [
        ['id', 0],
        ['id', 1.5],
        ['name', ''],
        ['name', null],
        ['code', 'abc-1234'],
        ['age', 151],
        ['age', '5'],
        ['active', 1],
      ]),
  },
  nested: { ...verdict, inputs: () => many(64, order), faulty: () => spoil(order, ORDER_FAULTS) },
  large: {
    ...verdict,
    inputs: () => many(4, () => order(1000)),
    faulty: () => spoil(() => order(1000), [...ORDER_FAULTS, ['lines.999.price', -1]]),
  },
  invalid: {
    inputs: () => many(64, faultyOrder),
    faulty: () => many(4, order),
    isRight: (messages) => messages.length === 3 && messages.every((message) => /\w/.test(message)),
    isRefusal: (messages) => messages.length === 0,
  },
  bind: {
    inputs: () => many(64, orderWithStrays),
    faulty: () => spoil(orderWithStrays, ORDER_FAULTS),
    isRight(result, input) {
      const declared = [
        'id',
        'customer',
        'name',
        'postcode',
        'vip',
        'lines',
        'sku',
        'quantity',
        'price',
      ];
      const text = JSON.stringify(result);
      return (
        'trace' in input &&
        !/"(trace|seen|colour)":/.test(text) &&
        JSON.stringify(result, declared) === JSON.stringify(input, declared)
      );
    },
    isRefusal: (result) => result === undefined,
  },
  call,
  formats: {
    ...verdict,
    inputs: () => many(256, account),
    faulty: () =>
      spoil(account, [
        ['id', 'x'],
        ['email', 'a@'],
        ['email', 'a b@c.com'],
        ['born', '03/04/2024'],
        ['seen', 'noon'],
      ]),
  },
  groups: {
    ...verdict,
    inputs: () => many(64, () => ({ order: order() })),
    faulty: () =>
      spoil(
        () => ({ order: order() }),
        [
          ...ORDER_FAULTS.map(([path, value]) => [`order.${path}`, value]),
          ['order.lines.0.price', 1001],
        ],
      ),
  },
  recursive: {
    ...verdict,
    inputs: () => many(16, tree),
    faulty: () =>
      spoil(tree, [
        ['name', ''],
        ['children.2.children.1.children.0.name', 5],
        ['children.0.children', null],
      ]),
  },
  async: { ...call, isAsync: true },
};
