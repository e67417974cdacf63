import { ConstraintDeclarationError, ValidationError, type ErrorCode } from './errors.js';
import type { Strictness } from './strictness.js';

export function declarationError(
  code: ErrorCode,
  label: string,
  text: string,
  cause?: unknown,
): ConstraintDeclarationError {
  const message = `${label}: ${text}${text.endsWith('.') ? '' : '.'}`;
  return new ConstraintDeclarationError(code, message, cause === undefined ? undefined : { cause });
}

/** Throws a lone fault as it is, and several as one error that lists them. */
export function throwFaults(faults: readonly ValidationError[]): void {
  const distinct = [...new Map(faults.map((fault) => [fault.message, fault])).values()];
  const [first, second] = distinct;
  if (first === undefined) return;
  if (second === undefined) throw first;
  const list = distinct.map(({ message }) => `\n- ${message}`).join('');
  const alike = distinct.every((fault) => fault.name === first.name);
  const Kind = alike ? (first.constructor as typeof ValidationError) : ConstraintDeclarationError;
  throw new Kind(
    distinct.every(({ code }) => code === first.code) ? first.code : 'INVALID_DECLARATION',
    `${distinct.length} declarations are faulty:${list}`,
    { cause: new AggregateError(distinct) },
  );
}

/** Runs `work`, and throws one error for its own fault and all that strictness finds. */
export function withAllFaults<Result>(strictness: Strictness, work: () => Result): Result {
  const faults: ValidationError[] = [];
  let result: Result | undefined;
  try {
    result = strictness.collect(faults, work);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    faults.push(error);
  }
  throwFaults(faults);
  return result as Result;
}
