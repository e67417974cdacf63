// Compiles the controller as `nest build` would. Arguments: the plugin's file, and the output folder.
import { fileURLToPath, pathToFileURL } from 'node:url';
import ts from 'typescript';

const [pluginFile, outDir] = process.argv.slice(2);
const { before } = await import(pathToFileURL(pluginFile));
const rootDir = fileURLToPath(new URL('.', import.meta.url));
const settings = {
  target: 'es2022',
  module: 'nodenext',
  types: [],
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  rootDir,
  outDir,
};
const { options } = ts.convertCompilerOptionsFromJson(settings, rootDir);
const program = ts.createProgram([`${rootDir}animal.controller.ts`], options);
const plugin = before({ introspectComments: true, esmCompatible: true }, program);

// For ES modules, Swagger 11 writes `await import` into methods that are not async.
const LAZY_IMPORT = '(await import("./animal.dto.js"))';
const write = (file, code) =>
  ts.sys.writeFile(
    file,
    code.includes(LAZY_IMPORT)
      ? `import * as dto from "./animal.dto.js";\n${code.replaceAll(LAZY_IMPORT, 'dto')}`
      : code,
  );
program.emit(undefined, write, undefined, false, { before: [plugin] });
