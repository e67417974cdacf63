import { Default, Self } from 'validate-on-call';
import { passes } from './models.js';

const withParents = (group) => [group, ...group.members().flatMap(withParents)];
const isPlain = (value) => Object.getPrototypeOf(value) === Object.prototype;

/** Runs steps up to the first that finds something. */
function inOrder(steps, run) {
  for (const step of steps) {
    const found = run(step);
    if (found.length > 0) return found;
  }
  return [];
}

/** Runs plain groups together, and each sequence by itself. `passed` are not expanded again. */
function request(groups, passed, run) {
  const plain = [...passed, ...groups.filter(({ kind }) => kind === 'group').flatMap(withParents)];
  return [
    ...(plain.length > 0 ? run(plain) : []),
    ...groups
      .filter(({ kind }) => kind === 'sequence')
      .flatMap((each) => inOrder(each.members(), (step) => run(withParents(step)))),
  ];
}

function hasKind({ shape, typed }, value) {
  if (shape === 'scalar') return !typed || typeof value === 'number';
  if (shape === 'each') return Array.isArray(value);
  if (shape === 'values') return value instanceof Map || isPlain(value);
  return typeof value === 'object' && !Array.isArray(value) && !(value instanceof Date);
}

/** Validation at its plainest, on the specs: no plan, no memory. A violation may be listed twice. */
export function expectedViolations(specs, rootSpec, root, requested) {
  const failed = (constraints, groups, value, path) =>
    constraints
      .filter((each) =>
        (each.groups.length > 0 ? each.groups : [Default]).some((group) => groups.includes(group)),
      )
      .filter((each) => !passes(each, value))
      .map(({ name }) => `${path}: ${name}`);

  /** `path` leads to the value, `holderPath` to it as the holder of properties. */
  function element(spec, value, path, holderPath, groups, follow) {
    if (value === null || value === undefined) return [];
    if (!hasKind(spec, value)) return [`${path}: Type`];
    const found = failed(spec.constraints, groups, value, path);
    if (spec.cascade) return [...found, ...follow(spec.cascade, value, holderPath)];
    if (!spec.inner) return found;
    const node = spec.shape === 'each' ? '<list element>' : '<map value>';
    const entries = isPlain(value) ? Object.entries(value) : [...value.entries()];
    return [
      ...found,
      ...entries.flatMap(([key, item]) =>
        element(spec.inner, item, `${path}[${key}].${node}`, `${path}[${key}]`, groups, follow),
      ),
    ];
  }

  function members(line, object, path, groupsOf, follow) {
    const ofFields = line.flatMap((level) =>
      level.fields.flatMap((field) => {
        const at = path === '' ? field.name : `${path}.${field.name}`;
        return element(field, object[field.name], at, at, groupsOf(level), follow);
      }),
    );
    if (ofFields.some((each) => each.endsWith(': Type'))) return ofFields;
    return [
      ...line.flatMap((level) => failed(level.constraints, groupsOf(level), object, path)),
      ...ofFields,
    ];
  }

  function bean(target, object, path, asked, above) {
    const spec = specs.find(({ type }) => type === object.constructor) ?? target;
    const groups = asked.filter(
      (group) =>
        !above.some(
          (open) => open.object === object && open.spec === spec && open.groups.includes(group),
        ),
    );
    if (groups.length === 0) return [];
    const follow = ({ target, conversions }, value, at) =>
      request(
        groups.flatMap((group) => conversions.get(group) ?? []),
        groups.filter((group) => !conversions.has(group)),
        (converted) => bean(target, value, at, converted, [...above, { object, spec, groups }]),
      );
    const redefining = groups.includes(Default)
      ? spec.line.findLast(({ redefinition }) => redefinition)
      : undefined;
    const governed = redefining?.line ?? [];
    return [
      ...inOrder(redefining?.redefinition ?? [], (step) =>
        members(
          governed,
          object,
          path,
          () => [step === Self ? Default : step],
          () => [],
        ),
      ),
      ...members(
        spec.line,
        object,
        path,
        (level) => groups.filter((group) => group !== Default || !governed.includes(level)),
        follow,
      ),
    ];
  }

  return request(requested, [], (groups) => bean(rootSpec, root, '', groups, []));
}
