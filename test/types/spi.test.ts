import { expect, test } from '@jest/globals';
import * as root from 'validate-on-call';
import * as spi from 'validate-on-call/spi';
import { root as folder } from '../support/compile.js';

const ts = process.getBuiltinModule('module').createRequire(import.meta.url)('typescript');

/** The names of an entry point that an editor strikes through, and all its names. */
function namesOf(entry, extension) {
  const file = `${folder}test/types/probe.${extension}`;
  let text = `import * as all from '${entry}';`;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, skipLibCheck: true }),
    getScriptFileNames: () => [file],
    getScriptVersion: (name) => (name === file ? text : ''),
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const program = service.getProgram();
  const checker = program.getTypeChecker();
  const { moduleSpecifier } = program.getSourceFile(file).statements[0];
  const all = checker
    .getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier))
    .map(({ name }) => name)
    .sort();
  text = `import { ${all.join(', ')} } from '${entry}';`;
  const deprecated = service
    .getSuggestionDiagnostics(file)
    .filter(({ reportsDeprecated }) => reportsDeprecated)
    .map(({ start, length }) => text.slice(start, start + length));
  return { all, deprecated: deprecated.sort() };
}

test.each(['mts', 'cts'])(
  'in .%s, the names of /spi are deprecated at the root alone',
  (extension) => {
    const moved = namesOf('validate-on-call/spi', extension);
    expect(moved.all).toEqual(
      expect.arrayContaining(['createHandler', 'RuleSource', 'ParameterInput']),
    );
    expect(moved.deprecated).toEqual([]);
    expect(namesOf('validate-on-call', extension).deprecated).toEqual(moved.all);
  },
);

test('the root still has the same functions', () => {
  expect(Object.keys(spi).sort()).toEqual(['createHandler', 'parameterSchemaOf', 'resultSchemaOf']);
  for (const [name, value] of Object.entries(spi)) expect(root[name]).toBe(value);
});
