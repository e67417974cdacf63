import { argumentError, isClass, textOf, type Class } from '../report/values.js';
import type { Violation } from '../report/violation.js';

export type Found = Violation[] | Promise<Violation[]>;

export function classArgument(type: unknown): Class {
  if (isClass(type)) return type;
  throw argumentError(
    `A class is needed, not ${typeof type === 'function' ? 'an arrow function' : textOf(type)}.`,
  );
}

/** The result of a synchronous call, as a list that the caller may change. */
export function now(found: Found): Violation[] {
  return (found as Violation[]).length === 0 ? [] : (found as Violation[]);
}

/** The result of an asynchronous call, which rejects rather than throws. */
export async function later(find: () => Found): Promise<Violation[]> {
  return now(await find());
}
