import type { ViolationDraft } from '../../report/violation.js';
import { Refused } from '../run/binding-marks.js';
import type { Task } from '../run/run.js';

/** Reports a value of the wrong kind, once however many passes meet it. */
export function refusal(
  identity: object,
  repeats: boolean,
  draftFor: (value: unknown) => ViolationDraft,
): Task {
  const report: Task = {
    execute: (run, link, value, bean) =>
      run.report(draftFor(value), link, value instanceof Refused ? value.input : value, bean),
  };
  return {
    execute(run, link, value, bean) {
      if (repeats) run.once(identity, report, link, value, bean);
      else report.execute(run, link, value, bean);
      run.mistyped();
    },
  };
}
