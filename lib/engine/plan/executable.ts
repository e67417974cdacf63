import type { ClassModel, ExecutableModel, ParameterModel } from '../../model/base/types.js';
import type { MemberStep } from '../../report/trail.js';
import type { Mode, Route } from '../run/passes.js';
import { whole } from './bean.js';
import { planConstraints } from './constraints.js';
import { guarded, planElement } from './element.js';
import type { HopOp, Plan } from './ops.js';
import type { Scope } from './scope.js';
import { planPass, planRoute, type Planner, type Selection } from './selection.js';

/** How an argument that comes from the binder is checked. */
export interface BoundParameter {
  readonly mode: Mode;
  readonly isRequired: boolean;
}

function hop(step: HopOp['step'], read: HopOp['read'], body: Plan): Plan {
  return body.length === 0 ? body : [{ op: 'hop', step, read, body }];
}

function planCall(
  scope: Scope,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  route: Route,
  plan: Planner,
): Plan {
  const { kind, name, parameterTypes } = executable;
  const body = planRoute(scope, route, (within, pass) =>
    planPass(within, host, pass, plan, kind !== 'constructor'),
  );
  return hop({ kind, name, parameterTypes }, undefined, body);
}

function planParameter(
  scope: Scope,
  parameter: ParameterModel,
  selection: Selection,
  bound: BoundParameter | undefined,
): Plan {
  const { index, name, rest, element } = parameter;
  const step: MemberStep = { kind: 'parameter', name, parameterIndex: index };
  const read = rest ? (args: unknown) => (args as unknown[]).slice(index) : index;
  if (bound === undefined) return hop(step, read, planElement(scope, element, selection));
  const pass = scope.environment.passes.intern({ ...selection.pass, mode: bound.mode });
  const place = { isInput: true, isRequired: bound.isRequired };
  return hop(step, read, planElement(scope, element, { ...selection, pass }, place));
}

/** The plan for an argument list. */
export function planParameters(
  scope: Scope,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  route: Route,
  bound: readonly (BoundParameter | undefined)[] = [],
): Plan {
  const { parameters, crossParameter } = executable;
  const parameterNames = Object.freeze(parameters.map(({ name }) => name));
  return planCall(scope, host, executable, route, (within, selection) => {
    const checks = planConstraints(within, crossParameter, selection, { parameterNames });
    return whole(
      parameters.flatMap((each) => planParameter(within, each, selection, bound[each.index])),
      guarded(
        bound.length > 0,
        hop({ kind: 'cross-parameter', name: '<cross-parameter>' }, undefined, checks),
      ),
    );
  });
}

/** The plan for a result. */
export function planReturnValue(
  scope: Scope,
  host: ClassModel | undefined,
  executable: ExecutableModel,
  route: Route,
): Plan {
  return planCall(scope, host, executable, route, (within, selection) =>
    hop(
      { kind: 'return-value', name: '<return value>' },
      undefined,
      planElement(within, executable.returnValue, selection),
    ),
  );
}
