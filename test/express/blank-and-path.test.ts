import cookieParser from 'cookie-parser';
import express from 'express';
import { expect, test } from '@jest/globals';
import { Each, Size, Type, UUID } from 'validate-on-call';
import { handle, validate, validated } from 'validate-on-call/express';
import { errorsOf, recorder, serve } from './support.js';

test('a blank path value is text, and its rules see it', async () => {
  class Users {
    find(@Type(String) id) {
      return { id };
    }
  }
  const handler = recorder();
  const client = serve((app) => {
    app.get('/uuid/:id', validate({ params: { id: [UUID()] } }), handler);
    app.get('/number/:id', validate({ params: { id: [Type(Number)] } }), handler);
    app.get('/text/:id', validate({ params: { id: [Type(String)] } }), handler);
    app.get('/list/:id', validate({ params: { id: [Each(Type(String))] } }), handler);
    app.get('/method/:id', handle(new Users(), 'find', ['params.id']));
  });
  for (const blank of [' ', '\t', '\n', '\u00a0', '\ufeff']) {
    const id = encodeURIComponent(blank);
    expect(errorsOf(await client.get(`/uuid/${id}`))).toEqual(['path #/id UUID']);
    expect(errorsOf(await client.get(`/number/${id}`))).toEqual(['path #/id Type']);
    await client.get(`/text/${id}`).expect(200);
    expect(handler.last.params).toEqual({ id: blank });
    await client.get(`/list/${id}`).expect(200);
    expect(handler.last.params).toEqual({ id: [blank] });
    await client.get(`/method/${id}`).expect(200, { id: blank });
  }
});

test('a blank header or cookie is text too', async () => {
  const rules = (min) => ({ key: [Type(String), Size({ min })] });
  const client = serve((app) =>
    [0, 1].forEach((min) =>
      app.get(
        `/${min}`,
        cookieParser(),
        validate({ headers: rules(min), cookies: rules(min) }),
        (req, res) => res.json(validated(req)),
      ),
    ),
  );
  const blanks = { key: '', cookie: 'key=' };
  await client
    .get('/0')
    .set(blanks)
    .expect(200, { headers: { key: '' }, cookies: { key: '' } });
  expect(errorsOf(await client.get('/1').set(blanks))).toEqual([
    'header #/key Size',
    'cookie #/key Size',
  ]);
});

test.each(['strip', 'reject'])('under %s, no key of a path is unknown', async (unknownKeys) => {
  const handler = recorder();
  const lines = express
    .Router({ mergeParams: true })
    .get('/:line', validate({ params: { line: [Type(Number)] }, unknownKeys }), handler);
  await serve((app) => app.use('/orders/:order', lines))
    .get('/orders/a/2')
    .expect(200);
  expect(handler.last.params).toEqual({ order: 'a', line: 2 });
});
