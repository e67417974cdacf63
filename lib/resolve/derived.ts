import { targetOf } from '../declare/composition.js';
import {
  redefinesDefault,
  type ConstraintUse,
  type Declaration,
  type RuleKind,
} from '../declare/declarations.js';
import type { Derivation } from '../declare/store.js';
import type { Class } from '../report/values.js';
import { sameData } from '../shape/equality.js';
import { emittedValueType } from '../shape/value-types.js';
import type { Level, Levels } from '../sources/level.js';
import { hasSetter, memberKind, memberNames } from '../sources/member-lookup.js';
import type { Sources } from '../sources/sources.js';
import type { Build, Layer, Layers } from './context.js';
import { conventionsOf, type Conventions } from './conventions.js';
import {
  barePredicates,
  conditionOfAny,
  hasRule,
  isOptional,
  narrowed,
  rulesOf,
  withoutBareWhen,
} from './layers.js';
import { buildMethod, fieldRules, getterProperty, type FieldRules } from './members.js';

/** What a derived class at the top of a hierarchy takes from its bases. */
export interface Derived {
  readonly fields: ReadonlyMap<string, FieldRules>;
  readonly conventions: Conventions;
  /** The bases and their ancestors. */
  readonly levels: Level[];
  /** Those of them whose class-level constraints are kept. */
  readonly checked: Level[];
  /** For each base that redefines `Default`, the class that says how. */
  readonly sequenced: Class[];
  /** What is lost without the user's word: the rules on these classes, and on these members. */
  readonly dropped: { readonly levels: Level[]; readonly members: [Level[], string][] };
}

/** What `PartialOf` and its kin bring. */
export interface DerivationCode {
  readonly derivedClass: typeof derivedClass;
}

export function derivedClass(build: Build, levels: Levels): Derived {
  const derived = derivedFrom(build.settings.sources, levels, new Map());
  const { type } = levels.at(-1) as Level;
  warnOfDroppedRules(build, derived, levels);
  refuseRivalSequences(build, derived, levels);
  for (const [name, { clash }] of derived.fields)
    if (clash) build.fault('INVALID_DECLARATION', `${type.name}.${name}`, clash);
  return derived;
}

/** An ancestor that many ways lead to is `known` after the first, and counts once. */
function derivedFrom(sources: Sources, levels: Levels, known: Map<object, Derived>): Derived {
  const [top] = levels;
  const earlier = top && known.get(top.prototype);
  if (earlier) return earlier;
  const derivation = top?.declarations.derivation;
  const parts =
    top && derivation
      ? derivation.bases.map((base) => takenFrom(sources, base, top.type, derivation, known))
      : [];
  const distinct = (some: Level[]): Level[] => [
    ...new Map(some.map((level) => [level.prototype, level])).values(),
  ];
  const names = new Set(parts.flatMap(({ fields }) => [...fields.keys()]));
  const fieldsNamed = (name: string): [Class, FieldRules][] =>
    parts.flatMap(({ base, fields }) =>
      fields.has(name) ? [[base, fields.get(name) as FieldRules]] : [],
    );
  const derived = {
    fields: new Map([...names].map((name) => [name, intersected(fieldsNamed(name))])),
    conventions: firstGiven(parts.map(({ conventions }) => conventions)),
    levels: distinct(parts.flatMap((part) => part.levels)),
    checked: distinct(parts.flatMap((part) => part.checked)),
    sequenced: [...new Set(parts.flatMap((part) => part.sequenced))],
    dropped: {
      levels: distinct(parts.flatMap(({ dropped }) => dropped.levels)),
      members: [...new Set(parts.flatMap(({ dropped }) => dropped.members))],
    },
  };
  if (top) known.set(top.prototype, derived);
  return derived;
}

function takenFrom(
  sources: Sources,
  type: Class,
  heir: Class,
  derivation: Derivation,
  known: Map<object, Derived>,
): Derived & { base: Class } {
  const { keeps, partial, dropObjectRules, bases } = derivation;
  const base = sources.levels(type.prototype as object);
  const above = derivedFrom(sources, base, known);
  const optional: Layer = {
    declaredBy: heir,
    rules: partial ? [{ kind: 'ifPresent' }] : [],
    isImplied: true,
  };
  const fields = new Map<string, FieldRules>();
  const members: [Level[], string][] = [];
  for (const name of new Set([...above.fields.keys(), ...memberNames(base, 'members')])) {
    if (!keeps(name)) continue;
    if (memberKind(base, 'members', name) === 'field' || hasSetter(base, name)) {
      const rules = fieldRules(base, name, above.fields.get(name));
      const conventions = conventionsOf(base, rules.conventions ?? above.conventions);
      fields.set(name, { ...rules, layers: [...rules.layers, optional], conventions });
    } else members.push([base, name]);
  }
  // A class-level constraint may need a property that PickOf or OmitOf has dropped.
  const isWhole = partial || bases.length > 1;
  const inherited = [...above.checked, ...base];
  const sequenced = redefiningLevel(base)?.type;
  return {
    base: type,
    fields,
    conventions: conventionsOf(base, above.conventions),
    levels: [...above.levels, ...base],
    checked: isWhole ? inherited : [],
    sequenced: sequenced ? [sequenced] : above.sequenced,
    dropped: {
      levels: dropObjectRules ? [] : [...above.dropped.levels, ...(isWhole ? [] : inherited)],
      members: dropObjectRules ? [] : [...above.dropped.members, ...members],
    },
  };
}

function redefiningLevel(levels: Levels): Level | undefined {
  return levels.findLast(({ declarations }) => declarations.own.rules.some(redefinesDefault));
}

function firstGiven(all: readonly (Conventions | undefined)[]): Conventions {
  return {
    required: all.find((each) => each?.required)?.required,
    wireName: all.find((each) => each?.wireName)?.wireName,
  };
}

/** A field of several bases must pass the rules of each, so one cannot loosen those of another. */
function intersected(fields: readonly [Class, FieldRules][]): FieldRules {
  const [only, second] = fields;
  if (only !== undefined && second === undefined) return only[1];
  const all = fields.map(([, rules]) => rules);
  const loosens = (layers: Layers, kind: RuleKind): boolean =>
    kind === 'ifPresent' ? isOptional(layers) : hasRule(layers, kind);
  const dropped = (['ifPresent', 'nullable', 'allow'] as const).filter(
    (kind) => !all.every(({ layers }) => loosens(layers, kind)),
  );
  const isKept = (rule: Declaration): boolean => !dropped.some((kind) => kind === rule.kind);
  const isAlike = all.every(({ layers }) =>
    sameData(barePredicates(layers), barePredicates(all[0]?.layers ?? [])),
  );
  const joined = fields.flatMap(([base, { layers }]) => {
    const condition = isAlike ? undefined : narrowed(undefined, barePredicates(layers));
    return layers.map((layer) => ({
      ...layer,
      base,
      condition: layer.condition ?? condition,
      rules: (isAlike ? layer.rules : withoutBareWhen(layer.rules)).filter(isKept),
    }));
  });
  return {
    layers: withoutCopies(joined),
    clash: containerClash(fields),
    emittedType: all.find(({ emittedType }) => emittedValueType(emittedType))?.emittedType,
    conventions: firstGiven(all.map(({ conventions }) => conventions)),
  };
}

/** Once joined, the `Valid` of one base and the `Each` of another would read as the legacy form. */
function containerClash(fields: readonly [Class, FieldRules][]): string | undefined {
  const isContainer = ([, { layers, emittedType }]: [Class, FieldRules]): boolean =>
    hasRule(layers, 'elements') ||
    [emittedType, ...rulesOf(layers, 'type').map(({ type }) => type)].some((type) =>
      [Array, Set, Map].includes(type as never),
    );
  const [container] = fields.find(isContainer) ?? [];
  const [object] =
    fields.find(
      (each) => !isContainer(each) && rulesOf(each[1].layers, 'valid').some(({ target }) => target),
    ) ?? [];
  return (
    object &&
    container &&
    `${object.name} and ${container.name} give it different types. Drop one with OmitOf`
  );
}

/** A common ancestor's layer stands once, for all bases, and applies wherever one of them has it apply. */
function withoutCopies(layers: Layers): Layer[] {
  return layers.flatMap((layer) => {
    const copies = layers.filter(
      ({ declaredBy, isImplied }) =>
        declaredBy === layer.declaredBy && isImplied === layer.isImplied,
    );
    if (copies.length === 1) return [layer];
    if (copies[0] !== layer) return [];
    return [{ ...layer, base: undefined, condition: conditionOfAny(copies) }];
  });
}

/** A class has one `Default`. */
function refuseRivalSequences(build: Build, { sequenced }: Derived, levels: Levels): void {
  const [one, other] = sequenced;
  if (one === undefined || other === undefined || redefiningLevel(levels)) return;
  const text = `both ${one.name} and ${other.name} redefine Default. Extend it, with a DefaultSequence of its own`;
  build.fault('INVALID_DECLARATION', (levels.at(-1) as Level).type.name, text);
}

function classConstraints(build: Build, levels: Levels): ConstraintUse[] {
  return levels.flatMap(({ type, declarations }) =>
    declarations.own.rules
      .filter((rule) => rule.kind === 'constraint')
      .filter((rule) => build.attempt(() => targetOf(rule, type.name)) !== 'parameters'),
  );
}

/** A rule on several properties, such as a password confirmation, must not vanish in silence. */
function warnOfDroppedRules(build: Build, { dropped }: Derived, levels: Levels): void {
  // The base's faults and warnings are its own.
  const scratch = build.scratch();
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
  build.settings.warn(
    'OBJECT_RULES_DROPPED',
    `${levels.at(-1)?.type.name} is derived without ${lost.join(' and ')}. Declare what it needs ` +
      'on the class itself, or pass { dropObjectRules: true } to PartialOf, PickOf or OmitOf.',
  );
}
