import { expect, test } from '@jest/globals';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

test('the plain JavaScript example validates a method and an Express route', async () => {
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ['examples/plain-javascript/main.js'],
    {
      env: { ...process.env, FORCE_COLOR: '0' },
      timeout: 30_000,
    },
  );
  expect(stderr).toBe('');
  expect(stdout.trim().split('\n')).toEqual([
    'reserved 2',
    'reserve.quantity: must be between 1 and 99',
    '201 [ 3 ]',
    "400 [ '#/email', '#/lines/0/quantity' ]",
  ]);
});
