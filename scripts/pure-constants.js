// Tells an application's bundler that it may drop any constant of the core that nothing uses.
//
// Bundlers keep a constant such as `Email = defineConstraint({ ...matchesText(...) })`, since the calls
// and the spread might have effects. Across files, `sideEffects: false` would tell them otherwise, but
// the core ships as one file. So each such value is wrapped in a call that is marked as pure. It follows
// that the value of a constant in lib must do nothing that anything but the constant's users relies on.
import MagicString from 'magic-string';

const MAY_HAVE_EFFECTS =
  /^(Call|New|Member|TaggedTemplate|Binary)Expression$|^(SpreadElement|TemplateLiteral)$/;

function mayHaveEffects(node) {
  if (typeof node !== 'object' || node === null || /Function/.test(node.type)) return false;
  return MAY_HAVE_EFFECTS.test(node.type) || Object.values(node).some(mayHaveEffects);
}

const OPENING = '/* @__PURE__ */ (() => ';

function wrapConstants(source, statements) {
  for (const statement of statements) {
    const { declarations = [] } = statement.declaration ?? statement;
    for (const { init } of declarations.filter(({ init }) => mayHaveEffects(init)))
      source.prependRight(init.start, `${OPENING}(`).appendLeft(init.end, '))()');
  }
}

/** For a dependency that exports one thing, and sets it up by assignments. */
function wrapModule(source, statements) {
  const { start, declaration } = statements.find(({ type }) => type === 'ExportDefaultDeclaration');
  for (const alias of statements.filter(({ type }) => type === 'ExportNamedDeclaration'))
    source.remove(alias.start, alias.end);
  source.overwrite(start, declaration.start, 'return ');
  source.prepend(`export default ${OPENING}{\n`).append('\n})();');
}

/** `pathOf` gives the path of a module from the root of the project. */
export function pureConstants(pathOf) {
  return {
    name: 'pure-constants',
    transform(code, id) {
      const [, own, dependency] = /^(lib)\/|^(node_modules)\//.exec(pathOf(id)) ?? [];
      if (!own && !dependency) return null;
      const source = new MagicString(code);
      (own ? wrapConstants : wrapModule)(source, this.parse(code, { lang: 'ts' }).body);
      return { code: source.toString(), map: source.generateMap({ hires: 'boundary' }) };
    },
  };
}
