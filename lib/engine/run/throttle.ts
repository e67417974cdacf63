/** Runs at most `width` jobs at a time, in the order of their arrival. */
export class Throttle {
  #free: number;
  readonly #waiting: (() => void)[] = [];

  constructor(width: number) {
    this.#free = width;
  }

  async run<Result>(job: () => Promise<Result>): Promise<Result> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await job();
    } finally {
      const wake = this.#waiting.shift();
      if (wake === undefined) this.#free++;
      else wake();
    }
  }
}
