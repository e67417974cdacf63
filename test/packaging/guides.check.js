// Follows each guide: runs its commands, writes its files, and compares what it shows.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { root, run, scratch } from './support.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts the server in a process group of its own, and waits until it serves Swagger UI. */
async function start(context, folder, command, port) {
  const child = spawn('sh', ['-c', command], { cwd: folder, detached: true });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  context.after(() => child.exitCode === null && process.kill(-child.pid));
  for (let tries = 0; tries < 240 && child.exitCode === null; tries++) {
    const response = await fetch(`http://127.0.0.1:${port}/docs`).catch(() => setTimeout(500));
    if (response === undefined) continue;
    assert.match(await response.text(), /swagger-ui/);
    return assert.doesNotMatch(output, /validate-on-call:/);
  }
  assert.fail(`The server did not start.\n${output}`);
}

const GUIDES = [
  { guide: 'express', startsIn: 'express', results: [/pass 2\b/, /Tests +1 passed/] },
  // `nest new` makes the folder, and a test of its own.
  { guide: 'nest', startsIn: '.', results: [/Tests +3 passed/] },
];

for (const { guide, startsIn, results } of GUIDES) {
  test(`the guide to ${guide} works as it is written`, async (context) => {
    let folder = join(scratch, startsIn);
    mkdirSync(folder, { recursive: true });
    const port = await freePort();
    const page = readFileSync(join(root, `docs/guides/${guide}.md`), 'utf8');
    const blocks = page.replace(/\b3000\b/g, port).matchAll(/^```(\w+)\n([^]*?)^```/gm);
    const printed = [];
    let compared = 0;
    for (const [, language, code] of blocks) {
      if (code === 'npm start\n') await start(context, folder, code, port);
      else if (language === 'sh') {
        printed.push(stripVTControlCharacters(run(folder, 'sh', '-ec', code)));
        folder = join(folder, /^cd (\S+)$/m.exec(code)?.[1] ?? '.');
      } else if (language === 'json') {
        assert.deepEqual(JSON.parse(printed.at(-1)), JSON.parse(code));
        compared++;
      } else writeFileSync(join(folder, /^\/\/ (\S+)\n/.exec(code)[1]), code);
    }
    assert.equal(compared, 5);
    results.forEach((result, index) => assert.match(printed.at(index - results.length), result));
  });
}
