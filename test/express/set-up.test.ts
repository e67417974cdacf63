import { once } from 'node:events';
import { connect, createServer } from 'node:http2';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { afterEach, expect, jest, test } from '@jest/globals';
import express from 'express';
import { createRequest, createResponse } from 'node-mocks-http';
import {
  configure,
  createValidator,
  Each,
  IfPresent,
  Min,
  NotBlank,
  NotNull,
  Nullable,
  Required,
  Tuple,
  Type,
  Valid,
  Values,
} from 'validate-on-call';
import { handle, validate } from 'validate-on-call/express';
import { recorder, serve } from './support.js';

afterEach(() => jest.restoreAllMocks());

function listening(options) {
  const warnings = [];
  const onWarning = ({ code, message }) => warnings.push(`${code} ${message}`);
  return { warnings, options: { ...options, onWarning } };
}

// These two come first, since nothing has called `configure` yet.
test('without configure, the warnings of a route are printed', async () => {
  const printed = jest.spyOn(console, 'warn').mockImplementation(() => {});
  validate({ body: { first: [NotNull()] } });
  await setTimeout(5);
  expect(printed.mock.calls).toEqual([[expect.stringContaining('body.first has no known type')]]);
});

test('configure verifies the routes that were defined before it, and gets their warnings', async () => {
  const printed = jest.spyOn(console, 'warn').mockImplementation(() => {});
  class Notes {
    find(@Min(1) @Type(Number) page) {}
  }
  const http = serve((app) => {
    app.post('/faulty', validate({ body: { note: [NotNull()] }, log() {} }), recorder());
    app.get('/notes', handle(new Notes(), 'find', ['query.page']));
    app.post('/good', validate({ body: { note: [NotBlank()] } }), recorder());
  });
  const { warnings, options } = listening({ strict: true });
  configure(options);
  expect(warnings).toEqual([
    expect.stringMatching(/^FAULTY_ROUTE .*body.first has no known type/),
    expect.stringMatching(/^FAULTY_ROUTE .*body.note has no known type/),
    expect.stringMatching(/^OPEN_PRESENCE Notes.find\(page\)/),
  ]);
  await http.post('/good').send({ note: 'a' }).expect(200);
  await http.post('/faulty').send({ note: 'a' }).expect(500);
  await setTimeout(5);
  expect([printed.mock.calls, warnings.length]).toEqual([[], 3]);
  configure();
});

test('strict names the items that may be null, at any depth of a JSON body', () => {
  class Line {
    @NotNull() @Each(Each(NotBlank())) grid: string[][];
    @NotNull() @Values(Type(Number)) counts: object;
    @NotNull() @Tuple([Type(Number)], [Type(Number), NotNull()]) pair: number[];
    @Required() @Each(Type(String)) covered: string[];
    @IfPresent() @Each(Type(String), Nullable()) meant: string[];
  }
  const { warnings, options } = listening({ strict: true });
  validate({
    validator: createValidator(options),
    body: [Each(Valid(() => Line))],
    query: { ids: [IfPresent(), Each(Type(Number))] },
  });
  expect(warnings.map((each) => each.split(' does not say')[0])).toEqual(
    ['Route.validate(body)[]', 'Line.grid[]', 'Line.counts[]', 'Line.pair[0]'].map(
      (label) => `OPEN_PRESENCE ${label}`,
    ),
  );
});

test('a path key that the route does not have is named, and an optional or inherited one is not', async () => {
  const { warnings, options } = listening();
  const validator = createValidator(options);
  const on = (...keys) =>
    validate({ validator, params: Object.fromEntries(keys.map((key) => [key, [Type(String)]])) });
  class Notes {
    find(@Type(String) id) {}
  }
  const optional = 'sendfile' in express.response ? '/optional/:id?' : '/optional{/:id}';
  const http = serve((app) => {
    app.get('/typo/:slug', on('slgu'), recorder());
    app.get('/handled/:id', handle(new Notes(), 'find', ['params.key'], { validator }));
    app.use('/used/:slug', on('slgu'), recorder());
    app.use('/lost/:user', express.Router().get('/:id', on('user', 'id'), recorder()));
    app.use(
      '/merged/:user',
      express.Router({ mergeParams: true }).get('/:id', on('user', 'id'), recorder()),
    );
    app.get(optional, on('id'), recorder());
  });
  for (const path of [
    '/merged/a/1',
    '/optional',
    '/typo/a',
    '/typo/b',
    '/handled/1',
    '/used/a',
    '/lost/a/1',
  ])
    expect((await http.get(path)).ok).toBe(true);
  expect(warnings.map((each) => each.split(',')[0])).toEqual([
    'UNKNOWN_PATH_KEY GET /typo/:slug reads the path parameter slgu',
    'UNKNOWN_PATH_KEY GET /handled/:id reads the path parameter key',
    'UNKNOWN_PATH_KEY A middleware reads the path parameter slgu',
    'UNKNOWN_PATH_KEY GET /lost/a/:id reads the path parameter user',
  ]);
});

test.each([
  [{}, 200],
  [{ note: '' }, 400],
])('a request from node-mocks-http with the body %j gets %d', (body, status) => {
  const [res, next] = [createResponse(), jest.fn()];
  validate({ body: { note: [IfPresent(), NotBlank()] } })(
    createRequest({ method: 'POST', body }),
    res,
    next,
  );
  expect([res.statusCode, next.mock.calls]).toEqual([status, status === 200 ? [[]] : []]);
});

test('over HTTP/2, a body that the parser has skipped for lack of a length is refused', async () => {
  // Express's own app takes only HTTP/1 requests, so a router serves, as under the bridges to HTTP/2.
  const router = express.Router();
  router.post(
    '/',
    express.json(),
    validate({ body: [IfPresent(), Values(Min(1), Type(Number))] }),
    (req, res) => res.end(JSON.stringify({ body: req.body })),
  );
  const server = createServer((req, res) => {
    const { status, set, send, get, vary } = express.response;
    router(req, Object.assign(res, { status, set, send, get, vary, req, app: express() }), () =>
      res.end(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = connect(`http://127.0.0.1:${server.address().port}`);
  const post = async (headers, body) =>
    JSON.parse(await text(session.request({ ':method': 'POST', ...headers }).end(body)));
  const json = { 'content-type': 'application/json' };
  try {
    expect(await post(json, '{"a":1}')).toMatchObject({
      status: 400,
      detail: expect.stringContaining('Content-Length'),
    });
    expect(await post({ ...json, 'content-length': 7 }, '{"a":1}')).toEqual({ body: { a: 1 } });
    expect(await post({}, '{"a":1}')).toMatchObject({ status: 400 });
    expect(await post({})).toEqual({});
  } finally {
    session.destroy();
    server.close();
  }
});
