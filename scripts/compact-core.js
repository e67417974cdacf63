// Minifies the core, since parsing it is half of what loading the package costs.
import { transform } from 'esbuild';
import { minify } from 'rolldown/utils';

// Stack traces keep their names.
const KEEP = { keepNames: { function: true, class: true } };

const onCore = (name, change) => ({
  name,
  renderChunk: (code, chunk) => (chunk.name === 'core' ? change(code, chunk.fileName) : null),
});

export function compactCore() {
  return [
    onCore('minify', (code, file) =>
      minify(file, code, {
        compress: { ...KEEP, target: 'es2022' },
        mangle: KEEP,
        sourcemap: true,
      }),
    ),
    // Node prints the line that throws, so none may be long. The output is ASCII, too.
    onCore('wrap-lines', (code) =>
      transform(code, { minifyWhitespace: true, lineLimit: 120, sourcemap: true }),
    ),
  ];
}
