import type { Engine } from '../engine/engine.js';
import { beanRoot } from '../engine/entry-points.js';
import { interpret } from '../engine/interpret/interpreter.js';
import { planProperty } from '../engine/plan/bean.js';
import { Frame } from '../engine/plan/frame.js';
import { planPass, type MemberPlanner } from '../engine/plan/selection.js';
import { PLAIN } from '../engine/run/passes.js';
import { Run } from '../engine/run/run.js';
import { ValidationError } from '../report/errors.js';
import type { Violation } from '../report/violation.js';
import type { GroupSet } from '../shape/groups.js';
import type { ClassModel, PropertyModel } from '../shape/members.js';

/** Whether binding is sure to refuse an input that leaves the property as `sample` has it. */
export function refusesDefault(
  engine: Engine,
  model: ClassModel,
  property: PropertyModel,
  sample: object,
  groups: GroupSet,
): boolean {
  const pass = engine.passes.alone(groups, { ...PLAIN, bound: true, isPure: true });
  const planOwn: MemberPlanner = (frame, selection) =>
    planProperty(frame, property, selection, false);
  try {
    const plan = planPass(Frame.tracked(engine, property.shape.label), model, pass, planOwn);
    const run = new Run(engine.settings, beanRoot(sample, model.type), { failFast: true }, false);
    const found = run.complete(() => interpret(plan, run, undefined, sample, sample));
    return (found as Violation[]).length > 0;
  } catch (error) {
    // What keeps the check from a verdict is for binding to report.
    if (error instanceof ValidationError) return false;
    throw error;
  }
}
