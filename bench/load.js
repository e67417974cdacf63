// Sends 100,000 good, bad and oversized requests to each demo server. It fails on a wrong answer
// or a growing heap.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { startDemo } from '../test/support/demo.js';

const REQUESTS = 100_000;
const WARM_UP = 20_000;
const CONNECTIONS = 16;
const TOLERATED_GROWTH = 3 * 2 ** 20;

const booking = (index) => ({
  title: `Meeting ${index}`,
  contact: `team${index}@example.com`,
  room: 'attic',
  start: '2099-05-01T09:00:00Z',
});
const post = (body, type = 'application/json') => ({
  method: 'POST',
  path: '/bookings',
  type,
  body: typeof body === 'string' ? body : JSON.stringify(body),
});
const get = (path) => ({ method: 'GET', path });

/** Each gives a request, the status that it must get, and the pointers that the answer must list. */
const KINDS = [
  (index) => [post(booking(index)), 201],
  (index) => [post({ ...booking(index), [`stray${index}`]: { deep: [index] } }), 201],
  (index) => [
    post(
      String(new URLSearchParams({ ...booking(index), seats: ' 4 ' })),
      'application/x-www-form-urlencoded',
    ),
    201,
  ],
  (index) => [{ ...post({ seats: 1 + (index % 12) }), method: 'PATCH', path: '/bookings/1' }, 200],
  () => [get('/bookings?from=2019-01-01&to=2021-01-01T00:00:00+01:00'), 200],
  (index) => [post({ ...booking(index), id: index, seats: 13 + index }), 400, ['#/id', '#/seats']],
  (index) => [
    post({ ...booking(index), title: [index], start: '2099-02-30' }),
    400,
    ['#/title', '#/start'],
  ],
  (index) => [post([booking(index)]), 400, ['#']],
  (index) => [post(`hello ${index}`, 'text/plain'), 400, ['#']],
  (index) => [post(`{"title": ${index}`), 400],
  (index) => [get(`/bookings?from=${index}&to=2021-01-01&to=2022-01-01`), 400, ['#/from', '#/to']],
  () => [get('/bookings?from=2021-01-01&to=2019-01-01'), 400, ['#']],
  (index) => [post({ ...booking(index), contact: `${'a.'.repeat(40_000)}@` }), 400, ['#/contact']],
  (index) => [
    post(
      JSON.stringify(booking(index)).replace(
        '{',
        `{"seats":${'['.repeat(5000)}${']'.repeat(5000)},`,
      ),
    ),
    400,
    ['#/seats'],
  ],
  (index) => [post({ ...booking(index), title: 'x'.repeat(150_000) }), 413],
];

const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });

async function exchange(url, index) {
  const [{ method, path, type = 'text/plain', body }, status, pointers] =
    KINDS[index % KINDS.length](index);
  const headers = {
    'content-type': type,
    'accept-language': ['de', 'fr-CA', `x-${index}`][index % 7] ?? 'en',
  };
  const [response] = await once(
    request(url + path, { method, headers, agent, timeout: 30_000 }).end(body),
    'response',
  );
  const text = Buffer.concat(await response.toArray()).toString();
  const about = `${method} ${url}${path}, kind ${index % KINDS.length}: ${text.slice(0, 500)}`;
  assert.equal(response.statusCode, status, about);
  if (pointers)
    assert.deepEqual(
      JSON.parse(text).errors.map(({ pointer }) => pointer),
      pointers,
      about,
    );
}

async function send(url, from, to) {
  let next = from;
  await Promise.all(
    Array.from({ length: CONNECTIONS }, async () => {
      while (next < to) await exchange(url, next++);
    }),
  );
}

const demo = await startDemo({
  flags: ['--expose-gc', '--import', new URL('support/report-heap.js', import.meta.url).href],
});
const deadline = setTimeout(demo.stop, 900_000);
const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(1)} MB`;
async function heap() {
  demo.child.send('heap');
  return (await once(demo.child, 'message'))[0];
}

try {
  for (const name of ['express', 'nest']) {
    await send(demo[name], 0, WARM_UP);
    const before = await heap();
    await send(demo[name], WARM_UP, REQUESTS);
    const after = await heap();
    console.log(
      `${name}: ${REQUESTS} right answers; heap ${megabytes(before)} after ${WARM_UP}, ${megabytes(after)} at the end`,
    );
    assert.ok(after - before < TOLERATED_GROWTH, 'The heap has grown.');
  }
} finally {
  clearTimeout(deadline);
  agent.destroy();
  demo.stop();
}
