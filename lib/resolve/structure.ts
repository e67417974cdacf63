// Resolves `Each`, `Keys`, `Values`, `Valid`, `Tuple` and `AnyOf`.
import { checksOf, shapeOf } from '../shape/checks.js';
import type {
  AnyOfCheck,
  CascadeCheck,
  Check,
  ContentsCheck,
  Element,
  Shape,
  TupleCheck,
} from '../shape/shape.js';
import { valueTypeOf, type ValueType } from '../shape/value-types.js';
import { buildCascade, legacySlot } from './cascade.js';
import type { Build, Layers } from './context.js';
import { buildElement, type ElementFacts, type StructureCode } from './element.js';
import { conditionOfAny, hasRule, layersWith, rulesOf, withinPart } from './layers.js';
import { resolved } from './narrow.js';
import { layersFor, sameSlot, slotLayers } from './slots.js';

export const STRUCTURE_CODE: StructureCode = { withStructure };

export function withStructure(
  build: Build,
  element: Element,
  layers: Layers,
  facts: ElementFacts,
): Shape {
  const { label, namedType: declared } = element;
  // `Type(Object)` says less than the class that a subclass has given the field.
  const type =
    declared?.kind === 'object' && hasRule(layers, 'valid') && facts.emittedType?.kind === 'class'
      ? facts.emittedType
      : declared;
  const anyOf = buildAnyOf(build, layers, label, type);
  const tuple = buildTuple(build, layers, label);
  const { contents, cascade } = buildContents(build, layers, facts, type);
  const checks = [element.checks, contents, tuple, anyOf, cascade ?? []].flat();
  const named = element.checks.length === 0 && cascade?.target;
  const namedType = named ? valueTypeOf(named) : declared;
  const shape = resolved(build, { ...element, checks, namedType });
  // Outside an intersection, binding only warns: an application with such a field must still start.
  const isIntersection = new Set(layers.flatMap(({ base }) => base ?? [])).size > 1;
  if (isIntersection && isImpossible(build, shape))
    build.fault(
      'INVALID_DECLARATION',
      label,
      'no value can pass all its rules, since they ask for different types. Drop one, or list them in AnyOf',
    );
  return shape;
}

/** A clash that rests on a condition, or on a type that only binding enforces, leaves `validate` its use. */
function isImpossible(build: Build, shape: Shape): boolean {
  if (shape.kind !== 'never') return false;
  const isStated = (check: Check): boolean =>
    !check.condition &&
    (check.kind !== 'anyOf' ||
      check.lists.every(
        (list) => !list.condition && list.checks.length > 0 && list.checks.every(isStated),
      ));
  const checks = shape.checks.filter(isStated);
  const namedType = checksOf({ checks }, 'type')[0]?.type;
  const stated = resolved(build, shapeOf(shape.label, { checks, namedType }));
  return stated.kind === 'never' && !stated.hasRivals;
}

function buildAnyOf(
  build: Build,
  layers: Layers,
  label: string,
  type: ValueType | undefined,
): AnyOfCheck[] {
  return layers.flatMap(({ declaredBy, condition, rules }) =>
    rulesOf([{ declaredBy, rules }], 'anyOf').map(({ lists, chosen, code }) => ({
      kind: 'anyOf',
      condition,
      chosen,
      code,
      lists: lists.map((list, index) =>
        buildElement(build, [{ declaredBy, rules: list }], {
          label: `${label} (list ${index + 1} of AnyOf)`,
          // By itself, `Each` would stand for an array.
          emittedType:
            type?.kind === 'set' && list.some(({ kind }) => kind === 'elements') ? type : undefined,
        }),
      ),
    })),
  );
}

/** Several add up by position. */
function buildTuple(build: Build, layers: Layers, label: string): TupleCheck[] {
  const declaring = layersWith(layers, 'tuple');
  const [length, otherLength] = new Set(
    rulesOf(declaring, 'tuple').map(({ lists }) => lists.length),
  );
  if (length === undefined) return [];
  if (otherLength !== undefined) {
    const text = 'it has tuples of different lengths. List them in AnyOf';
    build.fault('INVALID_DECLARATION', label, text);
  }
  const lists = Array.from({ length }, (_, index) => {
    const inner = withinPart(declaring).map((layer) => ({
      ...layer,
      rules: rulesOf([layer], 'tuple').flatMap((rule) => rule.lists[index] ?? []),
    }));
    return buildElement(build, inner, { label: `${label}[${index}]` });
  });
  return [{ kind: 'tuple', condition: conditionOfAny(declaring), lists }];
}

function buildContents(
  build: Build,
  layers: Layers,
  { label, legacy }: ElementFacts,
  type: ValueType | undefined,
): { contents: ContentsCheck[]; cascade: CascadeCheck | undefined } {
  const slots = slotLayers(build, layers, label, type);
  let cascade = withLegacy(buildCascade(build, layers, label, type), legacy);
  let passedDown: CascadeCheck | undefined;
  const declared = slots.map(({ slot }) => slot);
  const reached =
    cascade && hasRule(layers, 'valid')
      ? legacySlot(build, cascade, label, type, declared)
      : undefined;
  if (cascade !== undefined && reached !== undefined) {
    const { conversions, condition, isWritten = false } = cascade;
    const bare = {
      kind: 'cascade',
      conversions,
      condition,
      isWritten,
      containers: 'bean',
    } as const;
    passedDown = cascade.containers === 'refuse' ? cascade : bare;
    cascade = { ...bare, containerOnly: true };
    layersFor(slots, reached).push({ declaredBy: undefined, rules: [], condition });
  }
  const contents = slots.map(({ slot, inner }): ContentsCheck => {
    const item = buildElement(build, withinPart(inner), {
      label: `${label}${slot === 'keys' ? ' (keys)' : '[]'}`,
      legacy: reached !== undefined && sameSlot(slot, reached) ? passedDown : undefined,
      code: STRUCTURE_CODE,
    });
    return { kind: 'contents', slot, item, condition: conditionOfAny(inner) };
  });
  return { contents, cascade };
}

/** With a marker on both the container and the element, what the element says wins. */
function withLegacy(
  own: CascadeCheck | undefined,
  legacy: CascadeCheck | undefined,
): CascadeCheck | undefined {
  if (own === undefined || legacy === undefined) return own ?? legacy;
  const typed = (own.target ?? own.union) ? own : legacy;
  return { ...typed, conversions: own.conversions.size > 0 ? own.conversions : legacy.conversions };
}
