import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { compile, root } from '../support/compile.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(`${root}docs`).map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(root + page, 'utf8');
const folder = `${root}build/samples`;

// A `text` block right after a sample is what the sample prints.
const SAMPLE = /^```(ts|js)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;

const samples = pages.flatMap((page) =>
  [...textOf(page).matchAll(SAMPLE)].map(({ 1: language, 2: code, 3: output, index, input }) => {
    const name = `${page.replace(/\W/g, '-')}-line-${input.slice(0, index).split('\n').length}`;
    return { name, file: `${folder}/source/${name}.${language}`, code, output };
  }),
);

let errors;
beforeAll(() => {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/source`, { recursive: true });
  for (const { file, code } of samples) writeFileSync(file, code);
  errors = compile(
    samples.map(({ file }) => file),
    { noEmit: false, allowJs: true, rootDir: `${folder}/source`, outDir: folder },
  );
});

test('every sample compiles', () => {
  expect(errors).toEqual([]);
});

test.each(samples.filter(({ output }) => output !== undefined))(
  '$name prints what it shows',
  ({ name, output }) => {
    expect(
      execFileSync(process.execPath, [`${folder}/${name}.js`], {
        encoding: 'utf8',
        timeout: 30_000,
      }),
    ).toBe(output);
  },
);

test.each(pages)('the links of %s lead somewhere', (page) => {
  const prose = textOf(page).replace(/```[^]*?```|`[^`\n]*`/g, '');
  const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
