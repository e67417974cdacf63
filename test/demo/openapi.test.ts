import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import request from 'supertest';
import { faultsOf, parametersOf, resolved } from '../openapi/support/checks.js';
import { compile, root } from '../support/compile.js';
import { startDemo } from '../support/demo.js';

const documents = {};
let demo;

beforeAll(async () => {
  demo = await startDemo();
  for (const name of ['express', 'nest'])
    documents[name] = (await request(demo[name]).get('/docs-json')).body;
});
afterAll(() => demo?.stop());

test.each(['express', 'nest'])(
  'a client that is generated from the document of %s calls that server',
  async (name) => {
    expect(await faultsOf(documents[name])).toEqual([]);
    const folder = mkdtempSync(join(root, 'build/client-'));
    try {
      cpSync(join(root, 'test/demo/client'), folder, { recursive: true });
      writeFileSync(join(folder, 'api.json'), JSON.stringify(documents[name]));
      const generator = join(root, 'node_modules/openapi-typescript/bin/cli.js');
      execFileSync(process.execPath, [generator, 'api.json', '-o', 'api.ts'], { cwd: folder });
      expect(compile([join(folder, 'calls.ts')], { noEmit: false, rootDir: folder })).toEqual([]);
      const { call } = await import(join(folder, 'calls.js'));
      expect(await call(demo[name])).toEqual({
        seats: 4,
        titles: expect.arrayContaining(['Review']),
        sendTo: 'TEAM@EXAMPLE.COM',
        refused: ['#/room'],
      });
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
  120_000,
);

test('the two documents describe the same requests', () => {
  const requestsOf = (document) =>
    Object.fromEntries(
      Object.entries(document.paths).flatMap(([path, item]) =>
        Object.entries(item).map(([method, { parameters = [], requestBody }]) => {
          const body = JSON.stringify(requestBody ?? null, (_, value) =>
            value?.$ref ? resolved(document, value) : value,
          );
          return [
            `${method} ${path}`,
            { parameters: parametersOf({ parameters }), body: JSON.parse(body) },
          ];
        }),
      ),
    );
  const requests = requestsOf(documents.express);
  expect(Object.keys(requests)).toHaveLength(6);
  expect(requestsOf(documents.nest)).toEqual(requests);
});
