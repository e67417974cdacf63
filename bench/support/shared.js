export const SKU = /^[A-Z]{3}-\d{4}$/;
export const POSTCODE = /^\d{5}$/;
export const ROLES = ['admin', 'editor', 'viewer'];
export const COUNTRIES = ['DE', 'FR', 'GB', 'IT', 'NL', 'US'];
export const SORTS = ['name', 'price', 'newest'];
export const CLASS_COUNT = 64;

/** The two rules that each library gets as callbacks. */
export const isEven = (number) => number % 2 === 0;
export const isInOrder = ({ from, to }) => from < to;

export const manyClasses = (make) => Array.from({ length: CLASS_COUNT }, (_, index) => make(index));

/** Binds each input by the function for its class. */
export const inTurn = (binders) => (input) => binders[input.type](input.body);

/** Applies property decorators without a compiler. */
export function declare(type, members) {
  for (const [name, rules] of Object.entries(members)) {
    for (const rule of rules.toReversed()) rule(type.prototype, name);
  }
}

/** The two call workloads for a library that has predicates but no interception. */
export function guardedCalls(isSku, isQuantity, isNote, isWeight) {
  class Shop {
    weigh(sku, quantity, note) {
      if (!isSku(sku) || !isQuantity(quantity) || !isNote(note)) throw new Error('bad argument');
      const weight = quantity * note.length;
      if (!isWeight(weight)) throw new Error('bad result');
      return weight;
    }

    async weighLater(sku, quantity, note) {
      if (!isSku(sku) || !isQuantity(quantity) || !isNote(note)) throw new Error('bad argument');
      const weight = await weighLater(quantity, note);
      if (!isWeight(weight)) throw new Error('bad result');
      return weight;
    }
  }
  return callsOn(() => new Shop());
}

async function weighLater(quantity, note) {
  return quantity * note.length;
}

export function callsOn(makeShop) {
  return {
    call() {
      const shop = makeShop();
      return (input) => shop.weigh(input.sku, input.quantity, input.note);
    },
    async() {
      const shop = makeShop();
      return (input) => shop.weighLater(input.sku, input.quantity, input.note);
    },
  };
}

/** The workloads that only ask for a verdict, given a way to make a predicate from a schema. */
export function verdicts(predicate, schemas) {
  const workload = (name) => schemas[name] && (() => predicate(schemas[name]));
  return {
    flat: workload('person'),
    form: workload('form'),
    nested: workload('order'),
    large: workload('order'),
    ranges: workload('boundedOrder'),
    formats: workload('account'),
    groups: workload('submission'),
    unions: workload('batch'),
    recursive: workload('tree'),
    lists: workload('catalogue'),
  };
}

export function median(numbers) {
  return numbers.toSorted((one, other) => one - other)[numbers.length >> 1];
}

/** A busy neighbour only ever adds time, so the quick rounds are the truest. */
export function lowestDecile(numbers) {
  return numbers.toSorted((one, other) => one - other)[Math.floor(numbers.length / 10)];
}

export function printTable(header, rows) {
  for (const cells of [header, header.map(() => '---'), ...rows])
    console.log(`| ${cells.join(' | ')} |`);
  console.log();
}
