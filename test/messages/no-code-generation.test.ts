import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import { buildSync } from 'esbuild';

const PROGRAM = `
  import { createValidator, ScriptAssert } from 'validate-on-call';
  class Box { side = 3; }
  ScriptAssert('_this.side < 2', { message: 'area \${validatedValue.side * validatedValue.side}' })(Box);
  console.log(createValidator().validate(new Box())[0].message);
`;

test('scripts and expressions run where code generation is forbidden', () => {
  const { outputFiles } = buildSync({
    stdin: { contents: PROGRAM, resolveDir: process.cwd() },
    alias: { 'validate-on-call': './lib/index.ts' },
    bundle: true,
    write: false,
  });
  const flags = ['--disallow-code-generation-from-strings'];
  const output = execFileSync(process.execPath, flags, { input: outputFiles[0].text });
  expect(String(output)).toBe('area 9\n');
});
