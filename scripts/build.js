// Builds dist/esm and dist/cjs, each with its own type declarations.
import { execFile } from 'node:child_process';
import { rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

async function compile(...flags) {
  try {
    await promisify(execFile)(process.execPath, [tsc, '-p', 'tsconfig.build.json', ...flags]);
  } catch (error) {
    console.error(error.stdout || error.message);
    process.exitCode = 1;
  }
}

await rm('dist', { recursive: true, force: true });
await Promise.all([
  compile('--outDir', 'dist/esm'),
  compile('--outDir', 'dist/cjs', '--module', 'commonjs', '--moduleResolution', 'bundler'),
]);
await writeFile('dist/cjs/package.json', '{ "type": "commonjs" }\n');
