import { expect, test } from '@jest/globals';
import ts from 'typescript';

// Each line that must not compile says so, and the compiler reports it if it does.
test('the compiler refuses a constraint on the wrong type', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const file = 'test/constraints/types.fixture.ts';
  const program = ts.createProgram([file], options);
  const faults = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(ts.formatDiagnostics(faults, ts.createCompilerHost(options))).toBe('');
});
