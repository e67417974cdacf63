import 'reflect-metadata';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import multer from 'multer';
import {
  BlankAs,
  createValidator,
  Each,
  IfPresent,
  Json,
  Min,
  NotBlank,
  NotNull,
  Required,
  Returns,
  Separated,
  Size,
  snakeCase,
  Type,
  Upload,
  UUID,
  Valid,
  WireName,
} from 'validate-on-call';
import { handle, validate } from 'validate-on-call/express';
import { errorsOf, recorder, serve } from './support.js';

const dest = mkdtempSync(join(tmpdir(), 'uploads-'));
afterAll(() => rmSync(dest, { recursive: true }));

const png = (content = 'abc') => [
  Buffer.from(content),
  { filename: 'a.png', contentType: 'image/png' },
];
const image = () => Upload({ maxSize: 3, types: ['image/*'] });

@Required()
@WireName(snakeCase)
class PublicUser {
  @Min(1) userId: number;
}
const entity = () => ({ userId: 1, passwordHash: 'secret' });

test.each(['simple', 'extended'])(
  'a query under the %s parser has lists, JSON, blanks and wire names',
  async (queryParser) => {
    @WireName(snakeCase)
    class Search {
      @Separated(',') @Each(Type(Number)) userIds: number[];
      @Json() @Valid(() => PublicUser) filterBy: PublicUser;
      @BlankAs(null) @Type(Date) since: Date | null;
    }
    const handler = recorder();
    const http = serve((app) => app.get('/', validate({ query: Search }), handler), {
      queryParser,
    });
    await http.get('/?user_ids=1,2&user_ids=3&filter_by={"user_id":4}&since=').expect(200);
    expect(handler.last.query).toEqual({
      userIds: [1, 2, 3],
      filterBy: { userId: 4 },
      since: null,
    });
    expect(errorsOf(await http.get('/?user_ids=1,x&filter_by={}'))).toEqual([
      'query #/user_ids/1 Type',
      'query #/filter_by/user_id NotNull',
    ]);
  },
);

@Required()
class Item {
  @NotBlank() name: string;
  @image() photo: object;
}
@Required()
@WireName(snakeCase)
class Album {
  @NotBlank() title: string;
  @image() coverImage: object;
  @IfPresent() @Size({ max: 2 }) @Each(image()) pages?: object[];
  @IfPresent() @Each(Valid(() => Item)) items?: Item[];
}

test.each([
  ['memory', {}],
  ['disk', { dest }],
])('files in %s are bound with their form, and refused by their field', async (_, storage) => {
  const handler = recorder();
  const http = serve((app) =>
    app.post('/', multer(storage).any(), validate({ body: Album, unknownKeys: 'reject' }), handler),
  );
  const album = () => http.post('/').field('title', 'a');
  await album()
    .attach('cover_image', ...png())
    .attach('pages', ...png())
    .attach('other', ...png())
    .field('items[0][name]', 'b')
    .attach('items[0][photo]', ...png())
    .expect(200);
  const [{ files, body }] = handler.requests;
  expect(
    [body.coverImage, body.pages[0], body.items[0].photo].map((file) => files.indexOf(file)),
  ).toEqual([0, 1, 3]);
  expect(errorsOf(await album())).toEqual(['body #/cover_image NotNull']);
  expect(
    errorsOf(
      await album()
        .attach('cover_image', Buffer.from('a'), 'a.txt')
        .attach('pages[]', ...png())
        .attach('pages[]', ...png('abcd')),
    ),
  ).toEqual(['body #/cover_image Upload', 'body #/pages/1 Upload']);
  expect(
    errorsOf(
      await album()
        .attach('cover_image', ...png())
        .attach('cover_image', ...png()),
    ),
  ).toEqual(['body #/cover_image Upload']);
});

test('a client cannot describe a file in place of sending one', async () => {
  const http = serve((app) =>
    app.post('/', multer({ dest }).any(), validate({ body: Album }), recorder()),
  );
  const described = { fieldname: 'cover_image', mimetype: 'image/png', size: 1, path: 'elsewhere' };
  expect(errorsOf(await http.post('/').send({ title: 'a', cover_image: described }))).toEqual([
    'body #/cover_image Type',
  ]);
  const fields = Object.fromEntries(
    Object.entries(described).map(([key, value]) => [`cover_image[${key}]`, value]),
  );
  expect(errorsOf(await http.post('/').field({ title: 'a', ...fields }))).toEqual([
    'body #/cover_image Upload',
  ]);
});

test('handle takes a file as a key of the body or from a function', async () => {
  class Avatars {
    set(@NotNull() @image() file: { size: number }) {
      return file.size;
    }
  }
  const http = serve((app) => {
    app.post('/key', multer().single('avatar'), handle(new Avatars(), 'set', ['body.avatar']));
    app.post(
      '/function',
      multer().single('avatar'),
      handle(new Avatars(), 'set', [(req) => req.file]),
    );
  });
  for (const path of ['/key', '/function']) {
    await http
      .post(path)
      .attach('avatar', ...png())
      .expect(200, '3');
    expect(errorsOf(await http.post(path).attach('avatar', ...png('abcd')))).toEqual([
      'body #/avatar Upload',
    ]);
  }
});

test('validate strips what a route sends only if asked, and leaves an error alone', async () => {
  const logged = [];
  const http = serve((app) => {
    const strip = validate({
      response: PublicUser,
      responses: 'strip',
      log: (error) => logged.push(error),
    });
    app.get('/keep', validate({ response: PublicUser }), (_, res) => res.json(entity()));
    for (const sender of ['json', 'send', 'jsonp'])
      app.get(`/${sender}`, strip, (_, res) => res[sender](entity()));
    app.get('/bad', strip, (_, res) => res.json({ userId: 0 }));
    app.get('/missing', strip, (_, res) => res.status(404).json({ why: 'gone' }));
  });
  await http.get('/keep').expect(200, entity());
  for (const sender of ['json', 'send', 'jsonp'])
    await http.get(`/${sender}`).expect(200, { user_id: 1 });
  await http.get('/bad').expect(500);
  await http.get('/missing').expect(404, { why: 'gone' });
  expect(logged).toHaveLength(1);
  expect(() => validate({ responses: 'trim' })).toThrow(/responses must be 'keep' or 'strip'/);
});

test('handle strips a result, a promise, a list and each item of a stream', async () => {
  class Users {
    @Returns(NotNull()) emitted(): PublicUser {
      return entity();
    }
    @Returns(Each(Valid(() => PublicUser))) async list() {
      return [entity()];
    }
    @Returns(Valid(() => PublicUser)) async *stream() {
      yield entity();
    }
    @Returns(NotNull()) undeclared() {
      return entity();
    }
  }
  const names = ['emitted', 'list', 'stream', 'undeclared'];
  const http = serve((app) =>
    names.forEach((name) =>
      app.get(`/${name}`, handle(new Users(), name, [], { responses: 'strip' })),
    ),
  );
  const bodies = [];
  for (const name of names) bodies.push((await http.get(`/${name}`).expect(200)).body);
  expect(bodies).toEqual([{ user_id: 1 }, [{ user_id: 1 }], [{ user_id: 1 }], entity()]);
});

test('strict stops a route at set-up with the faults of all its parts, and asks nothing of a path', () => {
  const validator = createValidator({ strict: true });
  const rules = {
    params: { id: [UUID()] },
    query: { page: [Type(Number)] },
    body: { note: [NotNull()] },
  };
  expect(() => validate({ validator, ...rules })).toThrow(
    /^2 declarations[^]*query.page does not say[^]*body.note has no known type/,
  );
});
