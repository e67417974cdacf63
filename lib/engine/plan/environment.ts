import type { TraversalEnvironment } from '../traverse/environment.js';
import type { Plan, PlannedTask } from './ops.js';

/** What planning needs of its validator. It knows neither back end. */
export interface PlanEnvironment extends TraversalEnvironment {
  /** Has a back end make a plan runnable. `subject` names it in generated code. */
  task(plan: Plan, subject: string): PlannedTask;
}
