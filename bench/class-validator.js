// Binds and checks the 20-line order, written for class-validator, by that library and by us.
import { cpus } from 'node:os';
import { timesOf } from './support/measure.js';
import { printTable } from './support/shared.js';

const ROUNDS = 100;
const ROWS = [
  ['alone', 'class-validator', 'their-classes'],
  ['beside 1,500 other classes', 'class-validator crowded', 'their-classes crowded'],
];

const times = await timesOf(
  'bind',
  ROWS.flatMap(([, ...labels]) => labels),
  ROUNDS,
);
const figure = (number) => Number(number.toPrecision(3)).toLocaleString('en');
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
printTable(
  ['the order', 'plainToInstance and validateSync, ns', 'classValidator(), ns', 'times as fast'],
  ROWS.map(([name, ...labels]) => {
    const [theirs, ours] = labels.map((label) => times.get(label));
    return [name, ...[theirs, ours, theirs / ours].map(figure)];
  }),
);
