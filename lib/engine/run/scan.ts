import { ORDINARY_LENGTH } from './extraction.js';
import { Journal, type Replay } from './journal.js';
import type { RunOptions } from './settings.js';

/**
 * True only if a report on the value would be empty. False settles nothing: the value may also be
 * one that only a run can follow. `depth` counts the objects above the value.
 */
export type Predicate = (value: unknown, depth: number, scan: Scan, bean?: unknown) => boolean;

/** How many objects and elements a scan checks between two samples. */
const SAMPLE_INTERVAL = 1024;

/**
 * The state of the predicates in one call. An entry point keeps one and reuses it, so that valid
 * input allocates nothing.
 *
 * Predicates take a value for a tree, as parsed JSON is, and remember no object. On a cycle they
 * would not end, and on a densely shared graph they could take exponential time. So they give up at
 * the depth limit, and every so often they show the scan the object at hand. In a tree, no object
 * is shown twice. In a graph that is walked many times over, one soon is: the scan then fails, and
 * a run takes over, which tracks every object. Giving up is always safe, and only costs time.
 *
 * A callback must not be asked twice about an object on a cycle. So once a predicate with callbacks
 * has been met, this entry point also keeps the objects above the value, and gives up as soon as a
 * cycle closes.
 */
export class Scan {
  /** The work that is left before the next sample. */
  fuel = SAMPLE_INTERVAL;
  options: RunOptions | undefined;
  readonly journal = new Journal();
  /** By depth. What lies past the depth of the current value is stale. */
  readonly #ancestors: unknown[] = [undefined];
  readonly #samples: unknown[] = [];
  #sampled = 0;
  #isOpen = false;

  constructor(public tracksAncestors: boolean) {}

  /** A callback may validate in its turn, and then gets a scan of its own. */
  open(options: RunOptions | undefined): Scan {
    const scan = this.#isOpen ? new Scan(this.tracksAncestors) : this;
    scan.#isOpen = true;
    scan.options = options;
    return scan;
  }

  /** Takes a sample when the fuel has run out. False if it has been taken before. */
  refuel(sample: unknown): boolean {
    const samples = this.#samples;
    for (let index = 0; index < this.#sampled; index++) if (samples[index] === sample) return false;
    samples[this.#sampled++] = sample;
    // The longer interval pays for the longer search, and keeps out of step with any period.
    this.fuel = SAMPLE_INTERVAL + this.#sampled;
    return true;
  }

  /** Pays for a walk through a container. A very long array may be sparse, and is left to a run. */
  affords(container: unknown, size: number): boolean {
    return size <= ORDINARY_LENGTH && ((this.fuel -= size) >= 0 || this.refuel(container));
  }

  /** Notes the object at a depth. False if it is one of those above it. */
  descends(value: unknown, depth: number): boolean {
    const ancestors = this.#ancestors;
    for (let index = 0; index < depth; index++) if (ancestors[index] === value) return false;
    ancestors[depth] = value;
    return true;
  }

  /** Ends a scan that has failed, and gives what the report needs of it. */
  abandon(): Replay | undefined {
    const replay = this.journal.replay();
    this.close();
    return replay;
  }

  /** Lets go of the validated objects. */
  close(): void {
    while (this.#sampled > 0) this.#samples[--this.#sampled] = undefined;
    if (this.tracksAncestors) {
      const ancestors = this.#ancestors;
      for (let index = 0; index < ancestors.length && ancestors[index] !== undefined; index++)
        ancestors[index] = undefined;
      this.journal.clear();
    }
    this.fuel = SAMPLE_INTERVAL;
    this.options = undefined;
    this.#isOpen = false;
  }
}
