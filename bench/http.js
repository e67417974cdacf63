// Requests a second over loopback, with and without validation. It takes about five minutes.
import assert from 'node:assert/strict';
import autocannon from 'autocannon';
import { faultyOrder, order } from './support/inputs.js';
import { start } from './support/processes.js';
import { median, printTable } from './support/shared.js';

const ROUNDS = 15;
const SECONDS = 1;
// Two processes of one server can differ by a few percent, so each is started afresh.
const STARTS = 2;
const FRAMEWORKS = {
  Express: ['none', 'validate-on-call', 'express-validator'],
  Nest: ['none', 'validate-on-call', 'ValidationPipe'],
};
const request = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(order()),
};

async function rate(url, duration) {
  const result = await autocannon({ ...request, url, duration, connections: 10 });
  assert.equal(result.non2xx + result.errors, 0);
  return result['2xx'] / result.duration;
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
      await rate(server.url, 4);
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (const { name, url } of round % 2 ? servers.toReversed() : servers)
        rates[name].push(await rate(url, SECONDS));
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
