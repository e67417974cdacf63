import { sharedState } from '../report/shared-state.js';
import { sameList } from '../shape/equality.js';

/** A call that a handler has checked, and that the method's own wrapper must let through. */
export interface ValidatedCall {
  readonly receiver: unknown;
  readonly name: string;
  readonly args: readonly unknown[];
}

export const validatedCalls = sharedState('validatedCalls', (): ValidatedCall[] => []);

export function revoke(validated: ValidatedCall | undefined): boolean {
  const index = validated === undefined ? -1 : validatedCalls.lastIndexOf(validated);
  if (index !== -1) validatedCalls.splice(index, 1);
  return index !== -1;
}

/** Uses up the note that this very call has been validated, if there is one. */
export function isValidated(receiver: unknown, name: string, args: readonly unknown[]): boolean {
  return revoke(
    validatedCalls.findLast(
      (each) =>
        each.receiver === receiver && each.name === name && sameList(each.args, args, Object.is),
    ),
  );
}
