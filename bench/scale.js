// How cost grows with the input, with other classes and with calls.
// Run with --expose-gc and a young generation large enough to hold one round's garbage.
import assert from 'node:assert/strict';
import { createValidator, Default, NotNull } from 'validate-on-call';
import { order, parsed } from './support/inputs.js';
import { Create, Order } from './support/model.js';
import { lowestDecile, median, printTable } from './support/shared.js';

const validator = createValidator();
const operations = {
  validate: validator.compile(Order),
  bind: (input) => validator.bind(Order, input).violations,
};

// Without a live instance, a collection would drop the shapes that V8 has optimised for.
globalThis.sample = validator.bind(Order, parsed(order())).value;

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Nanoseconds and bytes per line. Each round covers 100,000 distinct lines, whatever the size. */
function perLine(sizes) {
  const series = sizes.map((size) => {
    const inputs = parsed(Array.from({ length: 100_000 / size }, () => order(size)));
    return Object.values(operations).map((operation) => ({
      inputs,
      operation,
      times: [],
      bytes: [],
    }));
  });
  for (let round = 0; round < 60; round++) {
    for (const { inputs, operation, times, bytes } of series.flat()) {
      const before = heap();
      const start = performance.now();
      for (const input of inputs) assert.equal(operation(input).length, 0);
      times.push((performance.now() - start) * 1e6);
      bytes.push(process.memoryUsage().heapUsed - before);
    }
  }
  return series.map((row, index) => [
    sizes[index].toLocaleString('en'),
    ...row
      .flatMap(({ times, bytes }) => [lowestDecile(times), median(bytes)])
      .map((total) => (total / 100_000).toFixed(1)),
  ]);
}

const rows = perLine([1000, 10_000, 100_000]);
globalThis.others = Array.from({ length: 1000 }, (_, index) => {
  class Other {}
  NotNull()(Other.prototype, `field${index}`);
  assert.equal(validator.validate(new Other()).length, 1);
  return Other;
});
rows.push(perLine([1000])[0].with(0, '1,000, beside 1,000 other classes'));
printTable(
  ['lines', 'validate, ns a line', 'bytes a line', 'bind, ns a line', 'bytes a line'],
  rows,
);

const small = parsed(order(2));
function callWithFreshOptions(count) {
  for (let index = 0; index < count; index++) {
    const options = {
      as: Order,
      groups: [Default, Create],
      context: { index },
      locale: `x-${index}`,
    };
    assert.equal(validator.validate(index % 100 ? small : {}, options).length, index % 100 ? 0 : 3);
  }
}
callWithFreshOptions(100_000);
const before = heap();
callWithFreshOptions(1_000_000);
console.log(
  `Heap growth over a million calls with fresh options: ${Math.round((heap() - before) / 1024)} KB\n`,
);
