import type { Link } from '../../report/path-link.js';
import { MEMORABLE_WORK } from '../run/graph.js';
import type { Run, Task } from '../run/run.js';

/** Runs `rules` on a value, and notes under `key` if it passed and that was costly to learn. */
export function runAndRemember(
  key: Task,
  rules: Task,
  run: Run,
  link: Link,
  value: unknown,
  bean: unknown,
): void {
  const { failures, work, graph } = run;
  const start = run.outcomes.length;
  const mark = graph?.mark ?? 0;
  const assumptions = graph?.assumptions ?? 0;
  rules.execute(run, link, value, bean);
  if (run.failures !== failures) run.graph?.retract(mark);
  else if (run.work - work >= MEMORABLE_WORK && !run.awaitsSince(start)) {
    const known = run.trackGraph();
    known.remember(key, value, known.assumptions !== assumptions);
  }
}

/** A task for containers that many objects may share. It is planned when first needed. */
export function remembered(plan: () => Task, dependsOnHolder: () => boolean): Task {
  let rules: Task | undefined;
  const task: Task = {
    execute(run, link, value, bean) {
      // This may come to light only now, after the container has been remembered.
      if (dependsOnHolder() || !run.hasPassed(task, value, link)) {
        runAndRemember(task, (rules ??= plan()), run, link, value, bean);
      }
    },
  };
  return task;
}
