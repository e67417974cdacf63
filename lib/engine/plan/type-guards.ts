import { codeOf } from '../../declare/carrier.js';
import { decisiveFor } from '../../declare/decisive.js';
import { memo } from '../../report/memo.js';
import {
  isDate,
  isIterable,
  isMap,
  isObject,
  isPlainObject,
  isPresent,
  isPromise,
  isSet,
  isThenable,
  type Attributes,
  type Class,
  type Test,
} from '../../report/values.js';
import type { ViolationDraft } from '../../report/violation.js';
import { declaresData } from '../../resolve/models.js';
import { checksOf, classIn } from '../../shape/checks.js';
import { isUnwrapped, type Condition, type Conditional } from '../../shape/constraints.js';
import { isNotNull } from '../../shape/presence.js';
import type {
  AnyOfCheck,
  CascadeCheck,
  Check,
  Form,
  Shape,
  Slot,
  TupleCheck,
} from '../../shape/shape.js';
import type { BuiltInKind, ValueType } from '../../shape/value-types.js';
import { builtInDraft } from '../check/drafts.js';
import { refusal } from '../check/refusal.js';
import { Refused } from '../run/binding-marks.js';
import type { PlanEnvironment } from './frame.js';
import type { CheckOp, GuardOp, Inline, Plan } from './ops.js';

/** A kind of value that an element needs. */
interface Need extends Conditional {
  /** The `type` attribute of the violation. */
  readonly name: string;
  /** The wording of its message; none for a class. */
  readonly variant: string | undefined;
  readonly test: Test;
  readonly inline?: Inline | undefined;
  /** The violation, where it is not `Type`. */
  readonly constraint?: readonly [name: string, attributes: Attributes];
}

export interface AnyOfGuarding {
  readonly anyOfNeed: (environment: PlanEnvironment, check: AnyOfCheck, bound: boolean) => Need;
}

/** An element, and how it is checked. */
export interface Guarded {
  readonly environment: PlanEnvironment;
  readonly shape: Shape;
  readonly bound: boolean;
  readonly hasSetter: boolean;
  readonly repeats: boolean;
  /** A promise is awaited, and so must not pass for an object. */
  readonly awaits?: boolean;
}

export const isArrayCode: Inline = (js, value) => js`Array.isArray(${value})`;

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

function builtInNeed(kind: BuiltInKind): Need {
  return { name: kind, variant: kind, ...BUILT_INS[kind] };
}

function typeNeed({ models }: PlanEnvironment, { kind, type }: ValueType): Need {
  if (kind !== 'class') return builtInNeed(kind);
  if (declaresData(models.of(type))) return objectNeed(type);
  return { name: type.name, variant: undefined, test: (value) => value instanceof type };
}

/** Input must have the form that it was converted to, though no rule may check that. */
function inputNeed(environment: PlanEnvironment, form: Form): Need | undefined {
  switch (form.kind) {
    case 'scalar':
    case 'list':
      return form.type && builtInNeed(form.type);
    case 'tuple':
      return builtInNeed('array');
    case 'record':
      return form.isMap ? builtInNeed('map') : undefined;
    case 'object':
      return form.type && declaresData(environment.models.of(form.type))
        ? objectNeed(form.type)
        : undefined;
    case 'union':
      return inputNeed(environment, form.common);
    case 'any':
    case 'enum':
    case 'tagged':
    case 'never':
      return undefined;
  }
}

function slotNeed({ containers }: PlanEnvironment, slot: Slot, label: string): Need {
  const { accepts: test, arrayStep } = containers.reader(slot, label);
  if (typeof slot !== 'string') return { name: slot.container.name, variant: undefined, test };
  if (slot === 'keys' || slot === 'values')
    return { name: 'record', variant: 'record', test, inline: isRecordCode };
  return { name: 'array', variant: 'iterable', test, inline: arrayStep && isArrayCode };
}

function cascadeNeed({ containers, target }: CascadeCheck, { bound, awaits }: Guarded): Need {
  const need = objectNeed(target);
  if (containers === 'refuse' || (bound && target !== undefined)) return need;
  return {
    ...need,
    test: (value) =>
      isObject(value) && !(value instanceof Refused) && !(awaits && isPromise(value)),
  };
}

/** An instance that no extractor serves is a fault of the program, and is left to `unwrap`. */
function wrapperNeed({ containers }: PlanEnvironment): Need {
  const test = (value: unknown): boolean =>
    containers.isContainer(value) || (isStructure(value) && !isPlainObject(value));
  return { name: 'array', variant: 'iterable', test };
}

export const CONVERTED: Need = {
  name: 'value',
  variant: 'transform',
  test: (value) => !(value instanceof Refused),
};

export function needsOf(guarded: Guarded): Need[] {
  const { environment, shape, bound, hasSetter } = guarded;
  const { checks, constraints, wire, label } = shape;
  // Input has its types whatever `When` says.
  const under = ({ condition }: Conditional, need: Need): Need =>
    condition && !bound ? { ...need, condition } : need;
  const types = checksOf(shape, 'type');
  const own =
    bound && types.length === 0
      ? [inputNeed(environment, shape) ?? []].flat()
      : types.map((check) => under(check, typeNeed(environment, check.type)));
  const [sure] = own.filter(({ condition }) => !condition);
  const isArray = sure?.variant === 'array';
  const further = (check: Check): Need[] => {
    switch (check.kind) {
      case 'type':
        return [];
      case 'contents':
        return isArray && check.slot === 'each' ? [] : [slotNeed(environment, check.slot, label)];
      case 'tuple':
        return [...(isArray ? [] : [builtInNeed('array')]), lengthNeed(check)];
      case 'anyOf':
        return [codeOf<AnyOfGuarding>(check).anyOfNeed(environment, check, bound)];
      case 'cascade': {
        const isKnown =
          sure && check.target && check.target === (types[0]?.type.type ?? classIn(shape));
        return check.containerOnly || isKnown ? [] : [cascadeNeed(check, guarded)];
      }
    }
  };
  const needs = [
    ...own,
    ...(constraints.some(isUnwrapped) ? [wrapperNeed(environment)] : []),
    ...checks.flatMap((check) => further(check).map((need) => under(check, need))),
  ];
  if (bound && shape.kind === 'never') return [...needs, { ...CONVERTED, test: () => false }];
  const mayBeRefused = wire.transforms ?? wire.fileTypes ?? (hasSetter || wire.isJson);
  return needs.length === 0 && bound && mayBeRefused ? [CONVERTED] : needs;
}

function lengthNeed({ lists: { length } }: TupleCheck): Need {
  return {
    name: 'array',
    variant: undefined,
    constraint: ['Tuple', { value: length }],
    test: (value) => (value as unknown[]).length === length,
    inline: (js, value) => js`Array.isArray(${value}) && ${value}.length === ${length}`,
  };
}

function typeDrafts(guarded: Guarded, need: Need): (value: unknown) => ViolationDraft {
  const { environment, shape, awaits } = guarded;
  const drafts = new Map<string | undefined, ViolationDraft>();
  const message = checksOf(shape, 'type').at(-1)?.message;
  return (value) => {
    const unread = awaits && isPromise(value) ? 'promise' : need.variant;
    const variant = value instanceof Refused ? value.reason : unread;
    return memo(drafts, variant, () =>
      need.constraint && variant === undefined
        ? builtInDraft(environment, ...need.constraint)
        : builtInDraft(environment, 'Type', { type: need.name }, variant, message),
    );
  };
}

/** Puts a plan behind the tests for the kind of value that the element needs, always or under a condition. */
export function withTypeGuards(guarded: Guarded, plan: Plan, condition?: Condition): Plan {
  const needs = needsOf(guarded).filter((need) => need.condition === condition);
  // Several parts may stand under one condition, each behind these tests.
  const repeats = guarded.repeats || condition !== undefined;
  return needs.reduceRight((body, need): GuardOp[] => {
    const refuse = refusal(guarded.shape, repeats, typeDrafts(guarded, need));
    return [{ op: 'guard', test: need.test, inline: need.inline, testsNull: false, refuse, body }];
  }, plan);
}

export function holdsForArrays(op: GuardOp | CheckOp): boolean {
  return op.op === 'guard' ? op.inline === isArrayCode : isNotNull(op.constraint);
}

/** Refuses input that is absent altogether, such as a request without a body. */
export function requiredInput({ environment, shape, repeats }: Guarded, body: Plan): Plan {
  const draft = builtInDraft(environment, 'NotNull', {});
  const inline: Inline = (js, value) => js`${value} !== null && ${value} !== undefined`;
  const refuse = refusal(shape, repeats, () => draft);
  return [{ op: 'guard', test: isPresent, inline, testsNull: true, refuse, body }];
}
