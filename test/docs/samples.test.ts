import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { compile, root } from '../support/compile.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(`${root}docs`, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(root + page, 'utf8');
const folder = `${root}build/samples`;

// A `text` block right after a sample is what the sample prints.
const SAMPLE = /^```(ts|js)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;

// These are projects of several files, which the packaging check builds and runs.
const PROJECTS = ['docs/guides/express.md', 'docs/guides/nest.md'];

const samples = pages
  .filter((page) => !PROJECTS.includes(page))
  .flatMap((page) =>
    [...textOf(page).matchAll(SAMPLE)].map(({ 1: language, 2: code, 3: output, index, input }) => {
      const name = `${page.replace(/\W/g, '-')}-line-${input.slice(0, index).split('\n').length}`;
      return { page, name, file: `${folder}/source/${name}.${language}`, code, output };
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

const anchorsOf = (page) =>
  Array.from(textOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('the links of %s name headings that exist', (page) => {
  const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g)];
  const lost = links.filter(
    ([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor),
  );
  expect(lost.map(([link]) => link)).toEqual([]);
});

test('the contents list every page', () => {
  const contents = textOf('docs/README.md');
  const others = pages.filter((page) => page.startsWith('docs/') && page !== 'docs/README.md');
  expect(others.filter((page) => !contents.includes(`(${page.slice(5)})`))).toEqual([]);
});

test('every recipe has an example, and each is run', () => {
  const isRun = (page) => {
    const own = samples.filter((sample) => sample.page === page);
    return own.length > 0 && own.every(({ output }) => output !== undefined);
  };
  const recipes = pages.filter((page) => page.startsWith('docs/recipes/'));
  expect(recipes.filter(isRun)).toEqual(recipes);
  expect(recipes.length).toBeGreaterThan(0);
});
