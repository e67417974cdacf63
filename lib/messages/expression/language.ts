import type { Test } from '../../report/values.js';

/** Gives the value of a name, and throws for one that it does not know. */
export type Scope = (name: string) => unknown;

export type Evaluate = (scope: Scope) => unknown;

export interface InfixOperator {
  /** A higher one binds more tightly. */
  readonly precedence: number;
  /** It gets its operands unevaluated, since it may need only one. */
  readonly combine: (left: Evaluate, right: Evaluate) => Evaluate;
}

/** What the operators of an expression mean. The syntax around them is JavaScript's. */
export interface ExpressionLanguage {
  readonly prefix: ReadonlyMap<string, (operand: unknown) => unknown>;
  readonly infix: ReadonlyMap<string, InfixOperator>;
  /** Whether a value counts as true before `?`. */
  readonly isTrue: Test;
  readonly read: (holder: unknown, key: unknown) => unknown;
  /** A result as it reads in a message. */
  readonly display: (value: unknown) => string;
}

export const PRECEDENCE = {
  or: 1,
  and: 2,
  equality: 3,
  order: 4,
  concatenation: 5,
  sum: 6,
  product: 7,
};

/** An operator that needs both operands. */
export function eager(
  precedence: number,
  operate: (left: unknown, right: unknown) => unknown,
): InfixOperator {
  return { precedence, combine: (left, right) => (scope) => operate(left(scope), right(scope)) };
}

/** On a bundle: the language of its expressions, if that is not JavaScript. */
export const SYNTAX = Symbol.for('validate-on-call.syntax');
