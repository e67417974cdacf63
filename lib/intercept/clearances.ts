import { sameList } from '../model/base/equality.js';
import { sharedState } from '../report/shared-state.js';

/** A call that a handler has checked, and that the method's own wrapper must let through. */
export interface Clearance {
  readonly receiver: unknown;
  readonly name: string;
  readonly args: readonly unknown[];
}

export const clearances = sharedState('clearances', (): Clearance[] => []);

export function revoke(clearance: Clearance | undefined): boolean {
  const index = clearance === undefined ? -1 : clearances.lastIndexOf(clearance);
  if (index !== -1) clearances.splice(index, 1);
  return index !== -1;
}

/** Uses up the clearance for this very call, if there is one. */
export function isCleared(receiver: unknown, name: string, args: readonly unknown[]): boolean {
  return revoke(
    clearances.findLast(
      (each) =>
        each.receiver === receiver && each.name === name && sameList(each.args, args, Object.is),
    ),
  );
}
