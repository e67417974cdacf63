/** The outcome of a callback that has not returned. */
const PENDING = Symbol('pending');

/** An entry is the callback's source, the value that it was asked about, and its outcome. */
const ENTRY_SIZE = 3;

class Thrown {
  constructor(readonly error: unknown) {}
}

/**
 * What the application's callbacks have answered during a scan. If the scan fails, the report walks
 * the same values in the same order and takes these answers, so that no callback runs twice.
 */
export class Journal {
  /** Kept at its greatest length, so that a scan seldom has to grow it. */
  readonly #entries: unknown[] = [];
  #size = 0;

  /** Comes before the call, since that may throw. */
  ask(source: object, subject: unknown): void {
    const entries = this.#entries;
    entries[this.#size] = source;
    entries[this.#size + 1] = subject;
    entries[this.#size + 2] = PENDING;
    this.#size += ENTRY_SIZE;
  }

  answer<Outcome>(outcome: Outcome): Outcome {
    this.#entries[this.#size - 1] = outcome;
    return outcome;
  }

  /** An error that no callback has thrown is not kept: the report will meet it by itself. */
  threw(error: unknown): void {
    if (this.#entries[this.#size - 1] === PENDING) this.answer(new Thrown(error));
  }

  replay(): Replay | undefined {
    return this.#size === 0 ? undefined : new Replay(this.#entries.slice(0, this.#size));
  }

  clear(): void {
    const entries = this.#entries;
    for (let index = 0; index < this.#size; index += ENTRY_SIZE)
      entries[index + 1] = entries[index + 2] = undefined;
    this.#size = 0;
  }
}

export class Replay {
  #next = 0;

  constructor(private readonly entries: readonly unknown[]) {}

  get isOver(): boolean {
    return this.#next >= this.entries.length;
  }

  /**
   * Whether the next answer is to this question. It is not if a callback has changed the value
   * under validation. The replay then ends, since an answer in the wrong place could hide a fault.
   */
  knows(source: object, subject: unknown): boolean {
    const { entries } = this;
    if (entries[this.#next] === source && Object.is(entries[this.#next + 1], subject)) return true;
    this.#next = entries.length;
    return false;
  }

  take(): unknown {
    const outcome = this.entries[(this.#next += ENTRY_SIZE) - 1];
    if (outcome instanceof Thrown) throw outcome.error;
    return outcome;
  }
}
