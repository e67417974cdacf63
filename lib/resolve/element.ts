import { ruleName, type Declaration } from '../declare/declarations.js';
import { declarationError } from '../report/faults.js';
import { feature } from '../report/feature.js';
import type { Class } from '../report/values.js';
import { isUnwrapped } from '../shape/elements.js';
import type {
  CascadeModel,
  ContainerModel,
  ElementModel,
  ListsModel,
  ValueType,
} from '../shape/types.js';
import { resolveClass, valueTypeOf } from '../shape/value-types.js';
import { buildConstraint } from './constraint.js';
import type { Build, Layer } from './context.js';
import {
  barePredicates,
  conditionOfAny,
  isOptional,
  layersWith,
  narrowed,
  refuseRivalTypes,
  rulesOf,
  withConditionalLayers,
  withinPart,
} from './layers.js';
import { layersFor, sameSlot, SLOT_KINDS } from './slots.js';

const PLACES: Partial<Record<Declaration['kind'], string>> = {
  returns: 'a method or a class',
  crossParameter: 'a method or a class',
  params: 'a method or a class',
  defaultSequence: 'a class',
  defaultSequenceProvider: 'a class',
  wireName: 'a property, a parameter or a class',
};

export interface ElementFacts {
  readonly label: string;
  readonly emittedType?: ValueType | undefined;
  readonly target?: 'element' | 'parameters';
  /** It is a property or a parameter. */
  readonly isNamed?: boolean;
  readonly isPromised?: boolean;
  /** The cascade that the legacy form passes down from the container. */
  readonly legacy?: CascadeModel | undefined;
}

export function buildElement(
  build: Build,
  written: readonly Layer[],
  facts: ElementFacts,
): ElementModel {
  const { label, target = 'element' } = facts;
  const layers = withConditionalLayers(build, written, label);
  refuseMisplacedRules(build, layers, facts);
  const constraints = layers.flatMap((layer) =>
    rulesOf([layer], 'constraint').flatMap(
      (use) =>
        build.attempt(() => buildConstraint(build.settings, use, label, target, layer)) ?? [],
    ),
  );
  const has = (kind: Declaration['kind']): boolean => layersWith(layers, kind).length > 0;
  const emittedType = has('allow') ? undefined : facts.emittedType;
  const declaredType = build.attempt(() => declaredTypeOf(layers, label, emittedType));
  const type = declaredType ?? emittedType;
  const element: ElementModel = {
    label,
    constraints,
    declaredType,
    typeMessage: rulesOf(layers, 'type').at(-1)?.message,
    typeCondition: conditionOfAny(layersWith(layers, 'type')),
    emittedType,
    isPromised: facts.isPromised === true,
    ifPresent: isOptional(layers),
    required: false,
    nullable: has('nullable'),
    allowsAny: has('allow'),
    condition: narrowed(undefined, barePredicates(layers)),
    transforms: rulesOf(layers, 'transform').map(({ transform }) => transform as () => unknown),
    wireName: rulesOf(layers, 'wireName').at(-1)?.name,
    separator: rulesOf(layers, 'separated').at(-1)?.separator,
    isJson: has('json'),
    blankAs: rulesOf(layers, 'blankAs').at(-1)?.value,
    anyOf: buildAnyOf(build, layers, label),
    tuple: buildTuple(build, layers, label),
    ...buildStructure(build, layers, facts, type),
  };
  refuseMisfits(build, element, type);
  const requiring = layersWith(layers, 'required');
  if (requiring.length === 0) return element;
  const origin = { declaredBy: requiring[0]?.declaredBy, condition: conditionOfAny(requiring) };
  return feature('required').underRequired(element, { ...origin, settings: build.settings });
}

function refuseMisplacedRules(
  build: Build,
  layers: readonly Layer[],
  { label, isNamed }: ElementFacts,
): void {
  for (const rule of layers.flatMap(({ rules }) => rules)) {
    const place = isNamed && rule.kind === 'wireName' ? undefined : PLACES[rule.kind];
    if (place !== undefined)
      build.fault(
        'INVALID_TARGET',
        label,
        `${ruleName(rule)} does not work here. Put it on ${place}`,
      );
  }
}

/** Refuses the rules that the element's type, or another of its rules, makes pointless. */
function refuseMisfits(build: Build, element: ElementModel, type: ValueType | undefined): void {
  const { label, constraints, separator, isJson, tuple, blankAs } = element;
  const fail = (text: string): void => build.fault('INVALID_DECLARATION', label, text);
  if (isJson && separator !== undefined) fail('it has both Json and Separated. Keep one');
  if (type === undefined) return;
  const typed = `its type ${(type.type as Class).name}`;
  const isList = SLOT_KINDS.each.includes(type.kind);
  if (!isList && constraints.some(isUnwrapped)) {
    build.fault(
      type.kind === 'map' ? 'AMBIGUOUS_EXTRACTOR' : 'NO_EXTRACTOR',
      label,
      `${typed} has no one content to unwrap. Drop Unwrap; on a Map use Keys or Values`,
    );
  }
  if (!isList && separator !== undefined) fail(`${typed} is no list. Drop Separated`);
  if (tuple && type.kind !== 'array') fail(`${typed} is no array. Drop Tuple`);
  if (blankAs === '' && type.kind !== 'string') fail(`${typed} cannot be ''. Write BlankAs(null)`);
}

function declaredTypeOf(
  layers: readonly Layer[],
  label: string,
  emittedType: ValueType | undefined,
): ValueType | undefined {
  const classIn = (some: readonly Layer[]): Class | undefined => {
    const rule = rulesOf(some, 'type').at(-1);
    return rule && resolveClass(rule.type, 'Type', label);
  };
  refuseRivalTypes(layers, label, (layer) => classIn([layer]));
  const named = classIn(layers);
  const type = named && valueTypeOf(named);
  if (type === undefined || emittedType?.kind !== 'array' || type.kind === 'array') return type;
  const { name } = type.type as Class;
  throw declarationError(
    'INVALID_DECLARATION',
    label,
    `it is an array, but Type says ${name}. For its elements write ` +
      (type.kind === 'class' ? `Each(Valid(() => ${name}))` : `Each(Type(${name}))`),
  );
}

function buildAnyOf(build: Build, layers: readonly Layer[], label: string): ListsModel[] {
  return layers.flatMap((layer) =>
    rulesOf([layer], 'anyOf').map(({ lists }) => ({
      condition: layer.condition,
      lists: lists.map((rules, index) =>
        buildElement(build, [{ declaredBy: layer.declaredBy, rules }], {
          label: `${label} (list ${index + 1} of AnyOf)`,
        }),
      ),
    })),
  );
}

/** Several add up by position. */
function buildTuple(build: Build, layers: readonly Layer[], label: string): ListsModel | undefined {
  const declaring = layersWith(layers, 'tuple');
  const [length, otherLength] = new Set(
    rulesOf(declaring, 'tuple').map(({ lists }) => lists.length),
  );
  if (length === undefined) return undefined;
  if (otherLength !== undefined)
    build.fault(
      'INVALID_DECLARATION',
      label,
      'it has tuples of different lengths. List them in AnyOf',
    );
  const lists = Array.from({ length }, (_, index) => {
    const inner = withinPart(declaring).map((layer) => ({
      ...layer,
      rules: rulesOf([layer], 'tuple').flatMap((rule) => rule.lists[index] ?? []),
    }));
    return buildElement(build, inner, { label: `${label}[${index}]` });
  });
  return { condition: conditionOfAny(declaring), lists };
}

function buildStructure(
  build: Build,
  layers: readonly Layer[],
  { label, legacy }: ElementFacts,
  type: ValueType | undefined,
): Pick<ElementModel, 'cascade' | 'containers'> {
  const has = (kind: Declaration['kind']): boolean => layersWith(layers, kind).length > 0;
  const slots = has('elements') ? feature('containers').slotLayers(build, layers, label, type) : [];
  const own =
    has('valid') || has('convert')
      ? feature('cascades').buildCascade(build, layers, label, type)
      : undefined;
  let cascade = withLegacy(own, legacy);
  let passedDown: CascadeModel | undefined;
  const declared = slots.map(({ slot }) => slot);
  const contents =
    has('valid') && cascade
      ? feature('cascades').legacySlot(build, cascade, label, type, declared)
      : undefined;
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
    layersFor(slots, contents).push({
      declaredBy: undefined,
      rules: [],
      condition: cascade.condition,
    });
  }
  const containers = slots.map(({ slot, inner }): ContainerModel => {
    const facts = {
      label: `${label}${slot === 'keys' ? ' (keys)' : '[]'}`,
      legacy: contents !== undefined && sameSlot(slot, contents) ? passedDown : undefined,
    };
    const element = buildElement(build, withinPart(inner), facts);
    return { slot, element, condition: conditionOfAny(inner) };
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
