// A bundler needs no help to drop what is not imported, and drops nothing that is needed.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { node, root, run, scratch, tarball } from './support.js';

const FORM_LIMIT = 52_000;
const project = join(scratch, 'tree-shaking');

before(() => {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run(project, 'npm', 'install', tarball);
});

function bundleOf(contents, options) {
  const stdin = { contents, resolveDir: project };
  return buildSync({ stdin, bundle: true, minify: true, write: false, ...options }).outputFiles[0]
    .text;
}

const importing = (names) =>
  bundleOf(`import { ${names} } from 'validate-on-call'; globalThis.used = [${names}];`);

test('classes with standard decorators load, where only constraints are imported', () => {
  writeFileSync(
    join(project, 'model.ts'),
    "import { NotBlank } from 'validate-on-call'; export class Note { @NotBlank() text = ''; }",
  );
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  node(project, tsc, '--target', 'es2022', '--module', 'nodenext', '--skipLibCheck', 'model.ts');
  for (const platform of ['browser', 'node']) {
    writeFileSync(
      join(project, 'bundled.js'),
      bundleOf("export * from './model.js';", { platform, format: 'esm' }),
    );
    const script = `const { Note } = await import('./bundled.js');
      const { createValidator } = await import('validate-on-call');
      console.log(createValidator().validate(new Note())[0].message);`;
    assert.equal(node(project, '--input-type=module', '-e', script), 'must not be blank');
  }
});

test('no constraint stays in a bundle that imports none', async () => {
  const exported = await import(join(project, 'node_modules/validate-on-call/dist/esm/index.js'));
  const constraints = Object.keys(exported).filter(
    (name) => Symbol.for('validate-on-call.definition') in Object(exported[name]),
  );
  const kept = (code) => constraints.filter((name) => code.includes(`"${name}"`));
  assert.deepEqual(kept(importing(constraints)), constraints);
  assert.deepEqual(kept(importing('group')), []);
});

test('each rule brings its code, and a form without it has none of that', () => {
  const TEXTS = {
    AnyOf: 'nests too deeply to try each list',
    Valid: 'has no rules to cascade to',
    PartialOf: 'is derived without',
    SameAs: 'which is not beside it',
    Transform: 'The Transform on',
    DefaultSequence: 'contradicts the default sequence',
    defineConstraint: 'disabled its default violation',
  };
  const form = importing('NotBlank, Email, Length, schemaOf');
  for (const [name, text] of Object.entries(TEXTS))
    assert.deepEqual(
      [name, importing(name).includes(text), form.includes(text)],
      [name, true, false],
    );
  assert.ok(gzipSync(form).length <= FORM_LIMIT, `${gzipSync(form).length} bytes gzipped`);
});
