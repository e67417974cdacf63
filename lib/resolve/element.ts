import { codeOf, type Carrier } from '../declare/carrier.js';
import { ruleName, type RuleKind } from '../declare/declarations.js';
import { declarationError } from '../report/faults.js';
import type { Class } from '../report/values.js';
import { checksOf, shapeOf } from '../shape/checks.js';
import { isUnwrapped, withRole, type Constraints } from '../shape/constraints.js';
import type { CascadeCheck, Element, Shape, TypeCheck, Wire } from '../shape/shape.js';
import { resolveClass, valueTypeOf, type ValueType } from '../shape/value-types.js';
import { buildConstraint } from './constraint.js';
import type { Build, Layer, Layers } from './context.js';
import {
  barePredicates,
  conditionOfAny,
  hasRule,
  isOptional,
  layersWith,
  narrowed,
  refuseRivalTypes,
  rulesOf,
  withConditionalLayers,
  type Of,
} from './layers.js';
import { ownForm } from './own-form.js';
import { SLOT_KINDS } from './slots.js';

const PLACES: Partial<Record<RuleKind, string>> = {
  returns: 'a method or a class',
  crossParameter: 'a method or a class',
  params: 'a method or a class',
  defaultSequence: 'a class',
  defaultSequenceProvider: 'a class',
  wireName: 'a property, a parameter or a class',
  label: 'a property or a parameter',
  readOnly: 'a property',
  writeOnly: 'a property',
};

/** Those of them that a member takes. */
const ON_MEMBER: Record<'property' | 'parameter', readonly RuleKind[]> = {
  property: ['wireName', 'label', 'readOnly', 'writeOnly'],
  parameter: ['wireName', 'label'],
};

export interface ElementFacts extends Carrier {
  readonly label: string;
  readonly emittedType?: ValueType | undefined;
  readonly target?: 'element' | 'parameters';
  /** What it is, if it has a name. */
  readonly member?: 'property' | 'parameter' | undefined;
  readonly isPromised?: boolean;
  /** The cascade that the legacy form passes down from the container, which brings its code. */
  readonly legacy?: CascadeCheck | undefined;
}

/** What `Each`, `Valid`, `Tuple` and `AnyOf` bring. */
export interface StructureCode {
  /** Adds their checks to the element, which has all its other rules. */
  readonly withStructure: (
    build: Build,
    element: Element,
    layers: Layers,
    facts: ElementFacts,
  ) => Shape;
}

/** Where a `Required` stands. */
export interface Requirement extends Pick<Layer, 'declaredBy' | 'condition'>, Carrier {
  readonly isOnClass?: boolean;
}

export interface RequiredCode {
  readonly underRequired: (build: Build, shape: Shape, requirement: Requirement) => Shape;
}

const STRUCTURE: readonly RuleKind[] = ['valid', 'convert', 'elements', 'tuple', 'anyOf'];

/** Resolves the rules that all classes of a hierarchy and all sources put on one element. */
export function buildElement(build: Build, written: Layers, facts: ElementFacts): Shape {
  const { label, target = 'element' } = facts;
  const layers = withConditionalLayers(build, written, label);
  refuseMisplacedRules(build, layers, facts);
  const constraints = layers.flatMap((layer) =>
    rulesOf([layer], 'constraint').flatMap(
      (use) =>
        build.attempt(() => buildConstraint(build.settings, use, label, target, layer)) ?? [],
    ),
  );
  const allowsAny = hasRule(layers, 'allow');
  const emittedType = allowsAny ? undefined : facts.emittedType;
  const typeCheck = build.attempt(() => typeCheckOf(layers, label, emittedType));
  const element: Element = {
    label,
    namedType: typeCheck?.type ?? emittedType,
    condition: narrowed(undefined, barePredicates(layers)),
    presence: {
      isOptional: isOptional(layers),
      isNullable: hasRule(layers, 'nullable'),
      isRequired: false,
    },
    wire: wireOf(layers, constraints),
    constraints,
    checks: typeCheck ? [typeCheck] : [],
    allowsAny,
    isPromised: facts.isPromised === true,
  };
  const structure = facts.legacy
    ? facts
    : layers.flatMap(({ rules }) => rules).find(({ kind }) => STRUCTURE.includes(kind));
  const code =
    structure && codeOf<StructureCode>(structure.code ? structure : build.settings.sources);
  const shape = code
    ? code.withStructure(build, element, layers, { ...facts, emittedType })
    : shapeOf(label, element, ownForm(element));
  refuseMisfits(build, shape, element.namedType);
  const requirement = requirementIn(layers);
  return requirement
    ? codeOf<RequiredCode>(requirement).underRequired(build, shape, requirement)
    : shape;
}

export function requirementIn(layers: Layers): Requirement | undefined {
  const requiring = layersWith(layers, 'required');
  const [rule] = rulesOf(requiring, 'required');
  const declaredBy = requiring[0]?.declaredBy;
  return rule && { code: rule.code, declaredBy, condition: conditionOfAny(requiring) };
}

function wireOf(layers: Layers, constraints: Constraints): Wire {
  const transforms = rulesOf(layers, 'transform');
  const [upload] = withRole(constraints, 'upload');
  return {
    name: rulesOf(layers, 'wireName').at(-1)?.name,
    title: rulesOf(layers, 'label').at(-1)?.text,
    isReadOnly: hasRule(layers, 'readOnly'),
    isWriteOnly: hasRule(layers, 'writeOnly'),
    code: transforms[0]?.code,
    transforms: transforms[0] && transforms.map(({ transform }) => transform as () => unknown),
    separator: rulesOf(layers, 'separated').at(-1)?.separator,
    isJson: hasRule(layers, 'json'),
    blankAs: rulesOf(layers, 'blankAs').at(-1)?.value,
    fileTypes: upload && ((upload.attributes.types ?? []) as string[]),
  };
}

function refuseMisplacedRules(build: Build, layers: Layers, { label, member }: ElementFacts): void {
  for (const rule of layers.flatMap(({ rules }) => rules)) {
    const place = PLACES[rule.kind];
    if (place !== undefined && !(member && ON_MEMBER[member].includes(rule.kind))) {
      const text = `${ruleName(rule)} does not work here. Put it on ${place}`;
      build.fault('INVALID_TARGET', label, text);
    }
  }
}

/** Refuses the rules that the element's type, or another of its rules, makes pointless. */
function refuseMisfits(build: Build, shape: Shape, type: ValueType | undefined): void {
  const { label, constraints } = shape;
  const { separator, isJson, blankAs } = shape.wire;
  const fail = (text: string): void => build.fault('INVALID_DECLARATION', label, text);
  if (isJson && separator !== undefined) fail('it has both Json and Separated. Keep one');
  if (type === undefined) return;
  const typed = `its type ${(type.type as Class).name}`;
  const isList = SLOT_KINDS.each.includes(type.kind);
  if (!isList && constraints.some(isUnwrapped)) {
    const text = `${typed} has no one content to unwrap. Drop Unwrap; on a Map use Keys or Values`;
    build.fault(type.kind === 'map' ? 'AMBIGUOUS_EXTRACTOR' : 'NO_EXTRACTOR', label, text);
  }
  if (!isList && separator !== undefined) fail(`${typed} is no list. Drop Separated`);
  if (checksOf(shape, 'tuple').length > 0 && type.kind !== 'array')
    fail(`${typed} is no array. Drop Tuple`);
  if (blankAs === '' && type.kind !== 'string') fail(`${typed} cannot be ''. Write BlankAs(null)`);
}

function typeCheckOf(
  layers: Layers,
  label: string,
  emittedType: ValueType | undefined,
): TypeCheck | undefined {
  const classNamed = (some: Layers): Class | undefined => {
    const rule = rulesOf(some, 'type').at(-1);
    return rule && resolveClass(rule.type, 'Type', label);
  };
  refuseRivalTypes(layers, label, (layer) => classNamed([layer]));
  const named = classNamed(layers);
  if (named === undefined) return undefined;
  const type = valueTypeOf(named);
  if (emittedType?.kind !== 'array' || type.kind === 'array') {
    const { message } = rulesOf(layers, 'type').at(-1) as Of<'type'>;
    return { kind: 'type', type, message, condition: conditionOfAny(layersWith(layers, 'type')) };
  }
  const { name } = named;
  const text =
    `it is an array, but Type says ${name}. For its elements write ` +
    (type.kind === 'class' ? `Each(Valid(() => ${name}))` : `Each(Type(${name}))`);
  throw declarationError('INVALID_DECLARATION', label, text);
}
