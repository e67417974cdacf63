// Requests a second over loopback, with and without validation. It takes about two minutes,
// and three times that with --peers, which adds each framework's usual validator.
import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { faultyOrder, order } from './support/inputs.js';
import { start } from './support/processes.js';
import { median, printTable } from './support/shared.js';

const ROUNDS = 24;
const REQUESTS = 1000;
const WARM_UP = 12_000;
// Two processes of one server can differ by a few percent, so each is started afresh.
const STARTS = 3;
const peer = (name) => (process.argv.includes('--peers') ? [name] : []);
const FRAMEWORKS = {
  Express: ['none', 'validate-on-call', ...peer('express-validator')],
  Nest: ['none', 'validate-on-call', 'classValidator', ...peer('ValidationPipe')],
};
const request = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(order()),
};

/** Timed from the first answer to the last, which leaves out connecting. */
async function rate(url, amount) {
  let first, last;
  const run = autocannon({ ...request, url, amount, connections: 10, sampleInt: 10, bailout: 1 });
  run.on('response', () => {
    last = performance.now();
    first ??= last;
  });
  assert.equal((await run)['2xx'], amount);
  return ((amount - 1) * 1000) / (last - first);
}

async function measure(framework, names, rates) {
  const servers = [];
  try {
    for (const name of names) {
      const server = {
        name,
        ...start(new URL('support/http-server.js', import.meta.url), [framework, name]),
      };
      servers.push(server);
      server.url = `http://127.0.0.1:${await server.ask()}`;
      const refusal = await fetch(server.url, { ...request, body: JSON.stringify(faultyOrder()) });
      assert.equal(refusal.status, name === 'none' ? 201 : 400);
      await rate(server.url, WARM_UP);
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (const { name, url } of round % 2 ? servers.toReversed() : servers)
        rates[name].push(await rate(url, REQUESTS));
    }
  } finally {
    for (const { stop } of servers) stop();
  }
}

const rows = [];
for (const [framework, names] of Object.entries(FRAMEWORKS)) {
  const rates = Object.fromEntries(names.map((name) => [name, []]));
  for (let count = 0; count < STARTS; count++) await measure(framework, names, rates);
  for (const name of names) {
    const kept = median(rates[name].map((each, round) => each / rates.none[round]));
    rows.push([
      framework,
      name,
      Math.round(median(rates[name])).toLocaleString('en'),
      `${(kept * 100).toFixed(1)}%`,
    ]);
  }
}
printTable(['framework', 'validation', 'requests a second', 'kept'], rows);
