/** An entry has a callback, the value it was asked about, its outcome, and the passes before it. */
const ENTRY_SIZE = 4;

class Thrown {
  constructor(readonly error: unknown) {}
}

/**
 * What the application's callbacks have answered during a scan. If the scan fails, the report walks
 * the same values in the same order and takes these answers, so that no callback runs twice.
 *
 * The two walks can fall out of step if a callback changes the value under validation, and an
 * answer in the wrong place could then hide a fault. Only a callback that is given an object can do
 * that. So each of those has an entry, at which the replay either is in step or ends, before it has
 * come to anything that the scan did not check. Primitives that pass are merely counted.
 */
export class Journal {
  /** Kept at its greatest length, so that a scan seldom has to grow it. */
  readonly #entries: unknown[] = [undefined, undefined, undefined, undefined];
  #size = 0;
  #passes = 0;

  passed(callback: object, subject: unknown): void {
    if (typeof subject === 'object') this.note(callback, subject, undefined);
    else this.#passes++;
  }

  note<Outcome>(callback: object, subject: unknown, outcome: Outcome): Outcome {
    const entries = this.#entries;
    const start = this.#size;
    if (start === entries.length) entries.push(undefined, undefined, undefined, undefined);
    entries[start] = callback;
    entries[start + 1] = subject;
    entries[start + 2] = outcome;
    entries[start + 3] = this.#passes;
    this.#size = start + ENTRY_SIZE;
    return outcome;
  }

  threw(callback: object, subject: unknown, error: unknown): void {
    this.note(callback, subject, new Thrown(error));
  }

  replay(): Replay | undefined {
    if (this.#size === 0 && this.#passes === 0) return undefined;
    return new Replay(this.#entries.slice(0, this.#size), this.#passes);
  }

  clear(): void {
    const entries = this.#entries;
    for (let start = this.#size - ENTRY_SIZE; start >= 0; start -= ENTRY_SIZE)
      entries[start + 1] = entries[start + 2] = undefined;
    this.#size = this.#passes = 0;
  }
}

export class Replay {
  #next = 0;
  #passes = 0;
  #outcome: unknown;

  constructor(
    private readonly entries: readonly unknown[],
    private readonly allPasses: number,
  ) {}

  get isOver(): boolean {
    return this.#next >= this.entries.length && this.#passes >= this.allPasses;
  }

  /** Whether the next answer is to this question. If so, `take` gives it; if not, the replay ends. */
  knows(callback: object, subject: unknown): boolean {
    const { entries } = this;
    const start = this.#next;
    const passesBefore = start < entries.length ? (entries[start + 3] as number) : this.allPasses;
    if (this.#passes < passesBefore) {
      if (typeof subject === 'object') return this.#end();
      this.#passes++;
      this.#outcome = undefined;
      return true;
    }
    if (entries[start] !== callback || !Object.is(entries[start + 1], subject)) return this.#end();
    this.#outcome = entries[start + 2];
    this.#next += ENTRY_SIZE;
    return true;
  }

  /** `undefined` for a check that has passed. */
  take(): unknown {
    if (this.#outcome instanceof Thrown) throw this.#outcome.error;
    return this.#outcome;
  }

  #end(): false {
    this.#next = this.entries.length;
    this.#passes = this.allPasses;
    return false;
  }
}
