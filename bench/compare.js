// Times every contender on every workload, or on those named as arguments.
import { cpus } from 'node:os';
import { start } from './support/processes.js';
import { lowestDecile, median, printTable } from './support/shared.js';
import { workloads } from './support/workloads.js';

const ROUNDS = 100;
const ROUND_MILLISECONDS = 15;
const OURS = ['validate-on-call', 'validate-on-call validate', 'validate-on-call interpreted'];
const PEERS = ['arktype', 'zod compiled', 'zod', 'ajv', 'valibot', 'by-hand', 'class-validator'];
const script = new URL('support/contender.js', import.meta.url);

async function measure(workload, labels, rounds, execArgv = []) {
  const entrants = [];
  try {
    for (const label of labels) {
      const entrant = {
        label,
        results: [],
        ...start(script, [workload, ...label.split(' ')], { execArgv }),
      };
      entrants.push(entrant);
      entrant.takesPart = (await entrant.ask()) !== null;
    }
    const running = entrants.filter(({ takesPart }) => takesPart);
    for (let round = 0; round < rounds; round++) {
      for (const { ask, results } of round % 2 ? running.toReversed() : running)
        results.push(await ask(ROUND_MILLISECONDS));
    }
    return new Map(running.map(({ label, results }) => [label, results]));
  } finally {
    for (const { stop } of entrants) stop();
  }
}

const figure = (number) =>
  number === undefined ? '' : Number(number.toPrecision(3)).toLocaleString('en');

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(workloads);
const unknown = names.find((name) => !(name in workloads));
if (unknown)
  throw new Error(
    `There is no workload ${unknown}. There are ${Object.keys(workloads).join(', ')}.`,
  );

const timings = [];
const ratios = [];
for (const name of names) {
  console.error(`Measuring ${name}`);
  const results = await measure(name, [...OURS, ...PEERS], ROUNDS);
  const time = (label) =>
    results.get(label) && lowestDecile(results.get(label).map((result) => result.time));
  const [fastest] = PEERS.filter(time).sort((one, other) => time(one) - time(other));
  const speed = (ours, theirs) => figure(time(theirs) && time(theirs) / time(ours));
  // A young generation this large is not collected during most rounds, so its growth shows.
  const roomy = await measure(name, [OURS[0]], 5, [
    '--min-semi-space-size=512',
    '--max-semi-space-size=512',
  ]);
  const bytes = median(roomy.get(OURS[0]).map((result) => result.bytes));
  timings.push([name, ...[...OURS, ...PEERS].map((label) => figure(time(label)))]);
  ratios.push([
    name,
    fastest,
    speed(OURS[0], fastest),
    speed(OURS[0], 'class-validator'),
    speed(OURS[2], 'class-validator'),
    Math.round(bytes),
  ]);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
console.log('Nanoseconds per operation, lowest decile of the rounds:\n');
printTable(['workload', ...OURS, ...PEERS], timings);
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
