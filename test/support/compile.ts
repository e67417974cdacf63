import { fileURLToPath } from 'node:url';

// Loaded outside Jest's module system, where it runs several times as fast.
const ts = process.getBuiltinModule('module').createRequire(import.meta.url)('typescript');

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Compiles files against the built package, as a strict project would; returns the errors. */
export function compile(files, options = {}) {
  const settings = {
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    noEmit: true,
    ...options,
  };
  const program = ts.createProgram(
    files,
    ts.convertCompilerOptionsFromJson(settings, root).options,
  );
  return [...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics].map((diagnostic) =>
    ts.formatDiagnostic(diagnostic, {
      getCurrentDirectory: () => root,
      getCanonicalFileName: (name) => name,
      getNewLine: () => '\n',
    }),
  );
}
