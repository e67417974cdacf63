// Times every contender on every workload and then the sweep, or only those named as arguments.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { bytesOf, timesOf } from './support/measure.js';
import { printTable } from './support/shared.js';
import { SWEEP_SIZE } from './support/sweep-models.js';
import { buildTypia } from './support/typia-build.js';
import { workloads } from './support/workloads.js';

const OURS = [
  'validate-on-call',
  'validate-on-call validate',
  'validate-on-call interpreted',
  'validate-on-call conventions',
];
const PEERS = ['arktype', 'zod compiled', 'typia', 'ajv', 'zod', 'valibot', 'class-validator'];
const [US] = OURS;
const COLUMNS = [...OURS, ...PEERS, 'by-hand'];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '2' }, rounds: { type: 'string', default: '100' } },
});
const rounds = Number(options.rounds);

const figure = (number) => (number ? Number(number.toPrecision(3)).toLocaleString('en') : '');

function fastestOf(times, labels) {
  const running = labels.filter((label) => times.has(label));
  return running.reduce((one, other) => (times.get(other) < times.get(one) ? other : one));
}

async function compare(names) {
  await buildTypia();
  const timings = [];
  const ratios = [];
  for (const name of names) {
    console.error(`Measuring ${name}`);
    const times = await timesOf(name, COLUMNS, rounds);
    const fastest = fastestOf(times, PEERS);
    const speed = (ours, theirs) => figure(times.get(theirs) / times.get(ours));
    timings.push([name, ...COLUMNS.map((label) => figure(times.get(label)))]);
    ratios.push([
      name,
      fastest,
      speed(US, fastest),
      speed(US, 'class-validator'),
      speed(OURS[2], 'class-validator'),
      await bytesOf(name, US),
    ]);
  }
  console.log('Nanoseconds per operation, lowest decile of the rounds:\n');
  printTable(['workload', ...COLUMNS], timings);
  console.log('Our speed as a multiple of theirs:\n');
  printTable(
    [
      'workload',
      'fastest peer',
      'against it',
      'against class-validator',
      'interpreter against class-validator',
      'bytes we allocate',
    ],
    ratios,
  );
}

async function sweep() {
  const peers = ['arktype', 'zod'];
  const rows = [];
  const speeds = [];
  for (let index = 0; index < SWEEP_SIZE; index++) {
    const name = `sweep:${options.seed}:${index}`;
    console.error(`Measuring ${name}`);
    const times = await timesOf(name, [US, ...peers], Math.ceil(rounds / 2));
    speeds.push(times.get(fastestOf(times, peers)) / times.get(US));
    rows.push([index, ...[...times.values(), speeds.at(-1)].map(figure), await bytesOf(name, US)]);
  }
  console.log(`Generated models of seed ${options.seed}, in nanoseconds:\n`);
  printTable(
    ['model', US, 'arktype', 'zod compiled', 'against the faster', 'bytes we allocate'],
    rows,
  );
  const mean = Math.exp(speeds.reduce((sum, speed) => sum + Math.log(speed), 0) / speeds.length);
  console.log(`Geometric mean ${figure(mean)}, worst ${figure(Math.min(...speeds))}`);
}

const known = [...Object.keys(workloads), 'sweep'];
const names = positionals.length > 0 ? positionals : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no workload ${unknown}. There are ${known.join(', ')}.`);

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
const fixed = names.filter((name) => name !== 'sweep');
if (fixed.length > 0) await compare(fixed);
if (names.includes('sweep')) await sweep();
