import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import request from 'supertest';
import { errorsOf } from '../express/support.js';
import { startDemo } from '../support/demo.js';

const booking = {
  title: 'Review',
  contact: 'team@example.com',
  room: 'attic',
  start: '2099-05-01T09:00:00.000Z',
};

describe.each([
  ['by default', []],
  ['without code generation', ['--disallow-code-generation-from-strings']],
])('the built demo, %s', (_, flags) => {
  let demo;
  beforeAll(async () => (demo = await startDemo({ flags })));
  afterAll(() => demo?.stop());

  describe.each(['express', 'nest'])('on %s', (name) => {
    const client = () => request(demo[name]);

    test('creates and changes a booking by the rules of each group', async () => {
      const { body } = await client().post('/bookings').send(booking).expect(201);
      expect(body).toEqual({ ...booking, id: 2 });
      await client()
        .patch('/bookings/2')
        .send({ seats: 4 })
        .expect(200, { ...body, seats: 4 });
      expect(
        errorsOf(
          await client()
            .post('/bookings')
            .send({ ...booking, id: 7, room: null }),
        ),
      ).toEqual(['body #/id Null', 'body #/room NotNull']);
      expect(errorsOf(await client().patch('/bookings/0').send({ room: 'garden' }))).toEqual([
        'path #/id Min',
        'body #/room Null',
      ]);
      await client().patch('/bookings/99').send({}).expect(404);
    });

    test('checks two parameters together', async () => {
      expect(
        (await client().get('/bookings?from=2019-01-01&to=2021-01-01').expect(200)).body,
      ).toHaveLength(1);
      expect(errorsOf(await client().get('/bookings?from=2021-01-01&to=2019-01-01'))).toEqual([
        'argument # ParameterScriptAssert',
      ]);
    });

    test('hides a bad result, and checks only the getter that is included', async () => {
      await client()
        .get('/bookings/1/confirmation')
        .expect(500, { type: 'about:blank', title: 'Internal Server Error', status: 500 });
      await client().get('/notice').expect(200);
      await client().get('/front-desk').expect(500);
    });

    test('answers in the language of the request', async () => {
      await client()
        .post('/bookings')
        .set('Accept-Language', 'de')
        .send({})
        .expect(400)
        .expect('Content-Language', 'de');
    });
  });

  test('says which port is busy, and how to choose another', async () => {
    const { port } = new URL(demo.nest);
    await expect(startDemo({ env: { NEST_PORT: port } })).rejects.toThrow(
      `Port ${port} is in use. Choose another, as in: NEST_PORT=3011 npm start`,
    );
  });
});
