import { parse, stringify } from 'node:querystring';
import { isDeepStrictEqual } from 'node:util';
import {
  account,
  batch,
  booking,
  callArguments,
  catalogue,
  faultyOrder,
  form,
  order,
  orderWithStrays,
  parsed,
  person,
  record,
  search,
  tree,
} from './inputs.js';
import { CLASS_COUNT } from './shared.js';

const many = (count, make) => parsed(Array.from({ length: count }, (_, index) => make(index)));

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

export const verdict = {
  isRight: (result) => result === true,
  isRefusal: (result) => result === false,
};
/** Whether a bound value has all that was sent, but for `trace`, which no model declares. */
const isCopy = (result, input) =>
  typeof result === 'object' &&
  Object.keys(input).every(
    (key) => String(result[key]) === String(key === 'trace' ? undefined : input[key]),
  );
const binding = { isRight: isCopy, isRefusal: (result) => result === undefined };
const queries = (shape) => ({
  ...binding,
  inputs: () => many(256, search).map(shape),
  faulty: () =>
    spoil(search, [
      ['q', 'x'.repeat(51)],
      ['page', '0'],
      ['page', 'x'],
      ['limit', '1.5'],
      ['sort', 'size'],
      ['inStock', 'maybe'],
    ]).map(shape),
  isRight: (result, input) =>
    isCopy(result, input) && typeof result.page === 'number' && typeof result.inStock === 'boolean',
});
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
  form: {
    ...verdict,
    inputs: () => many(256, form),
    faulty: () =>
      spoil(form, [
        ['firstName', ''],
        ['email', 'a@'],
        ['password', 'short'],
        ['age', 17],
        ['role', 'owner'],
        ['country', undefined],
        ['company', 5],
        ['terms', false],
        ['interests', ['']],
      ]),
  },
  nested: {
    ...verdict,
    inputs: () => many(64, () => order()),
    faulty: () => spoil(order, ORDER_FAULTS),
  },
  large: {
    ...verdict,
    inputs: () => many(4, () => order(1000)),
    faulty: () => spoil(() => order(1000), [...ORDER_FAULTS, ['lines.999.price', -1]]),
  },
  ranges: {
    ...verdict,
    inputs: () => many(4, () => order(1000)),
    faulty: () => spoil(() => order(1000), [...ORDER_FAULTS, ['lines.999.price', 1000.5]]),
  },
  invalid: {
    inputs: () => many(64, faultyOrder),
    faulty: () => many(4, () => order()),
    isRight: (faults) =>
      faults.length === 3 &&
      faults.every(({ message }) => /\w/.test(message)) &&
      [/customer\W+postcode$/, /lines\W+\d\W+quantity$/, /lines\W+1\d\W+sku$/].every((place) =>
        faults.some((fault) => place.test(fault.place)),
      ),
    isRefusal: (faults) => faults.length === 0,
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
  serialize: {
    inputs: () => many(64, () => order()),
    faulty: () => [],
    isRight: (result, input) => isDeepStrictEqual(result, input),
  },
  query: queries((fields) => fields),
  // Express 5 parses a query to an object without a prototype, which V8 keeps as a hash table.
  dictionary: { ...queries((fields) => parse(stringify(fields))), sameAs: 'query' },
  custom: {
    ...binding,
    inputs: () => many(256, booking),
    faulty: () =>
      spoil(booking, [
        ['guest', ''],
        ['code', 'x'],
        ['seats', 3],
        ['seats', '2'],
        ['to', 0],
      ]),
  },
  classes: {
    ...binding,
    inputs: () => many(CLASS_COUNT * 4, (index) => record(index % CLASS_COUNT)),
    faulty: () =>
      spoil(
        () => record(7),
        [
          ['body.id7', 0],
          ['body.name7', ''],
          ['body.count7', '5'],
          ['body.active7', null],
        ],
      ),
    isRight: (result, { body }) => isCopy(result, body),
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
  unions: {
    ...verdict,
    inputs: () => many(64, batch),
    faulty: () =>
      spoil(batch, [
        ['events.0.x', -1],
        ['events.1.page', ''],
        ['events.2.sku', 'x'],
        ['events.29.kind', 'other'],
        ['events.29', null],
      ]),
  },
  lists: {
    ...verdict,
    inputs: () => many(32, catalogue),
    faulty: () =>
      spoil(catalogue, [
        ['sections.4.title', ''],
        ['sections.4.products.5.tags.0', 5],
        ['sections.4.products.5.sizes.0', 100],
        ['sections.0.products', null],
      ]),
  },
  recursive: {
    ...verdict,
    inputs: () => many(16, () => tree()),
    faulty: () =>
      spoil(tree, [
        ['name', ''],
        ['children.2.children.1.children.0.name', 5],
        ['children.0.children', null],
      ]),
  },
  async: { ...call, isAsync: true },
};
