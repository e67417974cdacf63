import 'reflect-metadata';
import { beforeEach, describe, expect, test } from '@jest/globals';
import cookieParser from 'cookie-parser';
import multer from 'multer';
import {
  configure,
  createValidator,
  Default,
  defineConstraint,
  Each,
  group,
  Min,
  NotBlank,
  NotEmpty,
  NotNull,
  Null,
  ParameterScriptAssert,
  Range,
  Size,
  Type,
  Valid,
  Values,
} from 'validate-on-call';
import { validate, validated } from 'validate-on-call/express';
import { de, fr } from 'validate-on-call/locales';
import { errorsOf, recorder, serve } from './support.js';
import { bound } from '../support/fixtures.js';

const Create = group('Create', { extends: [Default] });

class Line {
  @NotBlank() sku!: string;
  @NotNull() @Range({ min: 1, max: 99 }) quantity!: number;
}
class Order {
  @Null({ groups: [Create] }) id?: string;
  @NotEmpty() @Each(NotNull(), Valid(() => Line)) lines!: Line[];
}
class Paging {
  @Min(1) page: number = 1;
}
class ById {
  @Min(1) id!: number;
}
const order = { lines: [{ sku: 'pen', quantity: 2 }] };

let handler;
beforeEach(() => {
  configure({ onWarning() {} });
  handler = recorder();
});

describe('validate', () => {
  const orders = (options = {}) =>
    serve((app) =>
      app.post(
        '/shops/:id',
        validate({ params: ById, query: Paging, body: Order, ...options }),
        handler,
      ),
    );

  test('hands a good request on as typed instances', async () => {
    await orders().post('/shops/5?page=2&junk=1').send(order).expect(200);
    expect(handler.last).toStrictEqual({
      params: Object.assign(new ById(), { id: 5 }),
      query: Object.assign(new Paging(), { page: 2 }),
      body: bound(Order, { lines: [Object.assign(new Line(), order.lines[0])] }),
    });
  });

  test('answers a bad request with a problem document', async () => {
    const response = await orders()
      .post('/shops/5')
      .send({ lines: [order.lines[0], { sku: 'ink', quantity: 4242 }] });
    expect(response.headers['content-type']).toMatch(/^application\/problem\+json/);
    expect(response.body).toEqual({
      type: 'about:blank',
      title: 'Bad Request',
      status: 400,
      detail: 'The request has 1 violation.',
      errors: [
        {
          in: 'body',
          pointer: '#/lines/1/quantity',
          constraint: 'Range',
          attributes: { min: 1, max: 99 },
          detail: 'must be between 1 and 99',
        },
      ],
    });
  });

  test('lists the violations of every part in one answer, and does not run the handler', async () => {
    const response = await orders({ groups: [Create] })
      .post('/shops/0?page=x')
      .send({ id: 'mine', lines: [] });
    expect(errorsOf(response)).toEqual([
      'path #/id Min',
      'query #/page Type',
      'body #/id Null',
      'body #/lines NotEmpty',
    ]);
    expect(handler.requests).toEqual([]);
  });

  test('takes another status', async () => {
    const { body } = await orders({ status: 422 }).post('/shops/1').send({}).expect(422);
    expect(body).toMatchObject({ status: 422, title: 'Unprocessable Entity' });
  });

  test('still validates when interception is switched off', async () => {
    configure({ executableValidation: { enabled: false } });
    expect(errorsOf(await orders().post('/shops/1').send({}))).toEqual(['body #/lines NotEmpty']);
  });

  test('follows a default validator that is configured after the route', async () => {
    const client = orders();
    configure({ messages: { en: { 'NotEmpty.message': 'needs a line' } } });
    expect((await client.post('/shops/1').send({})).body.errors[0].detail).toBe('needs a line');
  });

  test('lets onError answer, or pass the error on to the error handler', async () => {
    const own = orders({
      onError: (error, req, res) =>
        res.status(418).json([error.violations.length, error.problem.status]),
    });
    expect((await own.post('/shops/0').send({}).expect(418)).body).toEqual([2, 400]);
    const passing = orders({ onError: (error, req, res, next) => next(error) });
    expect(errorsOf(await passing.post('/shops/0').send(order))).toEqual(['path #/id Min']);
  });

  test('gives cross-parameter constraints the bound parts, unless one is of the wrong kind', async () => {
    const crossParameter = ParameterScriptAssert((params, query) => query.page <= params.id);
    const client = orders({ crossParameter });
    await client.post('/shops/10?page=9').send(order).expect(200);
    expect(errorsOf(await client.post('/shops/9?page=10').send(order))).toEqual([
      'argument # ParameterScriptAssert',
    ]);
    expect(errorsOf(await client.post('/shops/9?page=x').send(order))).toEqual([
      'query #/page Type',
    ]);
  });

  test('binds headers in any case, and cookies, without replacing them', async () => {
    const rules = {
      headers: { 'X-Retries': [Type(Number), NotNull()] },
      cookies: { theme: [NotBlank()] },
      unknownKeys: 'reject',
    };
    const client = serve((app) => app.get('/', cookieParser(), validate(rules), handler));
    await client.get('/').set('x-RETRIES', '3').set('Cookie', 'theme=dark; other=1').expect(200);
    expect(validated(handler.requests[0])).toEqual({
      headers: { 'X-Retries': 3 },
      cookies: { theme: 'dark' },
    });
    expect(handler.requests[0].headers.cookie).toBe('theme=dark; other=1');
    expect(errorsOf(await client.get('/'))).toEqual([
      'header #/X-Retries NotNull',
      'cookie #/theme NotBlank',
    ]);
  });

  test('fails loudly if cookies are to be checked but nothing parses them', async () => {
    const logged = [];
    const rules = {
      cookies: { theme: [Size({ max: 5 })] },
      log: (error) => logged.push(error.message),
    };
    await serve((app) => app.get('/', validate(rules), handler))
      .get('/')
      .expect(500);
    expect(logged).toEqual([expect.stringContaining('cookie-parser')]);
  });

  test('lets a second validate see the keys that the first has stripped', async () => {
    const client = serve((app) =>
      app.get('/', validate({ query: Paging }), validate({ query: ById }), handler),
    );
    await client.get('/?page=2&id=7').expect(200);
    expect(handler.last.query).toEqual({ id: 7 });
  });

  test('converts the fields of a multipart form', async () => {
    const client = serve((app) =>
      app.post('/', multer().single('file'), validate({ body: Order }), handler),
    );
    const form = (quantity) =>
      client
        .post('/')
        .field('lines[0][sku]', 'pen')
        .field('lines[0][quantity]', quantity)
        .attach('file', Buffer.from('x'), 'a.txt');
    await form(' 2 ').expect(200);
    expect(handler.last.body).toEqual(order);
    expect(errorsOf(await form('1,5'))).toEqual(['body #/lines/0/quantity Type']);
  });

  test('reads a form without fields as an empty object', async () => {
    await serve((app) => app.post('/', validate({ body: Paging }), handler))
      .post('/')
      .type('form')
      .send('')
      .expect(200);
    expect(handler.last.body).toEqual({ page: 1 });
  });

  test.each([
    ['a misspelt part', { bdoy: Order }, /no option bdoy/],
    ['a class that has not loaded', { body: undefined }, /body must be a class/],
    ['a constraint that was not called', { query: { page: [NotNull] } }, /NotNull\(\)/],
    ['a list whose class is not known', { body: [Each(Valid())] }, /Valid\(\(\) => Class\)/],
    ['a bad attribute', { query: { q: [Size({ min: -1 })] } }, /query\.q: Size/],
  ])('refuses %s when the route is defined', (_, options, message) => {
    expect(() => validate(options)).toThrow(message);
  });

  test('validated explains a request that has not passed validate', () => {
    expect(() => validated({})).toThrow(/validate\(\)/);
  });
});

describe('response checks', () => {
  const answering = (status, body, logged = [], response = Order) =>
    serve((app) =>
      app.get('/', validate({ response, log: (error) => logged.push(error) }), (req, res) =>
        res.status(status).send(body),
      ),
    ).get('/');

  test('send a good body, and the body of an error status, as it is', async () => {
    await answering(200, order).expect(200, order);
    await answering(404, { missing: true }).expect(404, { missing: true });
  });

  test('turn a bad body into a 500 that leaks nothing and is logged in full', async () => {
    const logged = [];
    const response = await answering(
      200,
      { lines: [{ sku: 'secret', quantity: 0 }] },
      logged,
    ).expect(500);
    expect(response.body).toEqual({
      type: 'about:blank',
      title: 'Internal Server Error',
      status: 500,
    });
    expect(logged.map(({ message }) => message)).toEqual([
      expect.stringContaining('lines[0].quantity: must be between 1 and 99'),
    ]);
  });

  test('wait for an async constraint', async () => {
    const Listed = defineConstraint({
      name: 'Listed',
      message: 'no',
      async: true,
      isValid: async (list) => list.length > 0,
    });
    await answering(200, [1], [], [Listed()]).expect(200, [1]);
    await answering(200, [], [], [Listed()]).expect(500);
  });
});

describe('locales', () => {
  const ask = (language) => {
    const validator = createValidator({ messages: { de, fr } });
    const pending = serve((app) =>
      app.post('/', validate({ body: Order, validator }), handler),
    ).post('/');
    return (language === undefined ? pending : pending.set('Accept-Language', language)).send({});
  };

  test.each([
    ['de-CH, en;q=0.5', 'de'],
    ['it, fr;q=0.8, de;q=0.7', 'fr'],
    ['de;q=0, *', 'en'],
    ['sv', 'en'],
    [';;q=,-', 'en'],
    [undefined, 'en'],
  ])('%s is answered in %s', async (language, locale) => {
    const { headers, body } = await ask(language).expect(400);
    expect(headers).toMatchObject({ 'content-language': locale, vary: 'Accept-Language' });
    expect(body.errors[0].detail).toBe(
      { de, fr }[locale]?.['NotEmpty.message'] ?? 'must not be empty',
    );
  });
});

describe('limits', () => {
  class Tree {
    @Valid(() => Tree) child?: object;
  }
  const post = (body, text, options = {}) =>
    serve((app) => app.post('/', validate({ body, ...options }), handler))
      .post('/')
      .type('json')
      .send(text);
  const nested = (depth) => `${'{"child":'.repeat(depth - 1)}{}${'}'.repeat(depth - 1)}`;

  test('a body may nest 256 deep, and gets a 400 past that', async () => {
    await post(Tree, nested(256)).expect(200);
    for (const depth of [257, 100_000]) {
      expect((await post(Tree, nested(depth)).expect(400)).body.detail).toBe(
        'The request nests too deeply.',
      );
    }
  });

  test.each([
    [100, 'The request has 100 violations.', undefined],
    [101, 'The request has 101 violations. The first 100 are listed.', true],
    [500_000, 'The request has at least 10000 violations. The first 100 are listed.', true],
  ])('of %d violations an answer lists 100', async (count, detail, truncated) => {
    const { body } = await post([Each(Type(String))], JSON.stringify(Array(count).fill(1))).expect(
      400,
    );
    expect([body.errors.length, body.detail, body.truncated]).toEqual([100, detail, truncated]);
  });

  test('an answer stays small if keys are huge', async () => {
    const keys = Array.from({ length: 100 }, (_, index) => [`${index}${'€'.repeat(20_000)}`, 1]);
    const { text } = await post(Tree, JSON.stringify(Object.fromEntries(keys)), {
      unknownKeys: 'reject',
    }).expect(400);
    expect(text.length).toBeLessThan(100_000);
  });

  test('a pointer carries any key', async () => {
    const response = await post(
      [Values(Type(String))],
      '{"a/b~c":1,"x y#\\"\\n":1,"\\ud800":1,"__proto__":1}',
    );
    expect(response.body.errors.map(({ pointer }) => pointer)).toEqual([
      '#/a~1b~0c',
      '#/x%20y%23%22%0A',
      '#/%EF%BF%BD',
      '#/__proto__',
    ]);
  });
});
