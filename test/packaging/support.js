// Packs the project, and removes what the checks made when they end.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../support/chromium.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), 'validate-on-call-'));

export function run(cwd, command, ...args) {
  // The test runner's mark would make child processes report to it.
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 900_000,
  });
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout.trim();
}

export const node = (cwd, ...args) => run(cwd, process.execPath, ...args);

const packed = JSON.parse(
  execFileSync(
    'npm',
    ['pack', '--json', '--foreground-scripts=false', '--pack-destination', scratch],
    { cwd: root },
  ),
);
export const tarball = join(scratch, packed[0].filename);

after(() => rmSync(scratch, { recursive: true, force: true }));

/** The text of a page that has run this script, under a policy that forbids eval and inline code. */
export async function textInChromium(script) {
  const server = createServer((req, res) => {
    const isPage = req.url === '/';
    res.writeHead(200, {
      'Content-Security-Policy': "default-src 'none'; script-src 'self'",
      'Content-Type': isPage ? 'text/html' : 'text/javascript',
    });
    res.end(
      isPage ? '<!doctype html><body><script type="module" src="/bundle.js"></script>' : script,
    );
  });
  // First, since a listening server would keep the process alive if there is no browser.
  const browser = await launchChromium();
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return (await page.textContent('body')).trim();
  } finally {
    await browser.close();
    server.close();
  }
}
