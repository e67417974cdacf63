import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { root } from '../support/compile.js';

const ts = process.getBuiltinModule('module').createRequire(import.meta.url)('typescript');
const textOf = (file) => readFileSync(root + file, 'utf8');

test('troubleshooting explains every code, and no other', () => {
  const source = ['lib', 'integrations']
    .flatMap((folder) =>
      readdirSync(root + folder, { recursive: true }).map((name) => `${folder}/${name}`),
    )
    .filter((file) => file.endsWith('.ts'))
    .map(textOf)
    .join('\n');
  const [errors] = /export type ErrorCode =[^;]*/.exec(source);
  const [unchecked] = /const UNCHECKED =[^;]*/.exec(source);
  const warnings = source.matchAll(/(?:code: |warn\(\s*|LEGACY_CASCADE = )('[A-Z_]+')/g);
  const written = [errors, unchecked, ...Array.from(warnings, ([, code]) => code)].join();
  // The last two are GraphQL's own.
  const codes = new Set(
    written
      .match(/(?<=')[A-Z_]+(?=')/g)
      .filter((code) => !/^(?:BAD_USER|INTERNAL_SERVER)/.test(code)),
  );
  const explained = textOf('docs/troubleshooting.md').match(/(?<=^### )[A-Z_]+$/gm);
  expect(explained.sort()).toEqual([...codes].sort());
});

const MAIN_NAMES =
  `createValidator configure ValidateOnCall validateOnCall schemaOf defineConstraint createMapping
  Required IfPresent Nullable When Type Valid Each AnyOf Transform WireName SameAs Upload PartialOf PickOf group
  ConvertGroup Returns Params Length Range OneOf Pattern validate handle validationErrorHandler openApiOf
  ValidateOnCallModule ValidateInput classValidator loadConfig`.split(/\s+/);

test('in the published types, every name has a doc comment, and the main ones an example', () => {
  const { typesVersions, types } = JSON.parse(textOf('package.json'));
  const files = [types, ...Object.values(typesVersions['*']).flat()].map(
    (file) => root + file.slice(2),
  );
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, skipLibCheck: true });
  const checker = program.getTypeChecker();
  const names = files
    .flatMap((file) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
    )
    .map((symbol) => {
      const declared =
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return {
        name: symbol.name,
        isExplained: declared.getDocumentationComment(checker).length > 0,
        hasExample: declared.getJsDocTags(checker).some((tag) => tag.name === 'example'),
      };
    });
  expect(names.filter(({ isExplained }) => !isExplained)).toEqual([]);
  const shown = names.filter(({ hasExample }) => hasExample).map(({ name }) => name);
  expect(MAIN_NAMES.filter((name) => !shown.includes(name))).toEqual([]);
});
