import type { SlotSelector } from '../declare/declarations.js';
import { declarationError } from '../report/faults.js';
import type { Class } from '../report/values.js';
import { noExtractor, slotOf } from '../shape/extractors.js';
import type { Slot } from '../shape/shape.js';
import type { ValueType } from '../shape/value-types.js';
import type { Build, Layer, Layers } from './context.js';
import { rulesOf } from './layers.js';

export interface SlotLayers {
  readonly slot: Slot;
  readonly inner: Layer[];
}

export function sameSlot(one: Slot, other: Slot): boolean {
  if (typeof one === 'string' || typeof other === 'string') return one === other;
  return one.container === other.container && one.slot === other.slot;
}

export function layersFor(slots: SlotLayers[], slot: Slot): Layer[] {
  let found = slots.find((each) => sameSlot(each.slot, slot));
  if (found === undefined) slots.push((found = { slot, inner: [] }));
  return found.inner;
}

export function slotLayers(
  build: Build,
  layers: Layers,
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
      const earlier = isSameOrigin(inner.at(-1), layer) ? inner.pop() : undefined;
      inner.push({ ...layer, rules: [...(earlier?.rules ?? []), ...rules] });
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
    const text =
      'its container has several slots. Say which one is meant, such as 0 for keys or 1 for values';
    throw declarationError('INVALID_MAPPING', label, text);
  }
  if (isPair && slot < 2) return checkedSlot(slot === 0 ? 'keys' : 'values', label, type);
  if (isList && slot === 0) return checkedSlot('each', label, type);
  if (container && slots.includes(slot)) {
    return { container, slot };
  }
  throw noExtractor(label, `slot ${slot} of ${container?.name ?? 'this container'}`);
}

export const SLOT_KINDS = {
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
  const text =
    `its type ${(type.type as Class).name} has no ${slot === 'each' ? 'elements' : slot}. ` +
    'Use Each on an array or Set, and Keys and Values on a Map or record';
  throw declarationError('NO_EXTRACTOR', label, text);
}

function isSameOrigin(one: Layer | undefined, other: Layer): boolean {
  return (
    one !== undefined && one.declaredBy === other.declaredBy && one.condition === other.condition
  );
}
