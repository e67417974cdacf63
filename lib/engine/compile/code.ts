import type { Code, CodeTag } from '../../declare/constraint-types.js';
import { INLINE_BUDGET } from '../plan/frame.js';

/** Only this module can make one, so no text from elsewhere passes for source. */
class Fragment implements Code {
  constructor(readonly source: string) {}
}

let generationAllowed: boolean | undefined;
let programs = 0;

/** False under a Content-Security-Policy or `--disallow-code-generation-from-strings`. */
export function canGenerateCode(): boolean {
  try {
    return (generationAllowed ??= build([], 'return true;')() === true);
  } catch {
    return (generationAllowed = false);
  }
}

function build(names: readonly string[], source: string): (...values: unknown[]) => unknown {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the one place that runs source
  return new Function(...names, source) as (...values: unknown[]) => unknown;
}

function literalOf(value: unknown): string | undefined {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number' && Number.isFinite(value)) {
    return value < 0 ? `(${value})` : String(value);
  }
  return typeof value === 'boolean' || value === null || value === undefined
    ? String(value)
    : undefined;
}

/** The source of one function. All else that is put in becomes a literal or a reference. */
export class Program {
  readonly #references = new Map<unknown, string>();
  readonly #declarations: Code[] = [];
  #variables = 0;
  #room = INLINE_BUDGET;

  constructor(private readonly onCompile: ((source: string) => void) | undefined) {}

  readonly js: CodeTag = (parts, ...values) =>
    new Fragment(
      parts.reduce((source, part, index) => source + this.#write(values[index - 1]) + part),
    );

  /** An empty program, for a function on the same subject that is compiled later. */
  another(): Program {
    return new Program(this.onCompile);
  }

  /** Whether the code for so many properties may stand in place of a call. If so, it is counted. */
  reserve(properties: number): boolean {
    if (properties > this.#room) return false;
    this.#room -= properties;
    return true;
  }

  /** An expression for a function that is made when it is first needed. */
  lazy(make: () => unknown): Code {
    const made = this.variable('lazy');
    this.declare(this.js`var ${made};`);
    return this.js`(${made} ??= ${make}())`;
  }

  /** A new variable, named after `hint` as far as that is made of plain letters. */
  variable(hint: string): Code {
    return new Fragment(
      `${hint.replace(/[^a-z]/gi, '').slice(0, 20) || 'value'}_${this.#variables++}`,
    );
  }

  /** A new variable for each hint. */
  variables<Hints extends string[]>(...hints: Hints): { [Index in keyof Hints]: Code } {
    return hints.map((hint) => this.variable(hint)) as { [Index in keyof Hints]: Code };
  }

  /** Adds a function or variable that the others can use. */
  declare(declaration: Code): void {
    this.#declarations.push(declaration);
  }

  isCode(value: unknown): value is Code {
    return value instanceof Fragment;
  }

  lines(statements: readonly Code[]): Code {
    return new Fragment(statements.map((statement) => this.#write(statement)).join('\n'));
  }

  list(items: readonly Code[]): Code {
    return new Fragment(items.map((item) => this.#write(item)).join(', '));
  }

  all(tests: readonly Code[]): Code {
    return new Fragment(tests.map((test) => `(${this.#write(test)})`).join(' && ') || 'true');
  }

  /** `test` without a leading `typeof` that `passed`, a plain conjunction, has made already. */
  after(passed: Code, test: Code): Code {
    const [known] = /^typeof \w+ === '\w+'/.exec(this.#write(passed)) ?? [];
    const source = this.#write(test);
    return known && source.startsWith(`${known} && `)
      ? new Fragment(source.slice(known.length + 4))
      : test;
  }

  /** Evaluates an expression, usually a function. */
  run<Result>(expression: Code): Result {
    const source = this.js`'use strict';
      ${this.lines(this.#declarations)}
      return (${expression});`.source;
    this.onCompile?.(indent(source));
    // V8 shares what it learns between functions of equal source, so each gets its own name.
    const name = `\n//# sourceURL=validate-on-call-compiled-${programs++}.js`;
    return build(
      [...this.#references.values()],
      source + name,
    )(...this.#references.keys()) as Result;
  }

  #write(value: unknown): string {
    if (value instanceof Fragment) return value.source;
    if (Object.is(value, -0)) return '(-0)';
    const literal = literalOf(value);
    if (literal !== undefined) return literal;
    const name = this.#references.get(value) ?? `ref${this.#references.size}`;
    this.#references.set(value, name);
    return name;
  }
}

function indent(source: string): string {
  let level = 0;
  const lines = source.split('\n').map((line) => line.trim());
  return lines
    .filter((line) => line !== '')
    .map((line) => {
      if (line.startsWith('}')) level--;
      const indented = '  '.repeat(Math.max(level, 0)) + line;
      if (line.endsWith('{')) level++;
      return indented;
    })
    .join('\n');
}
