import { ruleName, type Declaration, type SlotSelector } from '../../declare/declarations.js';
import type { Class } from '../../report/values.js';
import { declarationError } from '../base/errors.js';
import { noExtractor, slotOf } from '../base/extractors.js';
import type {
  CascadeModel,
  ConstraintModel,
  ContainerModel,
  ElementModel,
  Slot,
  ValueType,
} from '../base/types.js';
import { resolveClass, valueTypeOf } from '../base/value-types.js';
import { buildCascade, legacySlot } from './cascade.js';
import { buildConstraint } from './constraint.js';
import type { Build, Layer } from './context.js';

type Of<Kind> = Extract<Declaration, { kind: Kind }>;

export function rulesOf<Kind extends Declaration['kind']>(
  layers: readonly Layer[],
  kind: Kind,
): Of<Kind>[] {
  return layers.flatMap(({ rules }) =>
    rules.filter((rule): rule is Of<Kind> => rule.kind === kind),
  );
}

const PLACES: Partial<Record<Declaration['kind'], string>> = {
  returns: 'a method or a class',
  crossParameter: 'a method or a class',
  params: 'a method or a class',
  defaultSequence: 'a class',
  defaultSequenceProvider: 'a class',
};

export interface ElementFacts {
  readonly label: string;
  readonly emittedType?: ValueType | undefined;
  readonly target?: 'element' | 'parameters';
  /** The cascade that the legacy form passes down from the container. */
  readonly legacy?: CascadeModel | undefined;
}

export function buildElement(
  build: Build,
  layers: readonly Layer[],
  facts: ElementFacts,
): ElementModel {
  const { label, emittedType, target = 'element' } = facts;
  for (const rule of layers.flatMap(({ rules }) => rules)) {
    const place = PLACES[rule.kind];
    if (place !== undefined) {
      build.fault(
        'INVALID_TARGET',
        label,
        `${ruleName(rule)} does not work here. Put it on ${place}`,
      );
    }
  }
  const constraints = layers.flatMap((layer) =>
    rulesOf([layer], 'constraint').flatMap(
      (use) =>
        build.attempt(() =>
          buildConstraint(build.settings, use, label, target, layer.declaredBy),
        ) ?? [],
    ),
  );
  const typeRule = rulesOf(layers, 'type').at(-1);
  const declaredType = typeRule && build.attempt(() => declaredTypeOf(typeRule, facts));
  const type = declaredType ?? emittedType;
  if (type && !SLOT_KINDS.each.includes(type.kind) && constraints.some(isUnwrapped)) {
    build.fault(
      type.kind === 'map' ? 'AMBIGUOUS_EXTRACTOR' : 'NO_EXTRACTOR',
      label,
      `its type ${(type.type as Class).name} has no one content to unwrap. Drop Unwrap; on a Map use Keys or Values`,
    );
  }
  return {
    label,
    constraints,
    declaredType,
    typeMessage: typeRule?.message,
    emittedType,
    ifPresent: rulesOf(layers, 'ifPresent').length > 0,
    conditions: rulesOf(layers, 'when').map(({ predicate }) => predicate as () => boolean),
    transforms: rulesOf(layers, 'transform').map(({ transform }) => transform as () => unknown),
    ...buildStructure(build, layers, facts, type),
  };
}

export function isUnwrapped({ unwrap }: ConstraintModel): boolean {
  return unwrap === 'unwrap';
}

function declaredTypeOf(rule: Of<'type'>, { label, emittedType }: ElementFacts): ValueType {
  const type = valueTypeOf(resolveClass(rule.type, 'Type', label));
  if (emittedType?.kind !== 'array' || type.kind === 'array') return type;
  const { name } = type.type as Class;
  throw declarationError(
    'INVALID_DECLARATION',
    label,
    `it is an array, but Type says ${name}. For its elements write ` +
      (type.kind === 'class' ? `Each(Valid(() => ${name}))` : `Each(Type(${name}))`),
  );
}

function buildStructure(
  build: Build,
  layers: readonly Layer[],
  { label, legacy }: ElementFacts,
  type: ValueType | undefined,
): Pick<ElementModel, 'cascade' | 'containers'> {
  const slots = slotLayers(build, layers, label, type);
  let cascade = withLegacy(buildCascade(build, layers, label, type), legacy);
  let passedDown: CascadeModel | undefined;
  const declared = slots.map(({ slot }) => slot);
  const marked = rulesOf(layers, 'valid').length > 0;
  const contents =
    marked && cascade ? legacySlot(build, cascade, label, type, declared) : undefined;
  if (cascade !== undefined && contents !== undefined) {
    passedDown =
      cascade.containers === 'refuse'
        ? cascade
        : { ...cascade, target: undefined, containers: 'bean' };
    cascade = {
      ...cascade,
      target: undefined,
      union: undefined,
      containers: 'bean',
      containerOnly: true,
    };
    layersFor(slots, contents);
  }
  const containers = slots.map(({ slot, inner }): ContainerModel => {
    const facts = {
      label: `${label}${slot === 'keys' ? ' (keys)' : '[]'}`,
      legacy: contents !== undefined && sameSlot(slot, contents) ? passedDown : undefined,
    };
    return { slot, element: buildElement(build, inner, facts) };
  });
  return { cascade, containers };
}

/** With a marker on both the container and the element, what the element says wins. */
function withLegacy(
  own: CascadeModel | undefined,
  legacy: CascadeModel | undefined,
): CascadeModel | undefined {
  if (own === undefined || legacy === undefined) return own ?? legacy;
  const typed = (own.target ?? own.union) ? own : legacy;
  return { ...typed, conversions: own.conversions.size > 0 ? own.conversions : legacy.conversions };
}

interface SlotLayers {
  readonly slot: Slot;
  readonly inner: Layer[];
}

function sameSlot(one: Slot, other: Slot): boolean {
  if (typeof one === 'string' || typeof other === 'string') return one === other;
  return one.container === other.container && one.slot === other.slot;
}

function layersFor(slots: SlotLayers[], slot: Slot): Layer[] {
  let found = slots.find((each) => sameSlot(each.slot, slot));
  if (found === undefined) slots.push((found = { slot, inner: [] }));
  return found.inner;
}

function slotLayers(
  build: Build,
  layers: readonly Layer[],
  label: string,
  type: ValueType | undefined,
): SlotLayers[] {
  const slots: SlotLayers[] = [];
  const isMapLike =
    type?.kind === 'map' ||
    type?.kind === 'object' ||
    rulesOf(layers, 'elements').some(
      ({ selector }) =>
        selector === 'values' || (typeof selector !== 'string' && selector.slot === 1),
    );
  for (const layer of layers) {
    for (const { selector, rules } of rulesOf([layer], 'elements')) {
      const slot = build.attempt(() => resolveSlot(build, selector, label, type, isMapLike));
      if (slot === undefined) continue;
      const inner = layersFor(slots, slot);
      // Two `Each` from one class form one layer, so that `Valid` and its conversion may be apart.
      const earlier = inner.at(-1)?.declaredBy === layer.declaredBy ? inner.pop() : undefined;
      inner.push({ declaredBy: layer.declaredBy, rules: [...(earlier?.rules ?? []), ...rules] });
    }
  }
  return slots;
}

function resolveSlot(
  { settings: { extractors } }: Build,
  selector: SlotSelector,
  label: string,
  type: ValueType | undefined,
  isMapLike: boolean,
): Slot {
  if (typeof selector === 'string') return checkedSlot(selector, label, type);
  const { slot } = selector;
  const isCustom = type?.kind === 'class' && extractors.serving(type.type).length > 0;
  const container = selector.container ?? (isCustom ? type.type : undefined);
  const isPair = container === undefined ? isMapLike : container === Map || container === Object;
  const isList = container === undefined || container === Array || container === Set;
  const slots = container === undefined ? [] : extractors.serving(container).map(slotOf);
  if (selector.isImplied && (isPair || new Set(slots).size > 1)) {
    throw declarationError(
      'INVALID_MAPPING',
      label,
      'its container has several slots. Say which one is meant, such as 0 for keys or 1 for values',
    );
  }
  if (isPair && slot < 2) return checkedSlot(slot === 0 ? 'keys' : 'values', label, type);
  if (isList && slot === 0) return checkedSlot('each', label, type);
  if (container && slots.includes(slot)) {
    return { container, slot };
  }
  throw noExtractor(label, `slot ${slot} of ${container?.name ?? 'this container'}`);
}

const SLOT_KINDS = {
  each: ['array', 'set', 'class'],
  keys: ['map', 'object', 'class'],
  values: ['map', 'object', 'class'],
};

function checkedSlot(
  slot: keyof typeof SLOT_KINDS,
  label: string,
  type: ValueType | undefined,
): Slot {
  if (type === undefined || SLOT_KINDS[slot].includes(type.kind)) return slot;
  throw declarationError(
    'NO_EXTRACTOR',
    label,
    `its type ${(type.type as Class).name} has no ${slot === 'each' ? 'elements' : slot}. ` +
      'Use Each on an array or Set, and Keys and Values on a Map or record',
  );
}

/** Whether the element gives validation anything to do. */
export function hasRules(element: ElementModel): boolean {
  return (
    element.constraints.length > 0 ||
    element.declaredType !== undefined ||
    element.cascade !== undefined ||
    element.containers.length > 0
  );
}

/** The element and those of its containers, at any depth. */
export function elementsWithin(element: ElementModel): ElementModel[] {
  return [element, ...element.containers.flatMap((container) => elementsWithin(container.element))];
}
