import type { Code, CodeTag } from '../../declare/constraint-types.js';
import type { ElementStep, Step } from '../../report/path-link.js';
import type { Class, Test } from '../../report/values.js';
import type { Drafts, Violation, ViolationDraft } from '../../report/violation.js';
import type { ConstraintModel } from '../../shape/constraints.js';
import type { SingleValidator } from '../check/evaluate.js';
import type { BuiltInSlot } from '../run/containers.js';
import type { Extraction } from '../run/extraction.js';
import type { Run, Task } from '../run/run.js';
import type { Predicate } from '../run/scan.js';
import type { RunOptions } from '../run/settings.js';

/** A whole validation. It gives a promise only if `async` is set and an async check is met. */
export type EntryPoint = (
  subject: unknown,
  bean: unknown,
  options: RunOptions | undefined,
  async: boolean,
) => Violation[] | Promise<Violation[]>;

/** All that a back end needs to make an entry point. */
export interface EntryPlan {
  /** Names it in generated code. */
  readonly subject: string;
  readonly plan: Plan;
  readonly begin: (...call: Parameters<EntryPoint>) => Run;
}

/** An entry point that keeps its plan, so that a caller's own code can test for the valid case. */
export type PlannedEntryPoint = EntryPoint & { readonly plan: Plan };

/** An expression that is true only where the test beside it is. */
export type Inline = (js: CodeTag, value: Code) => Code | undefined;

/** Set where an op calls the application. It names the callback, and is the same in every plan. */
type Identity = object | undefined;

/** Moves to a member of the current value, or a tuple's item. Without `read`, only the path moves. */
export interface HopOp {
  readonly op: 'hop';
  readonly step: Step;
  readonly read: string | number | ((holder: unknown) => unknown) | undefined;
  readonly identity?: Identity;
  readonly body: Plan;
}

export interface IfOp {
  readonly op: 'if';
  readonly test: 'defined' | ((value: unknown, bean: unknown) => boolean);
  readonly identity?: Identity;
  readonly body: Plan;
  readonly otherwise?: Plan;
}

/** Runs its body unless the value is of the wrong kind, which is then its only violation. */
export interface GuardOp {
  readonly op: 'guard';
  readonly test: Test;
  readonly inline: Inline | undefined;
  readonly testsNull: boolean;
  readonly refuse: Task;
  readonly body: Plan;
}

/** A constraint that needs no context. */
export interface CheckOp {
  readonly op: 'check';
  readonly constraint: ConstraintModel;
  readonly test: (value: unknown) => unknown;
  readonly inline: Inline | undefined;
  readonly testsNull: boolean;
  readonly draft: ViolationDraft;
}

/** Any other synchronous constraint. */
export interface EvaluateOp {
  readonly op: 'evaluate';
  readonly constraint: ConstraintModel;
  readonly testsNull: boolean;
  /** Set if `evaluate` comes to one call of one validator. */
  readonly validator: SingleValidator | undefined;
  readonly evaluate: (
    value: unknown,
    options: RunOptions | undefined,
    holder: unknown,
  ) => Drafts | undefined;
}

export interface EachOp {
  readonly op: 'each';
  /** If set, an array of ordinary length is walked without `extract`. */
  readonly arrayStep: ElementStep | undefined;
  /** If set, so may be the Sets, Maps and records that have this slot. */
  readonly builtInSlot: BuiltInSlot | undefined;
  readonly extract: (container: unknown) => Extraction;
  readonly testsNull: boolean;
  /** Whether the elements count as work on a tracked object. */
  readonly tracked: boolean;
  /** Where a container can be met many times: takes over for all but short arrays. */
  readonly large: Task | undefined;
  readonly body: Plan;
}

/** A cascade whose class is known, so that its rules can stand in place. */
export interface EnterOp {
  readonly op: 'enter';
  readonly type: Class;
  readonly step: Step;
  /** How many objects may lie above one that is entered, if it needs testing. */
  readonly maxDepth: number | undefined;
  readonly body: Plan;
  /** For null, a subclass, and whatever else the body does not expect. */
  readonly otherwise: Plan;
}

/** A cascade to classes that are known but stand apart. A predicate need not look them up. */
export interface DispatchOp {
  readonly op: 'dispatch';
  /** The property that holds a union's tag. Without one, there is one case. */
  readonly discriminator: string | undefined;
  readonly cases: readonly DispatchCase[];
  /** Serves every value, and is all that a report runs. */
  readonly otherwise: Plan;
}

export interface DispatchCase {
  readonly tag: string | undefined;
  readonly type: Class;
  readonly predicate: () => Predicate;
  /** The class's rules in all passes; `undefined` if they must wait until an object is met. */
  readonly plan: () => Plan | undefined;
}

/** Class-level or cross-parameter checks: they run after the members, and are listed before. */
export interface WholeOp {
  readonly op: 'whole';
  readonly members: Plan;
  readonly checks: Plan;
}

/** Holds back what the body throws until it is known whether the input is valid. */
export interface AttemptOp {
  readonly op: 'attempt';
  readonly body: Plan;
}

/** Hands a promise to `settle`. The body fails for every promise, so a predicate needs no test for one. */
export interface AwaitOp {
  readonly op: 'await';
  readonly test: Test;
  readonly settle: Task;
  readonly body: Plan;
}

/** What both back ends leave to shared code. A predicate gives up on it, unless it is told more. */
export interface TaskOp {
  readonly op: 'task';
  readonly task: Task;
  /** What the task comes to as long as nothing fails. */
  readonly whenValid?: Plan | undefined;
  /** For a task that lets null pass: the predicate of all other values. */
  readonly predicate?: Predicate | undefined;
}

export type Op =
  | HopOp
  | IfOp
  | GuardOp
  | CheckOp
  | EvaluateOp
  | EachOp
  | EnterOp
  | DispatchOp
  | WholeOp
  | AttemptOp
  | AwaitOp
  | TaskOp;

export type Plan = readonly Op[];

export type PlannedTask = Task & { readonly plan: Plan };

export function taskOp(execute: Task['execute'], whenValid?: Plan): TaskOp {
  return { op: 'task', task: { execute }, whenValid };
}

export function hop(step: HopOp['step'], read: HopOp['read'], body: Plan): Plan {
  return body.length === 0 ? body : [{ op: 'hop', step, read, body }];
}
