import { asyncInSyncCall, callbackError } from '../../report/errors.js';
import { PathLink } from '../../report/path-link.js';
import { isPromise } from '../../report/values.js';
import { conjunctsOf } from '../../shape/constraints.js';
import type { Shape } from '../../shape/shape.js';
import type { Task } from '../run/run.js';
import type { Frame, Selection } from './frame.js';
import type { AwaitOp, Plan } from './ops.js';

/** Whether the rules are plainly about what a promise gives, since no promise could pass them. */
export function refusesPromises({ checks, constraints }: Shape, selection: Selection): boolean {
  if (checks.some((check) => check.kind === 'type' && check.type.type === Promise)) return false;
  if (checks.some(({ kind, condition }) => kind !== 'anyOf' && !condition)) return true;
  return conjunctsOf(
    constraints.filter((each) => !each.condition && selection.includes(each)),
  ).some(
    ({ definition: { kinds, createCheck }, validators }) =>
      createCheck !== undefined &&
      validators.length === 1 &&
      kinds?.some((kind) => kind !== 'object'),
  );
}

/** `body` is for a value that is no promise, and `planSettled` makes the same for what one gives. */
export function awaitOp(
  frame: Frame,
  { label, isPromised }: Shape,
  body: Plan,
  planSettled: (frame: Frame) => Plan,
): AwaitOp {
  const { containers } = frame.environment;
  let settled: Task | undefined;
  let asItIs: Task | undefined;
  const settle: Task = {
    execute(run, link, promise, bean) {
      // Where no promise was declared, it may as well be an `await` that someone forgot.
      if (!run.async && !isPromised)
        return (asItIs ??= frame.task(body)).execute(run, link, promise, bean);
      if (!run.async) {
        throw asyncInSyncCall(`${label} holds a promise, but the call is not asynchronous`);
      }
      const rules = (settled ??= frame.taskApart(planSettled));
      const rethrow = (error: unknown): never => {
        throw callbackError(`The promise in ${label}`, error);
      };
      run.after(
        () => (promise as Promise<unknown>).catch(rethrow),
        (value) =>
          rules.execute(run, link && new PathLink(link.parent, link.step, value), value, bean),
      );
    },
  };
  return {
    op: 'await',
    test: (value) => isPromise(value) && !containers.isContainer(value),
    settle,
    body,
  };
}
