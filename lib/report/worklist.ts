/** Pieces of work may start others this deep. A chain of classes can be longer than the stack allows. */
const DEEPEST = 32;

/** Runs nested work at once, and what nests too deeply before the outermost returns. */
export class Worklist {
  #depth = 0;
  readonly #waiting: (() => void)[] = [];

  run(work: () => void): void {
    if (this.#depth === DEEPEST) return void this.#waiting.push(work);
    this.#depth++;
    try {
      work();
      if (this.#depth === 1) for (const next of this.#waiting) next();
    } finally {
      if (--this.#depth === 0) this.#waiting.length = 0;
    }
  }
}
