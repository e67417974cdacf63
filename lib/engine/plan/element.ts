import type { ElementModel, Slot } from '../../model/base/types.js';
import { elementsWithin } from '../../model/builders/element.js';
import { callbackError, ValidationError } from '../../report/errors.js';
import { isThenable } from '../../report/values.js';
import type { Task } from '../run/task.js';
import { remembered } from '../traverse/remember.js';
import { planCascade } from './cascade.js';
import { planConstraints } from './constraints.js';
import type { Frame } from './frame.js';
import type { Plan } from './ops.js';
import { typesOnly, type Selection } from './selection.js';
import { isNotNull, required, withTypeGuards } from './type-guards.js';

export interface ElementUsage {
  /** The value is a whole input: its class's rules apply without `Valid`. */
  readonly isInput?: boolean;
  readonly isRequired?: boolean;
  /** The binder assigns it through a setter, which may refuse it. */
  readonly hasSetter?: boolean;
  /** There is no holder to ask `When` about. */
  readonly isDetached?: boolean;
}

export function planElement(
  frame: Frame,
  element: ElementModel,
  selection: Selection,
  usage: ElementUsage = {},
): Plan {
  const { environment } = frame;
  const { pass, hasOtherPasses } = selection;
  const { bound } = pass.mode;
  const own = [
    ...planConstraints(frame, element, selection),
    ...element.containers.flatMap((each) =>
      planContainer(frame, element, each.slot, each.element, selection, usage),
    ),
  ];
  const saysNotNull = element.constraints.some(
    (each) => isNotNull(each) && selection.includes(each),
  );
  const around = (cascade: Plan): Plan => {
    const guard = { bound, hasSetter: usage.hasSetter === true, repeats: hasOtherPasses };
    const rules = withTypeGuards(environment, element, guard, [...own, ...cascade]);
    return usage.isRequired && rules.length > 0 && !saysNotNull
      ? required(environment, element, hasOtherPasses, rules)
      : rules;
  };
  const cascade = selection.cascades ? planCascade(frame, element, selection, usage) : undefined;
  // An object of the expected class has passed these rules already, so it can skip them.
  const asksOnlyForObject =
    element.declaredType === undefined &&
    element.containers.length === 0 &&
    own.every((op) => op.op === 'check' && isNotNull(op.constraint));
  let plan: Plan =
    cascade !== undefined && cascade.op !== 'task' && asksOnlyForObject
      ? [{ ...cascade, otherwise: around(cascade.otherwise) }]
      : around(cascade === undefined ? [] : [cascade]);
  if (plan.length === 0) return plan;
  if (element.conditions.length > 0 && !usage.isDetached && !isUnruled(element, selection)) {
    const unconditional = { ...usage, isRequired: false };
    const otherwise = bound
      ? planElement(frame, element, typesOnly(frame, selection), unconditional)
      : [];
    plan = holdingErrors(bound, [
      {
        op: 'if',
        test: (_, holder) => applies(element, holder),
        source: element,
        body: plan,
        otherwise,
      },
    ]);
  }
  return element.ifPresent ? [{ op: 'if', test: 'defined', body: plan }] : plan;
}

/** Whether only the types of input are checked, so that the application need not be asked. */
export function isUnruled(element: ElementModel, { pass, includes }: Selection): boolean {
  if (!pass.mode.bound || pass.groups.size > 0) return false;
  return !elementsWithin(element).some(({ constraints }) => constraints.some(includes));
}

/** After binding, the application's code may meet values that are about to be refused. */
export function holdingErrors(bound: boolean, body: Plan): Plan {
  return bound && body.length > 0 ? [{ op: 'attempt', body }] : body;
}

function applies({ conditions, label }: ElementModel, holder: unknown): boolean {
  for (const condition of conditions) {
    let holds: unknown;
    try {
      holds = condition(holder);
    } catch (error) {
      throw callbackError(`The When on ${label}`, error);
    }
    if (isThenable(holds)) {
      throw new ValidationError(
        'UNEXPECTED_PROMISE',
        `The When on ${label} returned a promise. Make it synchronous.`,
      );
    }
    if (!holds) return false;
  }
  return true;
}

export function planContainer(
  frame: Frame,
  { label }: ElementModel,
  slot: Slot,
  inner: ElementModel,
  selection: Selection,
  { isDetached = false }: ElementUsage,
): Plan {
  const { extract, arrayStep, builtInSlot } = frame.environment.containers.reader(slot, label);
  const walk = (within: Frame, large: Task | undefined): Plan => {
    const body = planElement(within.looping(), inner, selection, { isDetached });
    if (body.length === 0) return body;
    return [
      {
        op: 'each',
        arrayStep,
        builtInSlot,
        extract,
        testsNull: false,
        tracked: within.tracked,
        large,
        body,
      },
    ];
  };
  // Under `When`, the verdict on a container depends on who holds it.
  const isShareable =
    (frame.tracked || frame.inLoop) &&
    elementsWithin(inner).every(({ conditions }) => conditions.length === 0);
  return walk(
    frame,
    isShareable ? remembered(() => frame.taskApart((apart) => walk(apart, undefined))) : undefined,
  );
}
