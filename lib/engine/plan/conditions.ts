import { callbackError, ValidationError } from '../../report/errors.js';
import { isThenable } from '../../report/values.js';
import { shapesWithin } from '../../shape/checks.js';
import type { Condition, Conditional } from '../../shape/constraints.js';
import type { Shape } from '../../shape/shape.js';
import type { Frame, Selection } from './frame.js';
import type { Plan } from './ops.js';
import { typesOnly } from './selection.js';

/** Plans a part of an element so that it applies only under its condition, if it has one. */
export type Under = (part: Conditional, plan: (selection: Selection) => Plan) => Plan;

/** If `isDetached`, there is no holder to ask, and every condition counts as met. */
export function conditionsOn(
  frame: Frame,
  shape: Shape,
  selection: Selection,
  isDetached = false,
): Under {
  const { bound } = selection.pass.mode;
  return ({ condition }, plan) => {
    const body = plan(selection);
    if (condition === undefined || body.length === 0 || isDetached || isUnruled(shape, selection))
      return body;
    if (selection.pass.mode.isPure) return plan(typesOnly(frame, selection));
    const test = (_: unknown, holder: unknown): boolean => holds(condition, holder, shape.label);
    const otherwise = bound ? plan(typesOnly(frame, selection)) : [];
    return holdingErrors(bound, [{ op: 'if', test, identity: condition, body, otherwise }]);
  };
}

/** Whether only the types of input are checked, so that the application need not be asked. */
export function isUnruled(shape: Shape, { pass, includes }: Selection): boolean {
  if (!pass.mode.bound || pass.groups.size > 0) return false;
  return !shapesWithin(shape).some(({ constraints }) => constraints.some(includes));
}

/** After binding, the application's code may meet values that are about to be refused. */
export function holdingErrors(bound: boolean, body: Plan): Plan {
  return bound && body.length > 0 ? [{ op: 'attempt', body }] : body;
}

function holds(condition: Condition, holder: unknown, label: string): boolean {
  for (const predicates of condition) if (allHold(predicates, holder, label)) return true;
  return false;
}

function allHold(predicates: Condition[number], holder: unknown, label: string): boolean {
  for (const predicate of predicates) {
    let answer: unknown;
    try {
      answer = predicate(holder);
    } catch (error) {
      throw callbackError(`The When on ${label}`, error);
    }
    if (isThenable(answer)) {
      const text = `The When on ${label} returned a promise. Make it synchronous.`;
      throw new ValidationError('UNEXPECTED_PROMISE', text);
    }
    if (!answer) return false;
  }
  return true;
}
