// Finds out whether a value would pass a list of `AnyOf`, in a run of its own that reports nothing.
// Lists that recur would double the work at each level, so findings on objects are remembered.
import { memo } from '../../report/memo.js';
import type { Link } from '../../report/path-link.js';
import { isObject } from '../../report/values.js';
import type { Violation } from '../../report/violation.js';
import { Run, type Finding, type Task } from './run.js';

/** A task's arguments, less the run. */
export type Place = readonly [link: Link, value: unknown, bean: unknown];

function recalled(run: Run, task: Task, [, value, bean]: Place): Finding | undefined {
  const known = run.findings?.get(task)?.get(value);
  return known !== undefined && known.holder === bean ? known.finding : undefined;
}

function trialOf(run: Run): Run {
  const trial = new Run(run.settings, run.origin, { ...run.options, failFast: true }, run.async);
  trial.isTrial = true;
  trial.findings = run.findings ??= new Map();
  return trial;
}

function concluded(run: Run, trial: Run, task: Task, place: Place, finding: Finding): Finding {
  const [, value, holder] = place;
  run.work += trial.work;
  // A pass that rests on an object further up holds only on this path.
  if (finding !== 'fails' && trial.graph?.assumptions) run.trackGraph().assumptions++;
  else if (isObject(value) && run.findings !== undefined)
    memo(run.findings, task, () => new Map()).set(value, { holder, finding });
  return finding;
}

/** Leaves out asynchronous checks. */
export function tryNow(run: Run, task: Task, place: Place): Finding {
  const known = recalled(run, task, place);
  if (known !== undefined) return known;
  const trial = trialOf(run);
  trial.skipped = 0;
  const found = trial.complete(() => task.execute(trial, ...place)) as Violation[];
  const passing = trial.skipped > 0 ? 'waits' : 'passes';
  return concluded(run, trial, task, place, found.length > 0 ? 'fails' : passing);
}

export async function tryFully(run: Run, task: Task, place: Place): Promise<Finding> {
  const known = recalled(run, task, place) ?? 'waits';
  if (known !== 'waits') return known;
  const trial = trialOf(run);
  const found = await trial.complete(() => task.execute(trial, ...place));
  return concluded(run, trial, task, place, found.length > 0 ? 'fails' : 'passes');
}
