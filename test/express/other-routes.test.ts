import 'reflect-metadata';
import { describe, expect, test } from '@jest/globals';
import express from 'express';
import { IfPresent, Min, NotBlank, NotNull, Type, Valid } from 'validate-on-call';
import { handle, validate, validated } from 'validate-on-call/express';
import { errorsOf, recorder, serve } from './support.js';

class Paging {
  @Min(1) page: number = 1;
}
class Line {
  @NotBlank() sku: string;
  @NotNull() @Min(1) n: number;
}

const line = { sku: 'a', n: 1 };
const sent = { query: { page: '2', extra: 'x' }, body: { ...line, admin: true } };
const bound = { query: { page: 2 }, body: line };
const checks = () => validate({ query: Paging, body: Line });
const echo = (req, res) => res.json({ query: req.query, body: req.body });
const passOn = (signal) => (req, res, next) => next(signal);
const post = (addRoutes) => serve(addRoutes).post('/x').query(sent.query).send(sent.body);

describe('a route that follows gets the request as it came', () => {
  const first = () => validate({ query: Paging, body: Line, response: Line });
  const recover = (error, req, res, next) => next('route');

  test.each([
    ["next('route')", (app) => app.post('/x', first(), passOn('route'), echo)],
    ['next() from the last handler', (app) => app.post('/x', first(), passOn(), passOn())],
    ["next('router')", (app) => app.use(express.Router().post('/x', first(), passOn('router')))],
    ['the end of a router', (app) => app.use(express.Router().post('/x', first(), passOn()))],
    ['two validate', (app) => app.post('/x', first(), passOn(), checks(), passOn('route'))],
    ['an error handler', (app) => app.post('/x', first(), passOn(new Error()), recover)],
    ['a route of several methods', (app) => app.route('/x').post(first(), passOn()).get(echo)],
    [
      'a late next',
      (app) => app.post('/x', first(), (req, res, next) => setImmediate(next, 'route')),
    ],
  ])('after %s', async (_, addFirst) => {
    const client = serve((app) => {
      addFirst(app);
      app.post('/x', (req, res) => {
        expect(() => validated(req)).toThrow(/not passed validate/);
        echo(req, res);
      });
    });
    for (let count = 0; count < 2; count++)
      await client.post('/x').query(sent.query).send(sent.body).expect(200, sent);
  });

  test('but for what middleware before both routes has bound', async () => {
    await post((app) =>
      app
        .use(validate({ query: Paging }))
        .post('/x', validate({ query: { extra: [NotBlank()] }, body: Line }), passOn('route'))
        .post('/x', echo),
    ).expect(200, { query: bound.query, body: sent.body });
  });
});

test.each([
  ['it was mounted with use', (app) => app.use(checks()).post('/x', echo)],
  ['that follows a route', (app) => app.post('/x', passOn()).use(checks()).post('/x', echo)],
  ['it ends its route', (app) => app.post('/x', passOn(), checks()).post('/x', echo)],
  [
    'its route holds a router',
    (app) => app.post('/x', checks(), express.Router().post('/x', echo)),
  ],
  ['middleware finishes the route', (app) => app.post('/x', checks(), passOn()).use(echo)],
  [
    'an error is handled',
    (app) =>
      app.post('/x', checks(), passOn(new Error())).use((error, req, res, next) => echo(req, res)),
  ],
])('the bound values stay where %s', async (_, addRoutes) => {
  await post(addRoutes).expect(200, bound);
});

test('other middleware cannot lose the bound parts, and does not see them in res.locals', async () => {
  const reset = (req, res, next) => {
    expect(Reflect.ownKeys(res.locals)).toEqual([]);
    res.locals = { title: 'x' };
    next();
  };
  const second = validate({ query: { extra: [NotBlank()] } });
  await post((app) =>
    app.post('/x', checks(), reset, second, (req, res) => res.json(validated(req))),
  ).expect(200, { query: { extra: 'x' }, body: line });
});

test('an instance that middleware has made from the body is still input', async () => {
  const convert = (req, res, next) => next(void (req.body = Object.assign(new Line(), req.body)));
  await post((app) => app.post('/x', convert, checks(), echo)).expect(200, bound);
});

test('under handle, a key is unknown only if no parameter declares it', async () => {
  class Lists {
    list(@Type(String) extra, @Valid() paging: Paging) {
      return [extra, paging];
    }
  }
  const list = handle(new Lists(), 'list', ['query.extra', 'query'], { unknownKeys: 'reject' });
  const client = serve((app) => app.get('/', list));
  await client.get('/?extra=a&page=2').expect(200, ['a', { page: 2 }]);
  expect(errorsOf(await client.get('/?extra=a&other=1'))).toEqual(['query #/other UnknownKey']);
});

describe.each([false, true])(
  'with extended: %s, a body that was not read as it was meant',
  (extended) => {
    const handler = recorder();
    const form = 'application/x-www-form-urlencoded';
    const client = serve(
      (app) => {
        app.post('/whole', validate({ body: Line }), handler);
        app.post('/partial', validate({ body: Line, partial: true }), handler);
        app.post('/optional', validate({ body: [IfPresent(), Valid(() => Line)] }), handler);
      },
      { extended },
    );

    test.each([
      ['application/merge-patch+json', '{"n":1}'],
      ['text/plain', '{"n":1}'],
      [form, '{"n":1}'],
      [form, ' {\n  "sku": "a=b&c", "list": [1] }'],
      [form, '{}'],
    ])('is refused as %s, which is named', async (type, text) => {
      for (const path of ['/whole', '/partial', '/optional']) {
        const { body } = await client.post(path).type(type).send(text).expect(400);
        expect(body.detail).toContain(type);
        expect(JSON.stringify(body)).not.toMatch(/must not be/);
      }
    });

    test('is told from a form, from no body, and from bytes that the route reads itself', async () => {
      await client.post('/partial').type('form').send('n=1').expect(200);
      await client.post('/optional').expect(200);
      await client.post('/optional').type('image/png').send(Buffer.from('x')).expect(200);
    });
  },
);
