// Installs the package outside the checkout, as users get it, and runs it under each toolchain.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { node, root, run, scratch, tarball, textInChromium } from './support.js';

const fixtures = join(root, 'test/packaging/project');
const EXPECTED = JSON.stringify([['add.lines[0].quantity Min'], ['add.<return value> Min']]);
const NODE_VERSIONS = ['20.19.0', '22.23.3', '24.9.0'];
const STRICT = [
  '--strict',
  '--target',
  'es2022',
  '--module',
  'nodenext',
  '--types',
  'node',
  '--rootDir',
  'src',
];
const LEGACY = ['--experimentalDecorators', '--emitDecoratorMetadata'];

function emptyProject(name) {
  const project = join(scratch, name);
  cpSync(join(fixtures, 'src'), join(project, 'src'), { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  return project;
}

test('publint finds nothing', () => void run(root, 'npx', 'publint', '--strict', tarball));

test('the types resolve in every mode', () => void run(root, 'npx', 'attw', tarball));

test('the tarball has few files, source maps, and nothing to run at install', () => {
  const files = run(root, 'tar', 'tzf', tarball).split('\n');
  assert.ok(files.length < 120, `${files.length} files`);
  for (const format of ['esm', 'cjs'])
    assert.ok(files.includes(`package/dist/${format}/shared-core.js.map`));
  const { scripts, dependencies } = JSON.parse(
    run(root, 'tar', 'xOzf', tarball, 'package/package.json'),
  );
  assert.deepEqual(
    Object.keys(scripts).filter((name) => /^(?:prepare|(?:pre|post)?install)$/.test(name)),
    [],
  );
  assert.equal(dependencies.acorn, undefined);
});

test('the core installs and runs with no framework, in either format and in both at once', () => {
  const project = emptyProject('bare');
  run(project, 'npm', 'install', tarball);
  assert.deepEqual(
    ['express', '@nestjs', 'rxjs', 'reflect-metadata'].filter((name) =>
      existsSync(join(project, 'node_modules', name)),
    ),
    [],
  );
  for (const formats of ['esm esm', 'cjs cjs', 'esm cjs', 'cjs esm']) {
    assert.equal(node(project, 'src/formats.mjs', ...formats.split(' ')), EXPECTED);
  }
  const renamed = `Object.entries(library).filter(([key, { name = key }]) => name !== key).join()`;
  for (const load of ['await import', 'require']) {
    const script = `const library = ${load}('validate-on-call'); console.log(${renamed})`;
    const type = load === 'require' ? 'commonjs' : 'module';
    assert.equal(node(project, `--input-type=${type}`, '-e', script), '');
  }
});

for (const [name, source] of [
  ['a tarball', tarball],
  ['a git URL', `git+${pathToFileURL(root).href.replace(/\/$/, '')}`],
]) {
  test(`from ${name}, a project runs all three uses`, () => {
    const project = emptyProject(name.replaceAll(' ', '-'));
    const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json')));
    const peers = [
      'typescript',
      '@types/node',
      'express',
      '@types/express',
      '@nestjs/core',
      '@nestjs/common',
      '@nestjs/platform-express',
      'rxjs',
      'reflect-metadata',
    ];
    run(
      project,
      'npm',
      'install',
      source,
      ...peers.map((peer) => `${peer}@${packages[`node_modules/${peer}`].version}`),
    );
    run(
      project,
      'npx',
      'tsc',
      ...STRICT,
      ...LEGACY,
      '--skipLibCheck',
      '--outDir',
      'out',
      'src/three-uses.mts',
    );
    assert.deepEqual(JSON.parse(node(project, 'out/three-uses.mjs')), {
      service: 'add.note.text: must not be blank',
      express: [200, 400],
      nest: [201, 400],
      config: 'function',
    });
  });
}

describe('toolchains', () => {
  const project = join(scratch, 'toolchains');
  const tool = createRequire(join(project, 'package.json'));
  const sourceOf = (dialect) => readFileSync(join(project, `src/${dialect}.mts`), 'utf8');
  const runCode = (code) => {
    mkdirSync(join(project, 'out'), { recursive: true });
    writeFileSync(join(project, 'out/code.mjs'), code);
    return node(project, 'out/code.mjs');
  };

  before(() => {
    cpSync(fixtures, project, { recursive: true });
    run(project, 'npm', 'ci');
    const runtimes = NODE_VERSIONS.map(
      (version) => `node-${version}@npm:node-${process.platform}-${process.arch}@${version}`,
    );
    run(project, 'npm', 'install', '--no-save', '--no-bin-links', tarball, ...runtimes);
  });

  for (const dialect of ['legacy', 'standard']) {
    const isLegacy = dialect === 'legacy';

    for (const [version, name] of [
      [5, 'typescript'],
      [6, 'typescript6'],
      [7, 'typescript7'],
    ]) {
      test(`tsc ${version}, ${dialect} decorators`, () => {
        const tsc = `node_modules/${name}/bin/tsc`;
        assert.match(node(project, tsc, '--version'), new RegExp(`^Version ${version}\\.`));
        node(
          project,
          tsc,
          ...STRICT,
          ...(isLegacy ? LEGACY : []),
          '--outDir',
          `out/${name}`,
          `src/${dialect}.mts`,
        );
        assert.equal(
          node(project, '--require', 'reflect-metadata', `out/${name}/${dialect}.mjs`),
          EXPECTED,
        );
      });
    }

    test(`SWC, ${dialect} decorators`, () => {
      const transform = isLegacy
        ? { legacyDecorator: true, decoratorMetadata: true }
        : { decoratorVersion: '2022-03' };
      const jsc = {
        target: 'es2022',
        parser: { syntax: 'typescript', decorators: true },
        transform,
      };
      assert.equal(
        runCode(tool('@swc/core').transformSync(sourceOf(dialect), { jsc }).code),
        EXPECTED,
      );
    });

    test(`esbuild, minified and without type metadata, ${dialect} decorators`, () => {
      const { outputFiles } = tool('esbuild').buildSync({
        entryPoints: [join(project, `src/${dialect}.mts`)],
        tsconfigRaw: { compilerOptions: { experimentalDecorators: isLegacy } },
        bundle: true,
        minify: true,
        platform: 'node',
        format: 'esm',
        target: 'node20',
        write: false,
      });
      assert.equal(runCode(outputFiles[0].text), EXPECTED);
    });
  }

  test('a project that emits declarations can name what it exports', () => {
    node(
      project,
      'node_modules/typescript/bin/tsc',
      ...STRICT,
      '--declaration',
      '--outDir',
      'out/exports',
      'src/exports.mts',
    );
  });

  for (const version of NODE_VERSIONS) {
    test(`Node ${version}`, () => {
      const runtime = join(project, `node_modules/node-${version}/bin/node`);
      assert.equal(run(project, runtime, '--version'), `v${version}`);
      assert.equal(run(project, runtime, 'src/formats.mjs', 'esm', 'cjs'), EXPECTED);
    });
  }

  test('a CommonJS Nest 11 project under Jest', () => {
    assert.equal(
      JSON.parse(node(project, 'node_modules/jest/bin/jest.js', '--json')).numPassedTests,
      1,
    );
  });

  test('a bundle of the core in Chromium, where the policy forbids eval', async () => {
    const [bundle] = tool('esbuild').buildSync({
      entryPoints: [join(project, 'src/browser.mjs')],
      keepNames: true,
      bundle: true,
      write: false,
    }).outputFiles;
    assert.equal(await textInChromium(bundle.text), EXPECTED);
  });
});
