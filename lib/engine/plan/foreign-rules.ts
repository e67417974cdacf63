import type { SourceCheck, SourceOutcome } from '../../shape/rule-source.js';
import type { ClassModel } from '../../shape/types.js';
import type { GroupPass } from '../run/passes.js';
import type { Task } from '../run/run.js';
import type { Predicate } from '../run/scan.js';
import { reportOutcome } from '../traverse/foreign-findings.js';
import type { Frame } from './frame.js';
import type { Plan, TaskOp } from './ops.js';

/** The rules that the validator's rule source has for a class, or for one of its properties. */
export function planForeignRules(
  { environment }: Frame,
  model: ClassModel,
  pass: GroupPass,
  property?: string,
): Plan {
  const check = environment.foreignCheck(model.type, pass, property);
  if (check === undefined) return [];
  const task: Task = {
    execute(run, link, value) {
      const outcome = run.replay?.knows(check, value)
        ? (run.replay.take() as SourceOutcome | undefined)
        : check(value as object, Math.max((link?.depth ?? 0) - 1, 0));
      if (outcome) reportOutcome({ environment, run, pass }, model.type, outcome, link, value);
    },
  };
  const op: TaskOp = { op: 'task', task, predicate: predicateOf(check) };
  return [model.hasForeignRules() ? op : { op: 'if', test: model.hasForeignRules, body: [op] }];
}

/** The whole check is one callback to the journal, so that a report runs no validator again. */
function predicateOf(check: SourceCheck): Predicate {
  return (value, depth, scan) => {
    if (!scan.tracksAncestors) {
      scan.tracksAncestors = true;
      return false;
    }
    try {
      return scan.journal.note(check, value, check(value as object, depth - 1)) === undefined;
    } catch (error) {
      scan.journal.threw(check, value, error);
      return false;
    }
  };
}
