import { start } from './processes.js';
import { lowestDecile, median } from './shared.js';

const ROUND_MILLISECONDS = 15;
const script = new URL('contender.js', import.meta.url);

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

/** Nanoseconds per operation, for each contender that takes part. */
export async function timesOf(workload, labels, rounds) {
  const results = await measure(workload, labels, rounds);
  return new Map(
    Array.from(results, ([label, all]) => [label, lowestDecile(all.map(({ time }) => time))]),
  );
}

/** Bytes per operation. A young generation this large is seldom collected, so its growth shows. */
export async function bytesOf(workload, label) {
  const results = await measure(workload, [label], 5, [
    '--min-semi-space-size=512',
    '--max-semi-space-size=512',
  ]);
  return Math.round(median(results.get(label).map(({ bytes }) => bytes)));
}
