import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { createValidator, Returns } from 'validate-on-call';
import { handle, validate } from 'validate-on-call/express';
import {
  asText,
  CARRIERS,
  cross,
  DECLARATIONS,
  expected,
  observe,
  ROWS,
  SCALARS,
  STREAMS,
} from '../results/cells.js';
import { serve } from './support.js';

const text = JSON.stringify;
const SENDERS = {
  json: { send: (res, value) => res.json(value) },
  send: { send: (res, value) => res.send(value) },
  jsonp: { send: (res, value) => res.jsonp(value) },
  created: { send: (res, value) => res.status(201).json(value) },
  later: { send: (res, value) => setImmediate(() => res.json(value)) },
  format: { send: (res, value) => res.format({ json: () => res.send(value) }) },
  text: { isReached: false, send: (res, value) => res.send(text(value)) },
  bytes: { isReached: false, send: (res, value) => res.send(Buffer.from(text(value) ?? '')) },
  end: { isReached: false, send: (res, value) => res.end(text(value)) },
  piped: {
    isReached: false,
    send: (res, value) => Readable.from(['[', text(value) ?? '', ']']).pipe(res),
  },
  event: {
    isReached: false,
    send: (res, value) => res.type('text/event-stream').end(`id: 1\ndata: ${text(value)}\n\n`),
  },
};

function start(responses, addRoutes) {
  const warnings = [];
  const validator = createValidator({
    strict: true,
    onWarning: ({ message }) => warnings.push(message),
  });
  const http = serve((app) => addRoutes(app, { validator, responses, log() {} }));
  const named = (index) => warnings.filter((each) => new RegExp(`cell${index} `).test(each)).length;
  return { get: (index, id) => asText(http.get(`/cell${index}?id=${id}`)), named, warnings };
}

function serviceOf(name, rules, run) {
  const type = class {};
  type.prototype[name] = run;
  if (rules) Returns(...rules())(type.prototype, name, {});
  return new type();
}

test.each(['keep', 'strip'])(
  'under %s, what a route sends is checked and stripped, or draws a warning',
  async (responses) => {
    const cells = cross(SENDERS, DECLARATIONS, ROWS);
    const { get, named } = start(responses, (app, options) =>
      cells.forEach(([[, { send }], [, { rules, wrap }], [, row]], index) =>
        app.get(
          `/cell${index}`,
          validate({ ...options, ...(rules && { response: rules() }) }),
          (req, res) => void send(res, wrap(row(Number(req.query.id)))),
        ),
      ),
    );
    for (const [index, cell] of cells.entries()) {
      const [title, [[, sender], [, declaration]]] = [cell.map(([name]) => name).join(), cell];
      const seen = await observe(
        (id) => get(index, id),
        () => named(index),
      );
      expect([title, seen]).toEqual([title, expected(declaration, responses, sender.isReached)]);
    }
  },
);

test.each(['keep', 'strip'])('under %s, so is what handle sends', async (responses) => {
  const carriers = { ...CARRIERS, ...STREAMS };
  // A list of streams has no form in JSON.
  delete carriers['observed readable'];
  const cells = cross(carriers, DECLARATIONS, ROWS);
  const { get, named } = start(responses, (app, options) =>
    cells.forEach(([[, carry], [, { rules, wrap }], [, row]], index) => {
      const name = `cell${index}`;
      const service = serviceOf(name, rules, (id) => carry(wrap(row(id))));
      app.get(`/${name}`, handle(service, name, [(req) => Number(req.query.id)], options));
    }),
  );
  for (const [index, cell] of cells.entries()) {
    const title = cell.map(([name]) => name).join();
    const seen = await observe(
      (id) => get(index, id),
      () => named(index),
    );
    expect([title, seen]).toEqual([title, expected(cell[1][1], responses)]);
  }
});

test('a scalar, a file or nothing draws no warning', async () => {
  const others = {
    download: { send: (res) => res.attachment('rows.json').send('{"a":1}') },
    page: { send: (res) => res.send('<script>\n{ go() }</script>') },
    missing: { send: (res) => res.status(404).json({ why: 'gone' }) },
  };
  // To Express 4, a number is a status.
  const cells = cross({ ...SENDERS, ...others }, { ...SCALARS, number: 200 });
  const { get, warnings } = start('strip', (app, options) =>
    cells.forEach(([[, { send }], [, value]], index) =>
      app.get(`/cell${index}`, validate(options), (_, res) => void send(res, value)),
    ),
  );
  for (const index of cells.keys()) expect((await get(index, 1)).status).toBeLessThan(500);
  expect(warnings).toEqual([]);
});
