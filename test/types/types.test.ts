import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { compile, root } from '../support/compile.js';

// Each misuse in these files is marked @ts-expect-error, which is itself an error if it compiles.
const folder = `${root}test/types/`;
const files = readdirSync(folder)
  .filter((name) => !name.endsWith('.test.ts'))
  .map((name) => folder + name);
const isStandard = (file) => file.endsWith('standard-decorators.ts');

test('right uses compile and wrong ones do not', () => {
  expect(compile(files.filter((file) => !isStandard(file)))).toEqual([]);
});

test('so it is with standard decorators', () => {
  expect(
    compile(files.filter(isStandard), {
      experimentalDecorators: false,
      emitDecoratorMetadata: false,
    }),
  ).toEqual([]);
});
