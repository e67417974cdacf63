import type { Plan, PlannedTask } from '../plan/ops.js';
import type { Task } from '../run/run.js';
import { interpret } from './interpreter.js';

/** A task that is compiled only once it has been interpreted so many times. Valid input needs few. */
export function lazyTask(
  plan: Plan,
  interpretedRuns: number,
  compile: () => Task['execute'] | undefined,
): PlannedTask {
  const interpreted: Task['execute'] = (run, link, value, bean) =>
    interpret(plan, run, link, value, bean);
  let runs = 0;
  const task: PlannedTask = {
    plan,
    execute(...call) {
      if (runs++ < interpretedRuns) return interpreted(...call);
      task.execute = compile() ?? interpreted;
      task.execute(...call);
    },
  };
  return task;
}
