import type { SourceCheck } from '../../model/base/rule-source.js';
import type { Class } from '../../report/values.js';
import type { ClassModel } from '../../model/base/types.js';
import type { GroupPass } from '../run/passes.js';
import type { TraversalEnvironment } from '../traverse/environment.js';
import type { Plan, PlannedTask } from './ops.js';

/** What planning needs of its validator. It knows neither back end. */
export interface PlanEnvironment extends TraversalEnvironment {
  /** The plan of a class's own function, made once. */
  classPlan(model: ClassModel, pass: GroupPass): Plan;
  /** The rule source's check of a class, or of one of its properties. */
  sourceCheck(type: Class, pass: GroupPass, property?: string): SourceCheck | undefined;
  /** Has a back end make a plan runnable. `subject` names it in generated code. */
  task(plan: Plan, subject: string): PlannedTask;
}
