import { ValidationLimitError } from '../../report/errors.js';
import type { Link } from '../../report/path-link.js';

/** A valid object is remembered if checking it took this much work; less is cheaper to repeat. */
export const MEMORABLE_WORK = 64;

/** How many objects may lie past the depth limit before any of them proves to be shared. */
const UNSHARED_POSTPONEMENTS = 1000;

export function depthError(limit: number): ValidationLimitError {
  const text = `The value nests more than ${limit} levels deep. Raise limits.depth if that is intended.`;
  return new ValidationLimitError('DEPTH_LIMIT', text);
}

/**
 * What a run knows about shared objects. It keeps the time for a valid graph linear, although
 * an invalid object is reported on every path that leads to it.
 *
 * An object may be skipped only if checking it again would find nothing. That is plain for one that
 * passed by itself. But a walk that comes back to an object above it stops there, and so assumes
 * that this object will pass. Whatever passes meanwhile is remembered as resting on an assumption.
 * If the object above then fails, all of that is retracted, since from another path it would lead
 * to the fault. An object that is postponed at the depth limit is an assumption too.
 */
export class Graph<Task> {
  /** Counts the times that an object was taken for valid because its check is not over. */
  assumptions = 0;
  isShared = false;
  /** For each task, the values that passed it, and whether that rests on an assumption. */
  readonly #passed = new Map<Task, Map<unknown, boolean>>();
  readonly #assumed: (readonly [Map<unknown, boolean>, unknown])[] = [];
  /** The objects that are checked in place, and that a cycle has taken for valid. */
  readonly #inPlace = new Set<unknown>();
  readonly #postponed = new Map<Task, Set<unknown>>();
  /** The postponed objects, for the run to check at its end. */
  readonly queue: (readonly [Task, unknown])[] = [];

  get mark(): number {
    return this.#assumed.length;
  }

  hasPassed(task: Task, value: unknown, link: Link, hasFailures: boolean): boolean {
    if (this.#inPlace.size > 0) this.#review(link, hasFailures);
    const assumed = this.#passed.get(task)?.get(value);
    if (assumed === undefined) return false;
    this.isShared = true;
    if (assumed) this.assumptions++;
    return true;
  }

  closeCycle(inPlace: unknown): void {
    this.isShared = true;
    this.assumptions++;
    if (inPlace !== undefined) this.#inPlace.add(inPlace);
  }

  /** An object that is checked in place does not say if it fails, so any that is over may have. */
  #review(link: Link, hasFailures: boolean): void {
    for (const value of this.#inPlace) {
      let above = link?.bean;
      while (above !== undefined && above.value !== value) above = above.parent?.bean;
      if (above !== undefined) continue;
      this.#inPlace.delete(value);
      if (hasFailures) this.retract(0);
    }
  }

  remember(task: Task, value: unknown, assumed: boolean): void {
    const values = this.#passed.get(task) ?? new Map<unknown, boolean>();
    this.#passed.set(task, values.set(value, assumed));
    if (assumed) this.#assumed.push([values, value]);
  }

  /** An object has failed, so what passed on the assumption that it would not is open again. */
  retract(mark: number): void {
    for (const [values, value] of this.#assumed.splice(mark)) values.delete(value);
  }

  /**
   * A walk through densely linked objects gets deep although each is near the root. So an object
   * at the depth limit waits, and is an error only if nothing in the graph proves to be shared.
   */
  postpone(task: Task, link: Link, value: unknown, limit: number): void {
    const values = this.#postponed.get(task) ?? new Set();
    if (values.has(value)) this.isShared = true;
    else {
      // A getter can make new objects without end.
      if (passesGetter(link) || (!this.isShared && this.queue.length >= UNSHARED_POSTPONEMENTS))
        throw depthError(limit);
      this.#postponed.set(task, values.add(value));
      this.queue.push([task, value]);
    }
    this.assumptions++;
  }
}

function passesGetter(link: Link): boolean {
  for (let hop = link; hop !== undefined; hop = hop.parent) {
    if (hop.step.kind === 'property' && hop.step.computed) return true;
  }
  return false;
}
