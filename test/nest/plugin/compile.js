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
program.emit(undefined, undefined, undefined, false, { before: [plugin] });
