import type { ConstraintUse } from '../../declare/declarations.js';
import { targetOf } from '../base/composition.js';
import type { Level } from '../base/level.js';
import { hasSetter, memberKind, memberNames } from '../base/member-lookup.js';
import type { Sources } from '../sources/sources.js';
import { Build, type Layer } from './context.js';
import { buildMethod, fieldRules, getterProperty, type FieldRules } from './members.js';

/** What a `PartialOf`, `PickOf` or `OmitOf` at the top of a hierarchy takes from its base. */
export interface Derived {
  readonly fields: Map<string, FieldRules>;
  /** The base and its ancestors. */
  readonly levels: Level[];
  /** Those of them whose class-level constraints are kept. */
  readonly checked: Level[];
  /** What is lost without the user's word: the rules on these classes, and on these members. */
  readonly dropped: { readonly levels: Level[]; readonly members: [Level[], string][] };
}

export function derivedFrom(sources: Sources, levels: readonly Level[]): Derived {
  const fields = new Map<string, FieldRules>();
  const [top] = levels;
  const derivation = top?.declarations.derivation;
  if (top === undefined || derivation === undefined)
    return { fields, levels: [], checked: [], dropped: { levels: [], members: [] } };
  const { keeps, partial, dropObjectRules } = derivation;
  const base = sources.levels(derivation.base.prototype as object);
  const above = derivedFrom(sources, base);
  const optional: Layer = { declaredBy: top.type, rules: partial ? [{ kind: 'ifPresent' }] : [] };
  const members: [Level[], string][] = [];
  for (const name of new Set([...above.fields.keys(), ...memberNames(base, 'members')])) {
    if (!keeps(name)) continue;
    if (memberKind(base, 'members', name) === 'field' || hasSetter(base, name)) {
      const rules = fieldRules(base, name, above.fields.get(name));
      fields.set(name, { ...rules, layers: [...rules.layers, optional] });
    } else members.push([base, name]);
  }
  // A class-level constraint may need a property that PickOf or OmitOf has dropped.
  const inherited = [...above.checked, ...base];
  const dropped = {
    levels: dropObjectRules ? [] : [...above.dropped.levels, ...(partial ? [] : inherited)],
    members: dropObjectRules ? [] : [...above.dropped.members, ...members],
  };
  return { fields, levels: [...above.levels, ...base], checked: partial ? inherited : [], dropped };
}

function classConstraints(build: Build, levels: readonly Level[]): ConstraintUse[] {
  return levels.flatMap(({ type, declarations }) =>
    declarations.own.rules
      .filter((rule) => rule.kind === 'constraint')
      .filter((rule) => build.attempt(() => targetOf(rule, type.name)) !== 'parameters'),
  );
}

/** A rule on several properties, such as a password confirmation, must not vanish in silence. */
export function warnOfDroppedRules(
  { settings }: Build,
  { dropped }: Derived,
  levels: readonly Level[],
): void {
  // The base's faults and warnings are its own.
  const scratch = new Build({ ...settings, warn: () => undefined });
  if (dropped.levels.length + dropped.members.length === 0) return;
  const restated = classConstraints(scratch, levels).map(({ definition }) => definition);
  const own = memberNames(levels, 'members');
  const lost = [
    ...classConstraints(scratch, dropped.levels)
      .filter(({ definition }) => !restated.includes(definition))
      .map(({ definition }) => `the class-level ${definition.name}`),
    ...dropped.members
      .filter(([, name]) => !own.has(name))
      .filter(([base, name]) => getterProperty(base, buildMethod(scratch, base, 'members', name)))
      .map(([, name]) => `the rules of the getter ${name}`),
  ];
  if (lost.length === 0) return;
  settings.warn(
    'OBJECT_RULES_DROPPED',
    `${levels.at(-1)?.type.name} is derived without ${lost.join(' and ')}. Declare what it needs ` +
      'on the class itself, or pass { dropObjectRules: true } to PartialOf, PickOf or OmitOf.',
  );
}
