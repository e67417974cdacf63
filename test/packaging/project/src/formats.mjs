// Takes two formats as arguments: the one that declares, and the one that checks.
import { createRequire } from 'node:module';
import run from './program.cjs';

const load = (format) =>
  format === 'esm'
    ? import('validate-on-call')
    : createRequire(import.meta.url)('validate-on-call');

console.log(run(await load(process.argv[2]), await load(process.argv[3])));
