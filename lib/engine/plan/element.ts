import type { ElementModel, Slot } from '../../model/base/types.js';
import { elementsWithin } from '../../model/builders/element.js';
import { callbackError, ValidationError } from '../../report/errors.js';
import { isThenable } from '../../report/values.js';
import type { Task } from '../run/task.js';
import { remembered } from '../traverse/remember.js';
import { planCascade } from './cascade.js';
import { planConstraints } from './constraints.js';
import { gated, isNotNull, required } from './gates.js';
import type { Plan } from './ops.js';
import type { Scope } from './scope.js';
import { typesOnly, type Selection } from './selection.js';

export interface ElementPlace {
  /** The value is a whole input: its class's rules apply without `Valid`. */
  readonly isInput?: boolean;
  readonly isRequired?: boolean;
  /** The binder assigns it through a setter, which may refuse it. */
  readonly hasSetter?: boolean;
  /** There is no holder to ask `When` about. */
  readonly isDetached?: boolean;
}

export function planElement(
  scope: Scope,
  element: ElementModel,
  selection: Selection,
  place: ElementPlace = {},
): Plan {
  const { environment } = scope;
  const { pass, hasOtherWalks } = selection;
  const { bound } = pass.mode;
  const own = [
    ...planConstraints(scope, element, selection),
    ...element.containers.flatMap((each) =>
      planContainer(scope, element, each.slot, each.element, selection, place),
    ),
  ];
  const saysNotNull = element.constraints.some(
    (each) => isNotNull(each) && selection.includes(each),
  );
  const around = (cascade: Plan): Plan => {
    const gate = { bound, hasSetter: place.hasSetter === true, repeats: hasOtherWalks };
    const rules = gated(environment, element, gate, [...own, ...cascade]);
    return place.isRequired && rules.length > 0 && !saysNotNull
      ? required(environment, element, hasOtherWalks, rules)
      : rules;
  };
  const cascade = selection.cascades ? planCascade(scope, element, selection, place) : undefined;
  // An object of the expected class has passed these rules already, so it can skip them.
  const asksOnlyForObject =
    element.declaredType === undefined &&
    element.containers.length === 0 &&
    own.every((op) => op.op === 'check' && isNotNull(op.constraint));
  let plan: Plan =
    cascade?.op === 'enter' && asksOnlyForObject
      ? [{ ...cascade, otherwise: around(cascade.otherwise) }]
      : around(cascade === undefined ? [] : [cascade]);
  if (plan.length === 0) return plan;
  if (element.conditions.length > 0 && !place.isDetached && !isUnruled(element, selection)) {
    const unconditional = { ...place, isRequired: false };
    const otherwise = bound
      ? planElement(scope, element, typesOnly(scope, selection), unconditional)
      : [];
    plan = guarded(bound, [
      { op: 'if', test: (_, holder) => applies(element, holder), body: plan, otherwise },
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
export function guarded(bound: boolean, body: Plan): Plan {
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
  scope: Scope,
  { label }: ElementModel,
  slot: Slot,
  inner: ElementModel,
  selection: Selection,
  { isDetached = false }: ElementPlace,
): Plan {
  const { extract, arrayStep } = scope.environment.containers.reader(slot, label);
  const walk = (within: Scope, large: Task | undefined): Plan => {
    const body = planElement(within.looping(), inner, selection, { isDetached });
    if (body.length === 0) return body;
    return [
      { op: 'each', arrayStep, extract, testsNull: false, tracked: within.tracked, large, body },
    ];
  };
  // Under `When`, the verdict on a container depends on who holds it.
  const isShareable =
    (scope.tracked || scope.inLoop) &&
    elementsWithin(inner).every(({ conditions }) => conditions.length === 0);
  return walk(
    scope,
    isShareable ? remembered(() => scope.taskApart((apart) => walk(apart, undefined))) : undefined,
  );
}
