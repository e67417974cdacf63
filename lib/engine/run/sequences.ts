import type { Task } from './run.js';

/** Runs lists of tasks side by side, each in order and up to its first task that fails. */
export function sequencesTask(sequences: readonly (readonly Task[])[]): Task {
  const [only, second] = sequences.flat();
  if (only !== undefined && second === undefined) return only;
  return {
    execute(run, link, value, bean) {
      for (const steps of sequences) run.sequence(steps, link, value, bean);
    },
  };
}
