import { expect, test } from '@jest/globals';
import express from 'express';
import mongoose from 'mongoose';
import { createValidator, Email, NotBlank, Returns, Valid } from 'validate-on-call';
import { handle, validate } from 'validate-on-call/express';
import { ROWS, Shown } from '../results/cells.js';
import { serve } from './support.js';

const shown = { id: 1, email: 'a@b.org' };
const strip = { response: Shown, responses: 'strip', log() {} };

test('the 500 for a bad result drops what the route has said of the good one', async () => {
  const http = serve((app) =>
    app.get('/', validate(strip), (req, res) => {
      res.set({
        'Cache-Control': req.query.caching,
        ETag: '"v1"',
        Expires: 'Thu, 01 Jan 2099 00:00:00 GMT',
      });
      res.set({
        'Last-Modified': 'Thu, 01 Jan 2015 00:00:00 GMT',
        'Content-Encoding': 'gzip',
        'X-Trace': 'kept',
      });
      res.location('/rows/1').attachment('row.csv').json(ROWS.plain(-1));
    }),
  );
  const { headers } = await http.get('/').query({ caching: 'public, max-age=600' }).expect(500);
  const stale = [
    'cache-control',
    'expires',
    'last-modified',
    'content-encoding',
    'location',
    'content-disposition',
  ];
  expect(stale.filter((name) => name in headers)).toEqual([]);
  expect(headers.etag).not.toBe('"v1"');
  expect([headers['x-trace'], headers['content-type']]).toEqual([
    'kept',
    'application/problem+json; charset=utf-8',
  ]);
  await http.get('/?caching=no-store').expect(500).expect('Cache-Control', 'no-store');
});

test.each([204, 205])('status %d has no body to check', async (status) => {
  await serve((app) => app.get('/', validate(strip), (_, res) => res.status(status).json()))
    .get('/')
    .expect(status);
});

('sendfile' in express.response ? test : test.skip)(
  'Express 4 may give a status beside the body',
  async () => {
    const http = serve((app) => {
      app.get('/first', validate(strip), (_, res) => res.json(201, ROWS.plain(1)));
      app.get('/last', validate(strip), (_, res) => res.json(ROWS.plain(1), 201));
    });
    for (const path of ['/first', '/last']) await http.get(path).expect(201, shown);
  },
);

test('a strip for all routes names only those that declare nothing', async () => {
  class Rows {
    @Returns(Valid(() => Shown)) show() {
      return ROWS.plain(1);
    }
  }
  const warnings = [];
  const validator = createValidator({ onWarning: ({ message }) => warnings.push(message) });
  const options = { validator, responses: 'strip' };
  const send = (_, res) => res.json(ROWS.plain(1));
  const http = serve((app) => {
    app.use(validate(options));
    app.get('/after', validate({ ...options, response: Shown }), send);
    app.get('/before', validate({ ...options, response: Shown }), validate(options), send);
    app.get('/handled', handle(new Rows(), 'show', [], options));
    app.use('/v1', express.Router().get('/rows/:id', send));
  });
  for (const path of ['/after', '/before', '/handled']) await http.get(path).expect(200, shown);
  for (const id of [1, 2]) await http.get(`/v1/rows/${id}`).expect(200);
  expect(warnings).toEqual([
    expect.stringMatching(/^GET \/v1\/rows\/:id has sent an object whole/),
  ]);
});

test("a Mongoose document hides what its schema's toJSON does, and keeps its id", async () => {
  const transform = (_, { password, ...rest }) => rest;
  const schema = new mongoose.Schema(
    { email: String, password: String, age: Number },
    { toJSON: { transform } },
  );
  const document = new (new mongoose.Mongoose().model('User', schema))({
    email: 'a@b.org',
    password: 'x',
    age: 3,
  });
  class User {
    @NotBlank() id: string;
    @Email() email: string;
    @NotBlank() password: string;
  }
  await serve((app) =>
    app.get('/', validate({ ...strip, response: User }), (_, res) => res.json(document)),
  )
    .get('/')
    .expect(200, { id: document.id, email: 'a@b.org' });
});
