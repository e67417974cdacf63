import { isObject, isPresent, type Test } from '../../report/values.js';
import type { Drafts } from '../../report/violation.js';
import { checksOf } from '../../shape/checks.js';
import { kindsOfAll } from '../../shape/constraints.js';
import type { AnyOfCheck, Shape } from '../../shape/shape.js';
import { valueKindOf } from '../../shape/value-types.js';
import { builtInDraft } from '../check/drafts.js';
import { Refused } from '../run/binding-marks.js';
import type { Task } from '../run/run.js';
import { tryFully, tryNow, type Place } from '../run/trial.js';
import type { Frame, PlanEnvironment, Selection } from './frame.js';
import { taskOp, type Plan } from './ops.js';
import { CONVERTED, needsOf, type AnyOfGuarding } from './type-guards.js';

export const anyOfNeed: AnyOfGuarding['anyOfNeed'] = (environment, { lists }, bound) => {
  const tests = lists.map((list) => fitTest(environment, list, bound));
  const test: Test = (value) => tests.some((fits) => fits(value));
  return { name: 'value', variant: undefined, constraint: ['AnyOf', {}], test };
};

/** Whether a value that is not null is of a kind that a list of `AnyOf` is about. */
export function fitTest(environment: PlanEnvironment, list: Shape, bound: boolean): Test {
  const guarded = { environment, shape: list, bound, hasSetter: false, repeats: false };
  const needs = needsOf(guarded).filter(
    (need) => !need.condition && need.constraint?.[0] !== 'Tuple',
  );
  if (needs.some((need) => need !== CONVERTED))
    return (value) => needs.every(({ test }) => test(value));
  const kinds = kindsOfAll(list.constraints.filter(({ condition }) => !condition));
  return (value) => !(value instanceof Refused) && kinds?.includes(valueKindOf(value)) !== false;
}

/**
 * Plans the choice among the lists of an `AnyOf`, for a value that a guard has found to fit one. Where
 * only one does, its rules stand in place. Otherwise each that fits is tried.
 */
export function planAnyOf(
  frame: Frame,
  anyOf: AnyOfCheck,
  selection: Selection,
  planList: (frame: Frame, list: Shape) => Plan,
): Plan {
  const { environment } = frame;
  const { lists } = anyOf;
  const fits = lists.map((list) => fitTest(environment, list, selection.pass.mode.bound));
  const plans = lists.map((list) => planList(frame, list));
  const isOpen: Test = (value) => {
    let count = 0;
    for (const test of fits) if (!isPresent(value) || test(value)) count++;
    return count > 1;
  };
  const only = plans.reduceRight(
    (otherwise, body, index): Plan =>
      index === plans.length - 1
        ? body
        : [{ op: 'if', test: fits[index] as Test, body, otherwise }],
    [],
  );
  const trials = planTrials(frame, anyOf, selection, fits, plans, planList);
  const choice: Plan = [{ op: 'if', test: isOpen, body: trials, otherwise: only }];
  const takesNull = (list: Shape): boolean =>
    checksOf(list, 'anyOf').length === 0 &&
    list.constraints.every(
      (each) =>
        !selection.includes(each) || (!each.definition.acceptsNull && each.parts.length === 0),
    );
  return lists.some(takesNull) ? [{ op: 'if', test: isPresent, body: choice }] : choice;
}

function planTrials(
  frame: Frame,
  anyOf: AnyOfCheck,
  { pass, hasOtherPasses }: Selection,
  fits: readonly Test[],
  plans: readonly Plan[],
  planList: (frame: Frame, list: Shape) => Plan,
): Plan {
  const draft = builtInDraft(frame.environment, 'AnyOf', {});
  const report = taskOp((run, ...place) => run.report(draft, ...place));
  const refuse = hasOtherPasses
    ? taskOp((run, ...place) => run.once(anyOf, report.task, ...place))
    : report;
  const isFitting = (index: number, value: unknown): boolean =>
    !isPresent(value) || (fits[index] as Test)(value);

  const tests = plans.map(pureTest);
  if (tests.every((test) => test !== undefined)) {
    const passesNone: Test = (value) =>
      !tests.some((test, index) => isFitting(index, value) && test(value));
    return [{ op: 'if', test: passesNone, body: [refuse] }];
  }

  const tasks: Task[] = [];
  const candidates = (value: unknown): Task[] => {
    const bound = pass.mode.bound && isObject(value) ? anyOf.chosen.get(value) : undefined;
    return anyOf.lists.flatMap((list, index) =>
      (bound === undefined ? isFitting(index, value) : index === bound)
        ? (tasks[index] ??= frame.taskApart((apart) => planList(apart, list)))
        : [],
    );
  };
  return [
    taskOp((run, ...place: Place) => {
      const waiting: Task[] = [];
      for (const task of candidates(place[1])) {
        const finding = tryNow(run, task, place);
        if (finding === 'passes') return;
        if (finding === 'waits') waiting.push(task);
      }
      if (waiting.length === 0) return refuse.task.execute(run, ...place);
      const settle = async (): Promise<Drafts | undefined> => {
        for (const task of waiting)
          if ((await tryFully(run, task, place)) === 'passes') return undefined;
        return [draft];
      };
      run.defer(settle, ...place);
    }),
  ];
}

/** A plan of nothing but type tests and pure constraints, as one test that needs no run. */
function pureTest(plan: Plan): Test | undefined {
  const tests = plan.map((op): Test | undefined => {
    if (op.op === 'check' && op.constraint.definition.pure)
      return (value) => (!op.testsNull && !isPresent(value)) || op.test(value) === true;
    const body = op.op === 'guard' ? pureTest(op.body) : undefined;
    if (op.op !== 'guard' || body === undefined) return undefined;
    return (value) => ((!op.testsNull && !isPresent(value)) || op.test(value)) && body(value);
  });
  return tests.every((test) => test !== undefined)
    ? (value) => tests.every((test) => test(value))
    : undefined;
}
