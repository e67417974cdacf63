import { fail, type FilePosition } from '../../nodes.js';
import type { CaseMode } from './letter-case.js';

/** The text of a Java pattern that is being read, and the flags that hold at this place in it. */
export class PatternReader {
  /** Why the result may not be Java's. */
  readonly doubts = new Set<string>();
  #rest: string;

  constructor(
    private readonly where: FilePosition,
    pattern: string,
    public flags: string,
  ) {
    this.#rest = pattern.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (escape, quoted?: string) =>
      quoted === undefined
        ? escape
        : Array.from(quoted, (each) => `\\x{${each.codePointAt(0)?.toString(16)}}`).join(''),
    );
  }

  get caseMode(): CaseMode {
    if (!this.flags.includes('i')) return 'exact';
    return this.flags.includes('u') ? 'unicode' : 'ascii';
  }

  /** Each form must begin with `^`. */
  sees(form: RegExp): boolean {
    return form.test(this.#rest);
  }

  take(form: RegExp): RegExpExecArray | undefined {
    const match = form.exec(this.#rest) ?? undefined;
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  /** For what Java would refuse, but has a plain meaning in JavaScript. */
  tolerate(syntax: string): void {
    this.doubts.add(`Java would refuse ${syntax} here, so it has JavaScript's meaning`);
  }

  unsupported(syntax: string): never {
    const text = `JavaScript has nothing like Java's ${syntax} at this place in a pattern. Rewrite it`;
    return fail(this.where, text);
  }

  malformed(cause: string): never {
    return fail(this.where, `regexp or flags cannot be read: ${cause}`);
  }
}
