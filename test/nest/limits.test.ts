import { describe, expect, test } from '@jest/globals';
import { Body, Controller, Post } from '@nestjs/common';
import { Each, NotBlank, Valid } from 'validate-on-call';
import { ADAPTERS, serve } from './support.js';

class Tree {
  @Valid(() => Tree) next?: Tree;
  @Each(NotBlank()) names?: string[];
}

@Controller()
class Trees {
  @Post()
  plant(@Body() tree: Tree) {
    return {
      keys: Object.keys(tree).filter((key) => tree[key] !== undefined),
      isTree: tree instanceof Tree,
    };
  }
}

const nested = (depth) => `${'{"next":'.repeat(depth - 1)}{}${'}'.repeat(depth - 1)}`;

describe.each(ADAPTERS)('limits on %s', (adapter) => {
  const start = (options = {}) => serve({ controllers: [Trees] }, { adapter, options });

  test('a request may nest as deep as the limit, and no deeper', async () => {
    const { http, logged } = await start();
    await http.post('/').type('json').send(nested(256)).expect(201);
    for (const depth of [257, 10_000]) {
      const { body } = await http.post('/').type('json').send(nested(depth)).expect(400);
      expect(body.detail).toBe('The request nests too deeply.');
    }
    expect(logged).toEqual([]);
  });

  test('an answer lists 100 violations and says that it was cut', async () => {
    const { http } = await start();
    const post = async (count) =>
      (
        await http
          .post('/')
          .send({ names: Array(count).fill('') })
          .expect(400)
      ).body;
    expect((await post(100)).truncated).toBeUndefined();
    for (const [count, words] of [
      [101, '101'],
      [30_000, 'at least 10000'],
    ]) {
      const body = await post(count);
      expect(body.errors).toHaveLength(100);
      expect(body).toMatchObject({ truncated: true, detail: expect.stringContaining(words) });
    }
  });

  test.each(['problem', 'nest'])(
    'a huge key leaves the answer small in the format %s',
    async (format) => {
      const { http } = await start({ unknownKeys: 'reject', format });
      const { text } = await http
        .post('/')
        .send({ ['%é/'.repeat(20_000)]: 1 })
        .expect(400);
      expect(text.length).toBeLessThan(2000);
    },
  );

  test('a body that is too large is refused in the same format', async () => {
    const { http } = await serve(
      { controllers: [Trees] },
      {
        adapter,
        prepare: (app) =>
          adapter === 'express'
            ? app.useBodyParser('json', { limit: 100 })
            : app.useBodyParser('application/json', { bodyLimit: 100 }),
      },
    );
    await http
      .post('/')
      .send({ names: ['x'.repeat(200)] })
      .expect(413)
      .expect('Content-Type', /problem/);
  });
});
