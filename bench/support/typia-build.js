import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { manyClasses } from './shared.js';

const folder = new URL('../../build/bench/', import.meta.url);

/** Compiles the types for typia. It comes before the contenders start, which only load the result. */
export async function buildTypia() {
  const { default: ts } = await import('typescript');
  const { transform } = await import('typia/lib/transform');
  const binders = manyClasses((index) => `typia.misc.createIsClone<Numbered<${index}>>()`);
  const model = readFileSync(new URL('typia-model.ts', import.meta.url), 'utf8');
  const file = fileURLToPath(new URL('typia-model.mts', folder));
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, `${model}\nexport const records = [${binders.join(', ')}];\n`);
  const program = ts.createProgram([file], {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const addDiagnostic = ({ messageText }) => {
    throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
  };
  program.emit(undefined, undefined, undefined, false, {
    before: [transform(program, {}, { addDiagnostic })],
  });
}

export const loadTypia = () => import(new URL('typia-model.mjs', folder));
