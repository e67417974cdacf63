import type { Finding } from '../../report/violation.js';
import { Refused } from '../run/binding-marks.js';
import type { Task } from '../run/task.js';

/** Reports a value of the wrong kind, once however many passes meet it. */
export function refusal(
  identity: object,
  repeats: boolean,
  findingFor: (value: unknown) => Finding,
): Task {
  const report: Task = {
    execute: (run, trail, value, bean) =>
      run.report(findingFor(value), trail, value instanceof Refused ? value.input : value, bean),
  };
  return {
    execute(run, trail, value, bean) {
      if (repeats) run.once(identity, report, trail, value, bean);
      else report.execute(run, trail, value, bean);
      run.mistyped();
    },
  };
}
