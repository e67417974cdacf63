import type { Class, Validator, Violation } from '../../lib/index.js';
import type { RuleSource } from '../../lib/spi.js';

/** A node of class-validator's tree of errors. */
export interface PipeError {
  target?: object;
  value?: unknown;
  property: string;
  children?: PipeError[] | undefined;
  constraints?: Record<string, string>;
  contexts?: Record<string, unknown>;
}

/** What `classValidator()` tells the Nest adapter, which loads neither of the two libraries itself. */
export interface PipeSource extends RuleSource {
  /** Those of Nest's `ValidationPipe`. */
  readonly pipeOptions: Readonly<Record<string, unknown>>;
  withOptions(options: object): PipeSource;
  /** False for a class that is only transformed. */
  hasRules(type: Class): boolean;
  /** A class, and those that reading it may come to. */
  classesWithin(type: Class): ReadonlySet<Class>;
  toPlain(instance: object): unknown;
  /** `nameOf` names an argument in the tree, or gives `undefined` where its properties are the top. */
  errorsOf(
    violations: readonly Violation[],
    nameOf: (index: number, name: string) => string | undefined,
  ): PipeError[];
}

export function pipeSourceOf({ ruleSource }: Validator): PipeSource | undefined {
  return ruleSource && 'pipeOptions' in ruleSource ? (ruleSource as PipeSource) : undefined;
}

const LANGUAGE_ERRORS: readonly unknown[] = ['TypeError', 'SyntaxError', 'RangeError', 'URIError'];

/** What code throws when a value is not what it took for granted, unlike an error thrown on purpose. */
export function isLanguageError(error: unknown): error is Error {
  return LANGUAGE_ERRORS.includes((error as Error | undefined)?.name);
}
