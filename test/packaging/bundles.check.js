// What a bundler keeps of the packed package, and that what it keeps is enough.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { build } from 'vite';
import { CASES } from './bundle-cases.js';
import { node, run, scratch, tarball, textInChromium } from './support.js';

const SIZE_LIMIT = 55_000;
const project = join(scratch, 'bundles');

const FORM = `import { Email, Length, NotBlank, schemaOf } from 'validate-on-call';
class Signup {
  @NotBlank() name!: string;
  @Email() email!: string;
  @Length({ min: 12 }) password!: string;
}
const { issues } = schemaOf(Signup)['~standard'].validate({ name: 'A', email: 'x', password: 'y' });
document.body.textContent = issues.map(({ path, message }) => path + ' ' + message).join('; ');`;

before(() => {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  writeFileSync(
    join(project, 'tsconfig.json'),
    '{ "compilerOptions": { "experimentalDecorators": true } }',
  );
  writeFileSync(join(project, 'form.ts'), FORM);
  run(project, 'npm', 'install', tarball);
});

function bundleOf(contents, options) {
  const stdin = { contents, resolveDir: project };
  return buildSync({ stdin, bundle: true, minify: true, write: false, ...options }).outputFiles[0]
    .text;
}

const BUNDLERS = {
  esbuild: () => bundleOf("import './form.ts';"),
  async Vite() {
    const { output } = await build({
      root: project,
      logLevel: 'error',
      build: { write: false, rolldownOptions: { input: join(project, 'form.ts') } },
    });
    assert.equal(output.length, 1);
    return output[0].code;
  },
};

for (const [name, bundle] of Object.entries(BUNDLERS)) {
  test(`with ${name}, a form of three rules is small and runs where eval is forbidden`, async (context) => {
    const code = await bundle();
    const size = gzipSync(code).length;
    context.diagnostic(`${name}: ${size} bytes gzipped`);
    assert.ok(size <= SIZE_LIMIT, `${size} bytes gzipped`);
    assert.equal(
      await textInChromium(code),
      'email must be a valid email address; password must be at least 12 characters long',
    );
  });
}

test('a validator brings no interception, mapping or unused constraint', () => {
  const texts = ['is not a method', 'ParameterScriptAssert"', 'ValidateOnCall goes on a class'];
  const whole = bundleOf("import * as all from 'validate-on-call'; globalThis.all = all;");
  const part = bundleOf("import { createValidator } from 'validate-on-call'; createValidator();");
  assert.deepEqual(
    texts.filter((text) => whole.includes(text)),
    texts,
  );
  assert.deepEqual(
    texts.filter((text) => part.includes(text)),
    [],
  );
});

test('schemaOf compiles in a bundle for a server', () => {
  const source = "import { schemaOf } from 'validate-on-call'; globalThis.schemaOf = schemaOf;";
  const compiles = (platform) => bundleOf(source, { platform }).includes('new Function');
  assert.deepEqual(['node', 'browser'].map(compiles), [true, false]);
});

describe('each export brings the code that it needs', () => {
  const IMPORT = "import * as v from 'validate-on-call';";
  const inPage = (...sources) => {
    let printed;
    const console = { log: (text) => (printed = text), warn() {} };
    runInNewContext(sources.map((source) => bundleOf(IMPORT + source)).join('\n'), {
      console,
      URL,
    });
    return printed;
  };

  for (const [name, [declaration, input, expected]] of Object.entries(CASES)) {
    const declare = `class A {} class B {} const on = (rule, name = 'a', type = A) => rule(type.prototype, name);
      globalThis.options = {}; globalThis.target = A; ${declaration};`;
    const check = `const { value, issues } = v.schemaOf(target, options)['~standard'].validate(${input});
      console.log(issues?.map(({ path, message }) => path + ': ' + message).join('; ') ?? JSON.stringify(value));`;
    test(name, () => {
      assert.equal(inPage(declare + check), expected);
      // As when the classes come from a library that has its own copy.
      assert.equal(inPage(declare, check), expected);
    });
  }

  test('a configuration file', () => {
    writeFileSync(
      join(project, 'v.yaml'),
      'types: { A: { required: true, fields: { a: { anyOf: [{ type: String }, { each: [NotNull] }] } } } }',
    );
    const source = `import { loadConfig } from 'validate-on-call/config'; class A {}
      loadConfig('v.yaml', { types: { A } }).then((loaded) => console.log(v.createValidator(loaded).validate(new A())[0].message));`;
    writeFileSync(join(project, 'file.cjs'), bundleOf(IMPORT + source, { platform: 'node' }));
    assert.equal(node(project, 'file.cjs'), 'must not be null');
  });
});
