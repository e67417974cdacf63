import type { MemberStep } from '../../report/path-link.js';
import type { ClassModel, ExecutableModel, ParameterModel } from '../../shape/members.js';
import { labelOf } from '../check/drafts.js';
import type { Mode, ValidationOrder } from '../run/passes.js';
import { whole } from './bean.js';
import { conditionsOn, holdingErrors } from './conditions.js';
import { planConstraints } from './constraints.js';
import type { Frame, Selection } from './frame.js';
import { hop, type Plan } from './ops.js';
import { planOrder, planPass, type MemberPlanner } from './selection.js';
import { planShape } from './shape.js';

/** How an argument that comes from the binder is checked. */
interface BoundParameter {
  readonly mode: Mode;
  readonly isRequired: boolean;
  readonly sentAs: string | undefined;
}

export type BoundParameters = readonly (BoundParameter | undefined)[];

/** A method or constructor, and the groups that a call of it is checked in. */
export interface Call {
  readonly host: ClassModel | undefined;
  readonly executable: ExecutableModel;
  readonly order: ValidationOrder;
}

function planCall(frame: Frame, call: Call, plan: MemberPlanner): Plan {
  const { kind, name, parameterTypes } = call.executable;
  const body = planOrder(frame, call.order, (within, pass) =>
    planPass(within, call.host, pass, plan, kind !== 'constructor'),
  );
  return hop({ kind, name, parameterTypes }, undefined, body);
}

function parameterStep(
  { environment }: Frame,
  { index, name, wireName, shape }: ParameterModel,
  bound: BoundParameter | undefined,
): MemberStep {
  const label = labelOf(environment, shape) ?? bound?.sentAs;
  return { kind: 'parameter', name, wireName, label, parameterIndex: index };
}

function planParameter(
  frame: Frame,
  parameter: ParameterModel,
  selection: Selection,
  bound: BoundParameter | undefined,
): Plan {
  const { index, rest, shape } = parameter;
  const step = parameterStep(frame, parameter, bound);
  const read = rest ? (args: unknown) => (args as unknown[]).slice(index) : index;
  if (bound === undefined) return hop(step, read, planShape(frame, shape, selection));
  const pass = frame.environment.passes.intern({ ...selection.pass, mode: bound.mode });
  const usage = { isInput: true, isRequired: bound.isRequired };
  return hop(step, read, planShape(frame, shape, { ...selection, pass }, usage));
}

/** The plan for an argument list. */
export function planParameters(frame: Frame, call: Call, bound: BoundParameters = []): Plan {
  const { parameters, crossParameter } = call.executable;
  const parameterNames = Object.freeze(parameters.map(({ name }) => name));
  return planCall(frame, call, (within, selection) => {
    const under = conditionsOn(within, crossParameter, selection);
    const checks = planConstraints(within, crossParameter, selection, { parameterNames, under });
    const steps = parameters.map((each) => parameterStep(frame, each, bound[each.index]));
    const step = { kind: 'cross-parameter', name: '<cross-parameter>', parameters: steps } as const;
    const across = hop(step, undefined, checks);
    return whole(
      parameters.flatMap((each) => planParameter(within, each, selection, bound[each.index])),
      holdingErrors(bound.length > 0, across),
    );
  });
}

/** The plan for a result. */
export function planReturnValue(frame: Frame, call: Call): Plan {
  const step: MemberStep = { kind: 'return-value', name: '<return value>' };
  return planCall(frame, call, (within, selection) =>
    hop(step, undefined, planShape(within, call.executable.returnValue, selection)),
  );
}
