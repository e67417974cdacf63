import type { Group } from '../declare/groups.js';
import { classOf, isObject, type Class } from '../report/values.js';
import type { Origin } from '../report/violation.js';
import { checksOf } from '../shape/checks.js';
import type { ClassModel, ExecutableModel } from '../shape/members.js';
import type { Shape } from '../shape/shape.js';
import type { Engine } from './engine.js';
import { planParameters, planReturnValue, type BoundParameter } from './plan/executable.js';
import type { EntryPlan } from './plan/ops.js';
import { planOrder, selectionOf } from './plan/selection.js';
import { planShape } from './plan/shape.js';
import { PLAIN, type Mode } from './run/passes.js';

export function beanRoot(value: unknown, type: Class | undefined): Origin {
  const isInstance = type !== undefined && isObject(value) && value instanceof type;
  return {
    rootBean: value,
    rootBeanClass: isInstance ? classOf(value) : (type ?? null),
    executableParameters: null,
    executableReturnValue: null,
  };
}

/** Validates a value that is no member of anything. Call it with `null` for the bean. */
export function valueEntry(
  engine: Engine,
  shape: Shape,
  groups: readonly Group[],
  mode: Mode,
): EntryPlan {
  const usage = { isInput: mode.bound, isRequired: mode.bound };
  return engine.planEntry(
    shape.label,
    (value) => beanRoot(value, checksOf(shape, 'cascade')[0]?.target),
    (frame) =>
      planOrder(frame, engine.passes.request(groups, mode), (within, pass) =>
        planShape(within, shape, selectionOf(pass), usage),
      ),
  );
}

function callRoot(
  host: ClassModel | undefined,
  { kind }: ExecutableModel,
  bean: unknown,
): Pick<Origin, 'rootBean' | 'rootBeanClass'> {
  if (kind === 'constructor') return { rootBean: null, rootBeanClass: host?.type ?? null };
  const own =
    typeof bean === 'function' ? (bean as Class) : isObject(bean) ? classOf(bean) : undefined;
  return { rootBean: bean ?? null, rootBeanClass: host === undefined ? null : (own ?? host.type) };
}

/** Validates an argument list. Call it with the receiver as the bean, or `null` for a constructor. */
export function parametersEntry(
  engine: Engine,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  groups: readonly Group[],
  mode: Mode = PLAIN,
  bound?: readonly (BoundParameter | undefined)[],
): EntryPlan {
  return engine.planEntry(
    `${executable.label}(...)`,
    (args, bean) => ({
      ...callRoot(host, executable, bean),
      executableParameters: args as unknown[],
      executableReturnValue: null,
    }),
    (frame) => planParameters(frame, host, executable, engine.passes.request(groups, mode), bound),
  );
}

/** Validates a result. Call it with the receiver as the bean, or the new object for a constructor. */
export function returnValueEntry(
  engine: Engine,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  groups: readonly Group[],
  mode: Mode = PLAIN,
): EntryPlan {
  return engine.planEntry(
    `${executable.label}()`,
    (value, bean) => ({
      ...callRoot(host, executable, bean),
      executableParameters: null,
      executableReturnValue: value,
    }),
    (frame) => planReturnValue(frame, host, executable, engine.passes.request(groups, mode)),
  );
}
