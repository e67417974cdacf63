import type { TaggedUnion } from '../declare/declarations.js';
import { Self, type Group } from '../declare/groups.js';
import { declarationError } from '../report/faults.js';
import { isPlainObject, type Class } from '../report/values.js';
import { slotOf } from '../shape/extractors.js';
import { checkGroup, reach, usedAt } from '../shape/groups.js';
import type { CascadeCheck, Slot, TaggedClasses } from '../shape/shape.js';
import { resolveClass, valueTypeOf, type ValueType } from '../shape/value-types.js';
import type { Build, Layer, Layers } from './context.js';
import { conditionOfAny, layersWith, refuseRivalTypes, rulesOf } from './layers.js';
import { warnOfLegacyCascade } from './unchecked.js';

export function buildCascade(
  build: Build,
  layers: Layers,
  label: string,
  type: ValueType | undefined,
): CascadeCheck | undefined {
  const conversions = new Map<Group, Group>();
  for (const layer of layers) build.attempt(() => addConversions(conversions, layer, label));
  const marking = layersWith(layers, 'valid');
  if (marking.length === 0) return undefined;
  return build.attempt((): CascadeCheck => {
    const condition = conditionOfAny(marking);
    if (
      layersWith(marking, 'convert').some(
        (layer) => layer.condition && layer.condition !== condition,
      )
    ) {
      const text = 'a conversion cannot depend on When. Keep one Valid';
      throw declarationError('INVALID_CONVERSION', label, text);
    }
    refuseRivalTypes(marking, label, (layer) => namedIn([layer], label));
    const named = namedIn(marking, label);
    const common = { kind: 'cascade', conversions, condition, isWritten: true } as const;
    const own = type?.kind === 'class' ? type.type : undefined;
    if (named === undefined) return { ...common, target: own, containers: 'descend' };
    if (typeof named !== 'function') return { ...common, union: named, containers: 'refuse' };
    if (valueTypeOf(named).kind === 'class')
      return { ...common, target: named, containers: 'refuse' };
    const complaint = `${named.name} has no rules to cascade to. Write Type(${named.name})`;
    throw declarationError('INVALID_DECLARATION', label, complaint);
  });
}

function namedIn(layers: Layers, label: string): Class | TaggedClasses | undefined {
  const named = rulesOf(layers, 'valid').findLast(({ target }) => target !== undefined)?.target;
  if (named === undefined) return undefined;
  return typeof named === 'function'
    ? resolveClass(named, 'Valid', label)
    : buildUnion(named, label);
}

function buildUnion({ discriminator, types }: TaggedUnion, label: string): TaggedClasses {
  if (
    typeof discriminator !== 'string' ||
    !isPlainObject(types) ||
    Object.keys(types).length === 0
  ) {
    const text = "a union is written Valid({ discriminator: 'kind', types: { card: () => Card } })";
    throw declarationError('INVALID_DECLARATION', label, text);
  }
  const classes = Object.entries(types).map(
    ([tag, type]) => [tag, resolveClass(type, 'Valid', label)] as const,
  );
  return { discriminator, types: new Map(classes) };
}

function addConversions(conversions: Map<Group, Group>, { rules }: Layer, label: string): void {
  const fail = (text: string): never => {
    throw declarationError('INVALID_CONVERSION', label, text);
  };
  const own = new Set<Group>();
  for (const rule of rules) {
    if (rule.kind !== 'convert') continue;
    const from = checkGroup(rule.from, `${label}, ConvertGroup`);
    const to = checkGroup(rule.to, `${label}, ConvertGroup`);
    if (!rules.some(({ kind }) => kind === 'valid')) {
      fail('ConvertGroup has no effect without a cascade. Put Valid beside it');
    }
    if (from.kind === 'sequence') {
      fail(`ConvertGroup cannot start from the sequence ${from.name}. Convert its steps`);
    }
    // A subclass that declares a property anew may repeat its conversions.
    if (own.has(from) || (conversions.get(from) ?? to) !== to) {
      fail(`${from.name} is converted twice. Keep one ConvertGroup for it`);
    }
    if (from === Self || to === Self) fail('Self belongs in a DefaultSequence. Write Default');
    usedAt(label, () => reach(to));
    own.add(from);
    conversions.set(from, to);
  }
}

/** If `Valid` stands on an element that is declared as a container: the slot that it reaches. */
export function legacySlot(
  { settings }: Build,
  cascade: CascadeCheck,
  label: string,
  type: ValueType | undefined,
  declared: readonly Slot[],
): Slot | undefined {
  const { extractors } = settings;
  const { target } = cascade;
  if (cascade.containers === 'refuse' && target !== undefined) {
    // The class that is named is the container itself.
    if (extractors.isContainerClass(target)) return undefined;
  }
  const container =
    declared.find((slot) => typeof slot !== 'string')?.container ??
    (type?.kind === 'class' ? type.type : undefined);
  const slots = container === undefined ? [] : extractors.serving(container).map(slotOf);
  let slot: Slot | undefined;
  if (container !== undefined && slots.length > 0) slot = { container, slot: Math.max(...slots) };
  else if (type?.kind === 'array' || type?.kind === 'set' || declared.includes('each'))
    slot = 'each';
  else if (type?.kind === 'map' || declared.length > 0) slot = 'values';
  if (slot !== undefined) warnOfLegacyCascade(settings, label);
  return slot;
}
