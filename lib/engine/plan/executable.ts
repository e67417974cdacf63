import type { MemberStep } from '../../report/path-link.js';
import type { ClassModel, ExecutableModel, ParameterModel } from '../../shape/members.js';
import type { Mode, ValidationOrder } from '../run/passes.js';
import { whole } from './bean.js';
import { conditionsOn, holdingErrors } from './conditions.js';
import { planConstraints } from './constraints.js';
import type { Frame, Selection } from './frame.js';
import { hop, type Plan } from './ops.js';
import { planOrder, planPass, type MemberPlanner } from './selection.js';
import { planShape } from './shape.js';

/** How an argument that comes from the binder is checked. */
export interface BoundParameter {
  readonly mode: Mode;
  readonly isRequired: boolean;
}

function planCall(
  frame: Frame,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  order: ValidationOrder,
  plan: MemberPlanner,
): Plan {
  const { kind, name, parameterTypes } = executable;
  const body = planOrder(frame, order, (within, pass) =>
    planPass(within, host, pass, plan, kind !== 'constructor'),
  );
  return hop({ kind, name, parameterTypes }, undefined, body);
}

function planParameter(
  frame: Frame,
  parameter: ParameterModel,
  selection: Selection,
  bound: BoundParameter | undefined,
): Plan {
  const { index, name, wireName, rest, shape } = parameter;
  const step: MemberStep = { kind: 'parameter', name, wireName, parameterIndex: index };
  const read = rest ? (args: unknown) => (args as unknown[]).slice(index) : index;
  if (bound === undefined) return hop(step, read, planShape(frame, shape, selection));
  const pass = frame.environment.passes.intern({ ...selection.pass, mode: bound.mode });
  const usage = { isInput: true, isRequired: bound.isRequired };
  return hop(step, read, planShape(frame, shape, { ...selection, pass }, usage));
}

/** The plan for an argument list. */
export function planParameters(
  frame: Frame,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  order: ValidationOrder,
  bound: readonly (BoundParameter | undefined)[] = [],
): Plan {
  const { parameters, crossParameter } = executable;
  const parameterNames = Object.freeze(parameters.map(({ name }) => name));
  return planCall(frame, host, executable, order, (within, selection) => {
    const under = conditionsOn(within, crossParameter, selection);
    const checks = planConstraints(within, crossParameter, selection, { parameterNames, under });
    return whole(
      parameters.flatMap((each) => planParameter(within, each, selection, bound[each.index])),
      holdingErrors(
        bound.length > 0,
        hop({ kind: 'cross-parameter', name: '<cross-parameter>' }, undefined, checks),
      ),
    );
  });
}

/** The plan for a result. */
export function planReturnValue(
  frame: Frame,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  order: ValidationOrder,
): Plan {
  return planCall(frame, host, executable, order, (within, selection) =>
    hop(
      { kind: 'return-value', name: '<return value>' },
      undefined,
      planShape(within, executable.returnValue, selection),
    ),
  );
}
