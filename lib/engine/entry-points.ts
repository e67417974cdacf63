import { classOf, isObject, type Class } from '../report/values.js';
import type { Origin } from '../report/violation.js';
import { checksOf } from '../shape/checks.js';
import type { Groups } from '../shape/groups.js';
import type { Shape } from '../shape/shape.js';
import type { Engine } from './engine.js';
import {
  planParameters,
  planReturnValue,
  type BoundParameters,
  type Call,
} from './plan/executable.js';
import type { EntryPlan } from './plan/ops.js';
import { planOrder, selectionOf } from './plan/selection.js';
import { planShape } from './plan/shape.js';
import type { Mode } from './run/passes.js';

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
export function valueEntry(engine: Engine, shape: Shape, groups: Groups, mode: Mode): EntryPlan {
  const usage = { isInput: mode.bound, isRequired: mode.bound };
  const type = checksOf(shape, 'cascade')[0]?.target;
  return engine.planEntry(
    shape.label,
    (value) => beanRoot(value, type),
    (frame) =>
      planOrder(frame, engine.passes.request(groups, mode), (within, pass) =>
        planShape(within, shape, selectionOf(pass), usage),
      ),
  );
}

function callRoot(call: Call, receiver: unknown, args: unknown, result: unknown): Origin {
  const { host, executable } = call;
  const bean = executable.kind === 'constructor' ? null : receiver;
  const own =
    typeof bean === 'function' ? (bean as Class) : isObject(bean) ? classOf(bean) : undefined;
  return {
    rootBean: bean ?? null,
    rootBeanClass: host ? (own ?? host.type) : null,
    executableParameters: args as unknown[] | null,
    executableReturnValue: result,
  };
}

/** Validates an argument list. Call it with the receiver as the bean, or `null` for a constructor. */
export function parametersEntry(engine: Engine, call: Call, bound?: BoundParameters): EntryPlan {
  return engine.planEntry(
    `${call.executable.label}(...)`,
    (args, bean) => callRoot(call, bean, args, null),
    (frame) => planParameters(frame, call, bound),
  );
}

/** Validates a result. Call it with the receiver as the bean, or the new object for a constructor. */
export function returnValueEntry(engine: Engine, call: Call): EntryPlan {
  return engine.planEntry(
    `${call.executable.label}()`,
    (value, bean) => callRoot(call, bean, null, value),
    (frame) => planReturnValue(frame, call),
  );
}
