import type { Code } from '../../declare/constraint-types.js';
import { decidedKind } from '../../declare/decisive.js';
import type { Test } from '../../report/values.js';
import { isNotNull } from '../../shape/presence.js';
import type { CheckOp, GuardOp, Op } from '../plan/ops.js';
import type { Program } from './code.js';

/** A guard or constraint that can be tested without a call into the application. */
export interface Term {
  readonly op: GuardOp | CheckOp;
  readonly inline: Code | undefined;
}

function isPure(op: GuardOp | CheckOp): boolean {
  return op.op === 'guard' || op.constraint.definition.pure === true;
}

export function termOf(program: Program, op: Op, value: Code): Term | undefined {
  if (op.op !== 'guard' && op.op !== 'check') return undefined;
  const inline = op.inline?.(program.js, value);
  if (program.isCode(inline)) return { op, inline };
  return isPure(op) ? { op, inline: undefined } : undefined;
}

/**
 * One expression for all terms on a value, which V8 optimises far better than a branch for each.
 * It is true only if they all pass, and for the usual values that do.
 */
export function usualTest(program: Program, terms: readonly Term[], value: Code): Code {
  const { js } = program;
  const [first] = terms;
  const guard = first?.op.op === 'guard' ? first.inline : undefined;
  const checks = terms.slice(guard ? 1 : 0);
  // Code that is small enough is inlined into its caller, so nothing is tested twice. No guard's
  // inline form is true for null, and no check that is decisive for numbers is true for NaN.
  const needed = checks.filter(
    ({ op }) => !(guard && op.op === 'check' && isNotNull(op.constraint)),
  );
  const isNumeric =
    decidedKind(guard) === 'number' &&
    needed.some(({ inline }) => decidedKind(inline) === 'number');
  const tests = needed.map(({ op, inline }) => {
    const test = inline ?? js`${isPresentCode(program, value)} && ${op.test}(${value}) === true`;
    return guard ? program.after(guard, test) : test;
  });
  const all = program.all(
    guard ? [isNumeric ? js`typeof ${value} === 'number'` : guard, ...tests] : tests,
  );
  return terms.some(({ op }) => op.testsNull)
    ? all
    : js`${all} || ${value} === undefined || ${value} === null`;
}

/** Whether a value that fails the usual test is sure to be invalid. */
export function isDecisive(terms: readonly Term[]): boolean {
  const guarded = terms.map(({ op, inline }) => op.op === 'guard' && decidedKind(inline));
  return terms.every(({ inline }) => {
    const kind = decidedKind(inline);
    return kind === 'any' || (kind !== undefined && guarded.includes(kind));
  });
}

/** Decides for the values that inline forms leave open, such as a bigint under `Min`. */
export function fullTest(terms: readonly Term[]): Test {
  const ops = terms.map(({ op }) => op);
  return (value) => {
    const isNull = value === null || value === undefined;
    for (const op of ops) {
      if (isNull && !op.testsNull) continue;
      if (!isPure(op) || op.test(value) !== true) return false;
    }
    return true;
  };
}

export function isPresentCode({ js }: Program, value: Code): Code {
  return js`${value} !== undefined && ${value} !== null`;
}
