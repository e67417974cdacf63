// One contender on one workload, in a process of its own. Each message asks for a timed round.
import { sweepWorkload } from './sweep-models.js';
import { workloads } from './workloads.js';

const [name, contender, variant] = process.argv.slice(2);
const [, seed, index] = /^sweep:(\d+):(\d+)$/.exec(name) ?? [];
const workload = seed ? sweepWorkload(Number(seed), Number(index)) : workloads[name];
const run = seed
  ? (await import(`../contenders/sweep/${contender}.js`)).default(workload.model)
  : (await import(`../contenders/${contender}.js`)).default(variant)[workload.sameAs ?? name]?.();

async function outcome(input) {
  try {
    return await run(input);
  } catch (error) {
    return error;
  }
}

const prepared = (input) => (run.prepare ? run.prepare(input) : input);

async function checkAnswers(inputs, isExpected) {
  for (const input of inputs) {
    const result = await outcome(prepared(input));
    if (!isExpected(result, input)) {
      throw new Error(
        `${contender} is wrong on ${name}: ${result} for ${JSON.stringify(input).slice(0, 300)}`,
      );
    }
  }
}

// Results are counted, so that no call can be optimised away.
let answers = 0;

function lap(inputs) {
  let count = 0;
  for (let index = 0; index < inputs.length; index++) if (run(inputs[index])) count++;
  answers += count;
}

async function asyncLap(inputs) {
  for (let index = 0; index < inputs.length; index++) if (await run(inputs[index])) answers++;
}

/** Nanoseconds and allocated bytes per operation. Bytes mean something only if no GC has run. */
async function round(inputs, laps) {
  answers = 0;
  const heap = process.memoryUsage().heapUsed;
  const start = performance.now();
  if (workload.isAsync) for (let count = 0; count < laps; count++) await asyncLap(inputs);
  else for (let count = 0; count < laps; count++) lap(inputs);
  const time = (performance.now() - start) * 1e6;
  const bytes = process.memoryUsage().heapUsed - heap;
  if (answers !== laps * inputs.length)
    throw new Error(`${contender} changed its answers on ${name}.`);
  return { time: time / answers, bytes: bytes / answers };
}

if (run === undefined) process.send(null);
else {
  const inputs = workload.inputs().map(prepared);
  await checkAnswers(workload.inputs(), workload.isRight);
  await checkAnswers(workload.faulty(), workload.isRefusal);
  let time = Infinity;
  const lapsFor = (milliseconds) =>
    Math.max(1, Math.round((milliseconds * 1e6) / time / inputs.length));
  for (const end = performance.now() + 600; performance.now() < end;)
    ({ time } = await round(inputs, lapsFor(10)));
  process.on('message', async (milliseconds) =>
    process.send(await round(inputs, lapsFor(milliseconds))),
  );
  process.send('ready');
}
