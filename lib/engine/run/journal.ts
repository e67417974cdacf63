/** An entry is the number of the callback, the value that it was asked about, and its outcome. */
const ENTRY_SIZE = 3;

const numbers = new WeakMap<object, number>();
let count = 0;

/** Stands for a callback in a journal, where a number is cheaper to store than an object. */
export function callbackNumber(source: object): number {
  if (!numbers.has(source)) numbers.set(source, count++);
  return numbers.get(source) as number;
}

class Thrown {
  constructor(readonly error: unknown) {}
}

/**
 * What the application's callbacks have answered during a scan. If the scan fails, the report walks
 * the same values in the same order and takes these answers, so that no callback runs twice.
 */
export class Journal {
  /** Kept at its greatest length, so that a scan seldom has to grow it. */
  readonly #entries: unknown[] = [undefined, undefined, undefined];
  #size = 0;

  /** Starts an entry. Its outcome is `undefined`, as that of a check that passes, unless one follows. */
  ask(callback: number, subject: unknown): void {
    const entries = this.#entries;
    const start = this.#size;
    if (start === entries.length) entries.push(undefined, undefined, undefined);
    entries[start] = callback;
    entries[start + 1] = subject;
    this.#size = start + ENTRY_SIZE;
  }

  answer<Outcome>(outcome: Outcome): Outcome {
    this.#entries[this.#size - 1] = outcome;
    return outcome;
  }

  threw(error: unknown): void {
    this.answer(new Thrown(error));
  }

  replay(): Replay | undefined {
    return this.#size === 0 ? undefined : new Replay(this.#entries.slice(0, this.#size));
  }

  clear(): void {
    const entries = this.#entries;
    for (let start = this.#size - ENTRY_SIZE; start >= 0; start -= ENTRY_SIZE)
      entries[start + 1] = entries[start + 2] = undefined;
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
  knows(callback: number, subject: unknown): boolean {
    const { entries } = this;
    if (entries[this.#next] === callback && Object.is(entries[this.#next + 1], subject))
      return true;
    this.#next = entries.length;
    return false;
  }

  take(): unknown {
    const outcome = this.entries[(this.#next += ENTRY_SIZE) - 1];
    if (outcome instanceof Thrown) throw outcome.error;
    return outcome;
  }
}
