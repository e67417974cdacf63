import { describe, expect, test } from '@jest/globals';
import express from 'express';
import request from 'supertest';
import {
  Each,
  Integer,
  Length,
  Min,
  NotNull,
  Required,
  Returns,
  Type,
  Upload,
  Valid,
  WireName,
} from 'validate-on-call';
import { handle, openApiOf, validate } from 'validate-on-call/express';
import { compilerFor, faultsOf, parametersOf, ref } from '../openapi/support/checks.js';

const isExpress4 = 'lazyrouter' in express();
const end = (_req, res) => res.end();

@Required()
class Note {
  @WireName('note_title') @Type(String) @Length({ min: 2 }) title;
}

const id = { id: [Type(Number), Integer(), Min(1)] };

function notes() {
  return express
    .Router({ mergeParams: true })
    .post('/', validate({ body: Note }), end)
    .get('/:id', validate({ params: id }), end);
}

async function documented(routers, options?) {
  const document = openApiOf(routers, options);
  expect(await faultsOf(document)).toEqual([]);
  return document;
}

async function operationsOf(routers) {
  const { paths } = await documented(routers);
  return Object.entries(paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method} ${path}`),
  );
}

describe('the document', () => {
  test('is of OpenAPI 3.1 by default, and has only the routes that are validated', async () => {
    const app = express()
      .get('/health', end)
      .post('/notes', validate({ body: Note }), end);
    const document = await documented(app);
    expect(document.openapi).toBe('3.1.0');
    expect(document.paths).toEqual({
      '/notes': {
        post: {
          requestBody: { required: true, content: { 'application/json': { schema: ref('Note') } } },
          responses: {
            200: { description: 'OK' },
            400: {
              description: 'The request is not valid.',
              content: { 'application/problem+json': { schema: ref('ValidationProblem') } },
            },
          },
        },
      },
    });
  });

  test('takes its version and other fields from the options, which stay as they are', async () => {
    const fields = {
      info: { title: 'Notes', version: '2' },
      servers: [{ url: '/api' }],
      components: { schemas: { Note: { type: 'string' } } },
    };
    const options = { version: '3.0', ...structuredClone(fields) };
    const document = await documented(express().use(notes()), options);
    expect(document).toMatchObject({ openapi: '3.0.3', ...fields });
    expect(document.paths['/'].post.requestBody.content['application/json'].schema).toEqual(
      ref('Note_2'),
    );
    expect(options).toEqual({ version: '3.0', ...fields });
  });

  test.each([
    [express(), { version: '2.0' }, /version must be '3.0' or '3.1'/],
    [undefined, {}, /takes an app, or routers by their prefixes/],
    [{ notes: notes() }, {}, /takes an app, or routers by their prefixes/],
    [{ '/notes': end }, {}, /takes an app, or routers by their prefixes/],
  ])('refuses a wrong argument (%#)', (routers, options, message) => {
    expect(() => openApiOf(routers, options)).toThrow(message);
  });
});

describe('routers', () => {
  const UNKNOWN = /with a prefix that is not known\. List it under its whole prefix/;

  test('are found under their prefixes, at any depth, and each path is served', async () => {
    const [inner, shared, admin] = [notes(), notes(), express()];
    const users = express.Router().use('/:user/notes', inner);
    admin.get('/stats', validate({ query: id }), end);
    const app = express()
      .use(express.json())
      .use('/users', users)
      .use('/v1', shared)
      .use('/v2/', shared)
      .use('/admin', admin);
    const routers = {
      '/': app,
      '/users': users,
      '/users/:user/notes': inner,
      '/v1': shared,
      '/v2/': shared,
      '/admin': admin,
    };
    const operations = await operationsOf(routers);
    expect(operations).toEqual([
      'post /users/{user}/notes',
      'get /users/{user}/notes/{id}',
      'post /v1',
      'get /v1/{id}',
      'post /v2',
      'get /v2/{id}',
      'get /admin/stats',
    ]);
    const http = request(app);
    for (const [method, path] of operations.map((each) => each.split(' ')))
      await http[method](path.replace(/\{\w+\}/g, '1'))
        .send({ note_title: 'ab' })
        .expect(200);
  });

  test('need no app, and no prefix where they are mounted without one', async () => {
    expect(await operationsOf({ '/notes': notes() })).toEqual(['post /notes', 'get /notes/{id}']);
    expect(await operationsOf(express().use(express.Router().use(notes())))).toEqual([
      'post /',
      'get /{id}',
    ]);
  });

  test('whose prefix is not known are an error, never a missing route', () => {
    const router = notes();
    expect(() => openApiOf(express().use('/notes', router))).toThrow(UNKNOWN);
    expect(() => openApiOf(express().use('/admin', express().use(router)))).toThrow(UNKNOWN);
    expect(() =>
      openApiOf({ '/': express().use('/v1', router).use('/v2', router), '/v1': router }),
    ).toThrow(UNKNOWN);
    expect(() => openApiOf({ '/': express().use('/notes', router), '/note': router })).toThrow(
      UNKNOWN,
    );
    expect(() => openApiOf({ '/': express().use(router), '/notes': router })).toThrow(
      'listed under /notes is not mounted there',
    );
  });

  test('without a validated route need no prefix', async () => {
    expect(await operationsOf(express().use('/static', express.Router().get('/', end)))).toEqual(
      [],
    );
  });

  test('add what they validate with use to each later route below it', async () => {
    const app = express().get('/api/open', validate({ query: id }), end);
    app.use('/api', validate({ headers: { 'x-key': [Type(String), NotNull()] } }));
    app.get('/api/closed', end).get('/other', end);
    const { paths } = await documented(app);
    expect(
      Object.entries(paths).map(([path, { get }]) => [path, Object.keys(parametersOf(get))]),
    ).toEqual([
      ['/api/open', ['id']],
      ['/api/closed', ['x-key']],
    ]);
  });
});

describe('paths', () => {
  const pathsOf = (path, openapi?) =>
    operationsOf(express().get(path, validate({ query: id, openapi }), end));

  test.each([
    [isExpress4 ? '/a/:b?' : '/a{/:b}', ['get /a', 'get /a/{b}']],
    [isExpress4 ? '/a/*' : '/a/*rest', [isExpress4 ? 'get /a/{0}' : 'get /a/{rest}']],
    [isExpress4 ? '/:from(\\d+)-:to' : '/:from-:to', ['get /{from}-{to}']],
    [
      ['/a', '/b/'],
      ['get /a', 'get /b'],
    ],
  ])('%j is %j', async (path, expected) => {
    expect(await pathsOf(path, { operationId: 'read' })).toEqual(expected);
  });

  test('a regular expression is an error, unless the route is left out', async () => {
    await expect(async () => pathsOf(/a+/)).rejects.toThrow(
      /no form for the path \/a\+\/.*openapi: false/,
    );
    expect(await pathsOf(/a+/, false)).toEqual([]);
  });

  test('all and route give each of their methods', async () => {
    const app = express().all('/a', validate({ query: id }), end);
    app
      .route('/b')
      .get(end)
      .put(validate({ body: Note }), end);
    expect(await operationsOf(app)).toEqual([
      'get /a',
      'put /a',
      'post /a',
      'delete /a',
      'patch /a',
      'put /b',
    ]);
  });
});

describe('an operation', () => {
  test("has the route's own fields, over those of the rules", async () => {
    const openapi = {
      summary: 'Changes a note',
      tags: ['notes'],
      parameters: [{ name: 'id', in: 'path', description: 'Its number.' }],
      requestBody: { description: 'The new note.' },
      responses: { 202: { description: 'Changed.' }, 404: { description: 'No such note.' } },
    };
    const app = express().put(
      '/:id',
      validate({
        params: id,
        body: Note,
        response: Note,
        responses: 'strip',
        status: 422,
        openapi,
      }),
      end,
    );
    const { put } = (await documented(app)).paths['/{id}'];
    const content = { 'application/json': { schema: ref('Note') } };
    expect(put).toEqual({
      ...openapi,
      parameters: [
        { ...openapi.parameters[0], required: true, schema: { type: 'integer', minimum: 1 } },
      ],
      requestBody: { description: 'The new note.', required: true, content },
      responses: {
        ...openapi.responses,
        202: { description: 'Changed.', content },
        422: expect.anything(),
      },
    });
  });

  test('is multipart if its body has a file', async () => {
    const app = express().post(
      '/',
      validate({ body: { photo: [NotNull(), Upload({ types: ['image/png'] })] } }),
      end,
    );
    const { paths } = await documented(app, { version: '3.0' });
    expect(paths['/'].post.requestBody.content).toEqual({
      'multipart/form-data': {
        schema: {
          type: 'object',
          properties: { photo: { type: 'string', format: 'binary' } },
          required: ['photo'],
        },
        encoding: { photo: { contentType: 'image/png' } },
      },
    });
  });

  test('says nothing of the body of a refusal that the route writes itself', async () => {
    const app = express().post(
      '/',
      validate({ body: Note, onError: (_error, _req, res) => res.end() }),
      end,
    );
    expect((await documented(app)).paths['/'].post.responses[400]).not.toHaveProperty('content');
  });

  test.each(['keep', 'strip'])('describes what handle sends under %s', async (responses) => {
    class Notes {
      @Returns(NotNull(), Valid(() => Note))
      async add(@NotNull() @Valid(() => Note) note) {
        return note;
      }
      @Returns(
        Each(
          NotNull(),
          Valid(() => Note),
        ),
      )
      list(@Type(Number) @Min(1) _page) {
        return [{ title: 'ab' }];
      }
    }
    const app = express().use(express.json());
    app.post('/', handle(new Notes(), 'add', ['body'], { responses, successStatus: 201 }));
    app.get('/', handle(new Notes(), 'list', ['query.page'], { responses }));
    const document = await documented(app);
    const http = request(app);
    for (const [method, expected] of [
      ['post', 201],
      ['get', 200],
    ]) {
      const { type, body } = await http[method]('/').send({ note_title: 'ab' }).expect(expected);
      const accepts = compilerFor(document)(
        document.paths['/'][method].responses[expected].content[type].schema,
      );
      expect([accepts(body), accepts({}), accepts([{}])]).toEqual([true, false, false]);
    }
  });
});
