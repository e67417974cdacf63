// Marks the names of `validate-on-call/spi` as deprecated where the main entry point exports them.
// The mark stands on the export, since on the declaration it would reach both entry points.
const MARK = '/** @deprecated Import it from `validate-on-call/spi`. */';

export function deprecatedAtRoot() {
  return {
    name: 'deprecated-at-root',
    generateBundle(_, { 'index.d.ts': root, 'spi.d.ts': spi }) {
      const moved = new Set(spi.exports);
      const mark = (entry) =>
        moved.has(entry.split(' ').at(-1)) ? `\n  ${MARK}\n  ${entry}` : entry;
      root.code = root.code.replace(/(?<=^export (?:type )?\{ )[^}]*(?= \})/gm, (list) =>
        list.split(', ').map(mark).join(', '),
      );
    },
  };
}
