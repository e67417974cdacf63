import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { backEnds } from '../support/back-ends.js';
import { scenarios } from './scenarios.js';

const module = JSON.stringify(new URL('scenarios.js', import.meta.url));

describe.each(backEnds)('under a 512 MB heap (%s)', (_, backEnd) => {
  test.each(Object.keys(scenarios))('%s', async (name) => {
    const script = `const { runScenario } = await import(${module});
      await runScenario(...${JSON.stringify([name, backEnd])});
      console.log('held');`;
    const flags = ['--max-old-space-size=512', '--input-type=module', '-e', script];
    const { stdout } = await promisify(execFile)(process.execPath, flags, { timeout: 55_000 });
    expect(stdout).toBe('held\n');
  });
});
