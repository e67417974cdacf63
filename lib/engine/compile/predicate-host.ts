import type { Code } from '../../declare/constraint-types.js';
import type { Class } from '../../report/values.js';
import type { EachOp, Plan } from '../plan/ops.js';
import type { Predicate } from '../run/scan.js';

/** Where an op stands. */
export interface Subject {
  readonly value: Code;
  readonly bean: Code;
  /** The objects that this function has entered, outermost first. */
  readonly entered: readonly { readonly value: Code; readonly type: Class }[];
  /** Whether one call of the entry point can come here many times. */
  readonly repeats: boolean;
  /** Whether the scan is over once this op has passed. */
  readonly isLast?: boolean;
}

/** What the function around the statements provides. */
export interface Host {
  /** The statement that leaves without accepting the value. */
  readonly fail: Code;
  /** The number of objects above those that the function enters; `undefined` if there are none. */
  readonly depth?: Code | undefined;
  /** Variables that hold the items of an argument list. */
  readonly parameters?: readonly Code[] | undefined;
  /** Without this, the statements call no callback and no other predicate: they fail instead. */
  readonly scanning?: Scanning;
}

export interface Scanning {
  /** A statement that sets `scan`, where the usual values do without one. */
  readonly openScan: Code;
  readonly maxDepth: number;
  readonly ofPlan: (plan: Plan) => Predicate;
  /** The predicates of a container's rules: for any container, and for one that is no array. */
  readonly ofContainer: (op: EachOp) => Predicate;
  readonly ofCollection: (op: EachOp) => Predicate;
}

/** In a valid value every guard passes and every step is taken, so such nesting falls away. */
export function flatten(plan: Plan): Plan {
  return plan.flatMap((op): Plan => {
    if (op.op === 'guard') return [op, ...flatten(op.body)];
    if (op.op === 'whole') return flatten([...op.members, ...op.checks]);
    if (op.op === 'await' || (op.op === 'hop' && op.read === undefined)) return flatten(op.body);
    return op.op === 'task' && op.whenValid ? flatten(op.whenValid) : [op];
  });
}

export function hasEntered({ entered }: Subject, type: Class): boolean {
  return entered.some((each) => each.type === type);
}
