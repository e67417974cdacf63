// Builds dist/esm and dist/cjs: a file for each entry point, with its source map and its types.
import { execFile } from 'node:child_process';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { promisify } from 'node:util';
import { rolldown } from 'rolldown';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { compactCore } from './compact-core.js';
import { deprecatedAtRoot } from './deprecated-at-root.js';

const ENTRY_POINTS = {
  index: 'lib/index',
  spi: 'lib/spi',
  ids: 'lib/constraints/ids/index',
  locales: 'lib/messages/locales/index',
  config: 'lib/config/index',
  express: 'integrations/express/index',
  nest: 'integrations/nest/index',
  orm: 'integrations/orm/index',
  'class-validator': 'integrations/class-validator/index',
};
const TYPES = 'build/types';

const { dependencies, peerDependencies } = JSON.parse(await readFile('package.json', 'utf8'));
const installed = Object.keys({ ...dependencies, ...peerDependencies });
const external = (id) =>
  id.startsWith('node:') || installed.some((name) => `${id}/`.startsWith(`${name}/`));
const inputOf = (entryPoints, fileOf) =>
  Object.fromEntries(Object.entries(entryPoints).map(([name, path]) => [name, fileOf(path)]));

const pathOf = (id) => relative('.', id).replaceAll('\\', '/');

/** Each file that is loaded costs time, so all that the main entry point reaches is one. */
const CORE = /^(\0|node_modules\/js-tokens\/|lib\/)/;
/** It sets itself up by assignments, so a bundler can drop it only as a file that is declared free of effects. */
const TOKENIZER = { name: 'js-tokens', test: /node_modules.js-tokens/, priority: 1 };
// In one file with the core, the browser's `schemaOf` would take the other's name.
const APART =
  /^lib\/((index|spi|browser)\.ts|config\/|constraints\/ids\/|messages\/locales\/(?!en|duration))/;

const FORMATS = {
  // For bundlers to take apart.
  esm: { entryPoints: { browser: 'lib/browser' }, groups: [TOKENIZER] },
  // For Node to parse quickly.
  cjs: { plugins: compactCore() },
};

async function buildCode(format) {
  const { entryPoints, plugins, groups = [] } = FORMATS[format];
  const bundle = await rolldown({
    input: inputOf({ ...ENTRY_POINTS, ...entryPoints }, (path) => `${path}.ts`),
    tsconfig: 'tsconfig.build.json',
    preserveEntrySignatures: 'strict',
    external,
    plugins,
  });
  await bundle.write({
    format,
    dir: `dist/${format}`,
    sourcemap: true,
    strict: true,
    esModule: true,
    dynamicImportInCjs: false,
    chunkFileNames: ({ name }) =>
      name === TOKENIZER.name ? 'vendor/[name].js' : 'shared-[name].js',
    // V8 reads ASCII faster.
    minify: format === 'esm' && {
      mangle: false,
      compress: false,
      codegen: { asciiOnly: true, removeWhitespace: false },
    },
    minifyInternalExports: false,
    comments: { jsdoc: false },
    codeSplitting: {
      groups: [
        ...groups,
        { name: 'core', test: (id) => CORE.test(pathOf(id)) && !APART.test(pathOf(id)) },
      ],
    },
  });
  await bundle.close();
}

async function buildTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  await promisify(execFile)(process.execPath, [
    tsc,
    '-p',
    'tsconfig.build.json',
    '--outDir',
    TYPES,
  ]);
  const bundle = await rollup({
    input: inputOf(ENTRY_POINTS, (path) => `${TYPES}/${path}.d.ts`),
    external,
    plugins: [dts(), deprecatedAtRoot()],
    // The packaging check shows that users' declarations need not name the types that entries share.
    onwarn: (warning, warn) => warning.message.includes('TS2742') || warn(warning),
  });
  for (const format of ['esm', 'cjs']) {
    await bundle.write({
      dir: `dist/${format}`,
      chunkFileNames: 'shared-[name].ts',
      minifyInternalExports: false,
    });
  }
  await bundle.close();
}

await Promise.all(['dist', TYPES].map((folder) => rm(folder, { recursive: true, force: true })));
try {
  await Promise.all([buildCode('esm'), buildCode('cjs'), buildTypes()]);
} catch (error) {
  console.error(error.stdout || error);
  process.exit(1);
}
await writeFile('dist/esm/vendor/package.json', '{ "type": "module", "sideEffects": false }\n');
await writeFile('dist/cjs/package.json', '{ "type": "commonjs" }\n');
await writeFile(
  'dist/THIRD-PARTY-LICENSES.txt',
  `js-tokens\n\n${await readFile('node_modules/js-tokens/LICENSE', 'utf8')}`,
);
