import { NotNull } from '../../constraints/index.js';
import { decisiveFor } from '../../declare/decisive.js';
import { definitionOf } from '../../declare/define-constraint.js';
import { boundTypeOf } from '../../model/base/bound-type.js';
import type {
  BuiltInKind,
  CascadeModel,
  ConstraintModel,
  ElementModel,
  Slot,
  ValueType,
} from '../../model/base/types.js';
import { isUnwrapped } from '../../model/builders/element.js';
import { declaresData } from '../../model/models.js';
import {
  isDate,
  isIterable,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isThenable,
  type Class,
} from '../../report/values.js';
import type { ViolationDraft } from '../../report/violation.js';
import { builtInDraft } from '../check/drafts.js';
import { refusal } from '../check/refusal.js';
import { Refused } from '../run/binding-marks.js';
import type { PlanEnvironment } from './environment.js';
import type { CheckOp, GuardOp, Inline, Plan } from './ops.js';

/** A kind of value that an element needs. */
interface Need {
  /** The `type` attribute of the violation. */
  readonly name: string;
  /** The wording of its message; none for a class. */
  readonly variant: string | undefined;
  readonly test: (value: unknown) => boolean;
  readonly inline?: Inline | undefined;
}

interface GuardOptions {
  readonly bound: boolean;
  readonly hasSetter: boolean;
  readonly repeats: boolean;
}

const isArrayCode: Inline = (js, value) => js`Array.isArray(${value})`;

const isRecordCode: Inline = (js, value) =>
  js`${value} !== undefined && ${value} !== null && Object.getPrototypeOf(${value}) === ${Object.prototype}`;

/** An object that can stand for an instance of a class. */
export function isStructure(value: unknown): boolean {
  return (
    isPlainObject(value) ||
    (isObject(value) &&
      !(isIterable(value) || isDate(value) || isThenable(value) || value instanceof Refused))
  );
}

function isValidDate(value: unknown): boolean {
  return isDate(value) && !Number.isNaN(value.getTime());
}

const BUILT_INS: Record<BuiltInKind, Pick<Need, 'test' | 'inline'>> = {
  string: {
    test: (value) => typeof value === 'string',
    inline: (js, value) => decisiveFor('string', js`typeof ${value} === 'string'`),
  },
  number: {
    test: (value) => typeof value === 'number' && !Number.isNaN(value),
    inline: (js, value) =>
      decisiveFor('number', js`typeof ${value} === 'number' && ${value} === ${value}`),
  },
  boolean: {
    test: (value) => typeof value === 'boolean',
    inline: (js, value) => decisiveFor('boolean', js`typeof ${value} === 'boolean'`),
  },
  bigint: {
    test: (value) => typeof value === 'bigint',
    inline: (js, value) => js`typeof ${value} === 'bigint'`,
  },
  date: { test: isValidDate, inline: (js, value) => js`${isValidDate}(${value})` },
  array: { test: Array.isArray, inline: isArrayCode },
  set: { test: isSet },
  map: { test: isMap },
  object: { test: isStructure },
};

function objectNeed(type: Class | undefined): Need {
  return {
    name: 'object',
    variant: 'object',
    test: (value) => (type !== undefined && value instanceof type) || isStructure(value),
    inline:
      type &&
      ((js, value) => js`${value}?.constructor === ${type} || ${value}?.constructor === Object`),
  };
}

function typeNeed(
  { models }: PlanEnvironment,
  { kind, type }: ValueType,
  declared: boolean,
): Need | undefined {
  if (kind !== 'class') return { name: kind, variant: kind, ...BUILT_INS[kind] };
  if (declaresData(models.of(type))) return objectNeed(type);
  return declared
    ? { name: type.name, variant: undefined, test: (value) => value instanceof type }
    : undefined;
}

function slotNeed({ containers }: PlanEnvironment, slot: Slot, label: string): Need {
  const { accepts: test, arrayStep } = containers.reader(slot, label);
  if (typeof slot !== 'string') return { name: slot.container.name, variant: undefined, test };
  if (slot === 'keys' || slot === 'values')
    return { name: 'record', variant: 'record', test, inline: isRecordCode };
  return { name: 'array', variant: 'iterable', test, inline: arrayStep && isArrayCode };
}

function cascadeNeed({ containers, target }: CascadeModel, bound: boolean): Need {
  const need = objectNeed(target);
  if (containers === 'refuse' || (bound && target !== undefined)) return need;
  return { ...need, test: (value) => isObject(value) && !(value instanceof Refused) };
}

/** An instance that no extractor serves is a fault of the program, and is left to `unwrap`. */
function wrapperNeed({ containers }: PlanEnvironment): Need {
  const test = (value: unknown): boolean =>
    containers.isContainer(value) || (isStructure(value) && !isPlainObject(value));
  return { name: 'array', variant: 'iterable', test };
}

const CONVERTED: Need = {
  name: 'value',
  variant: 'transform',
  test: (value) => !(value instanceof Refused),
};

function needsOf(
  environment: PlanEnvironment,
  element: ElementModel,
  { bound, hasSetter }: GuardOptions,
): Need[] {
  const { declaredType, cascade, containers, transforms, label } = element;
  const type = bound ? boundTypeOf(element) : declaredType;
  const own = type && typeNeed(environment, type, declaredType !== undefined);
  const isArray = type?.kind === 'array';
  const needs = [
    own,
    element.constraints.some(isUnwrapped) ? wrapperNeed(environment) : undefined,
    ...containers.map(({ slot }) =>
      isArray && slot === 'each' ? undefined : slotNeed(environment, slot, label),
    ),
    cascade && !cascade.containerOnly && !(own && type.type === cascade.target)
      ? cascadeNeed(cascade, bound)
      : undefined,
  ].filter((need) => need !== undefined);
  return needs.length === 0 && bound && (transforms.length > 0 || hasSetter) ? [CONVERTED] : needs;
}

function typeDrafts(
  environment: PlanEnvironment,
  element: ElementModel,
  need: Need,
): (value: unknown) => ViolationDraft {
  const drafts = new Map<string | undefined, ViolationDraft>();
  return (value) => {
    const variant = value instanceof Refused ? value.reason : need.variant;
    if (!drafts.has(variant)) {
      drafts.set(
        variant,
        builtInDraft(environment, 'Type', { type: need.name }, variant, element.typeMessage),
      );
    }
    return drafts.get(variant) as ViolationDraft;
  };
}

/** Puts a plan behind the tests for the kind of value that the element needs. */
export function withTypeGuards(
  environment: PlanEnvironment,
  element: ElementModel,
  usage: GuardOptions,
  plan: Plan,
): Plan {
  return needsOf(environment, element, usage).reduceRight((body, need): GuardOp[] => {
    const refuse = refusal(element, usage.repeats, typeDrafts(environment, element, need));
    return [{ op: 'guard', test: need.test, inline: need.inline, testsNull: false, refuse, body }];
  }, plan);
}

export function isNotNull({ definition }: ConstraintModel): boolean {
  return definition === definitionOf(NotNull);
}

export function holdsForArrays(op: GuardOp | CheckOp): boolean {
  return op.op === 'guard' ? op.inline === isArrayCode : isNotNull(op.constraint);
}

/** Refuses input that is absent altogether, such as a request without a body. */
export function required(
  environment: PlanEnvironment,
  element: ElementModel,
  repeats: boolean,
  body: Plan,
): Plan {
  const draft = builtInDraft(environment, 'NotNull', {});
  return [
    {
      op: 'guard',
      test: (value) => value !== null && value !== undefined,
      inline: (js, value) => js`${value} !== null && ${value} !== undefined`,
      testsNull: true,
      refuse: refusal(element, repeats, () => draft),
      body,
    },
  ];
}
