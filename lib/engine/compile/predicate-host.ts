import type { Code, CodeTag } from '../../declare/constraint-types.js';
import type { Class } from '../../report/values.js';
import type { EachOp, Plan } from '../plan/ops.js';
import type { Predicate } from '../run/scan.js';
import type { Program } from './code.js';
import { fullTest, isDecisive, isPresentCode, usualTest, type Term } from './value-test.js';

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

/**
 * Follows a call that mostly invalid values reach. V8 leaves out code that has never run, so until
 * a valid value has come this way, the call leads only out of the function. Otherwise a loop around
 * it would have to check again, at each turn, all that the call might have changed.
 */
function seldom(): true {
  return true;
}

/** The statements that all parts of a predicate are made of. */
export abstract class Writer {
  /** Whether the statements accept valid values of the usual kind. */
  isComplete = true;
  callbacks = 0;
  needsScan = false;
  /** Counts the loops and the cascades that have been written. */
  descents = 0;
  readonly js: CodeTag;

  constructor(
    readonly program: Program,
    readonly host: Host,
  ) {
    this.js = program.js;
  }

  abstract plan(plan: Plan, subject: Subject): Code;

  require(condition: Code): Code {
    return this.js`if (!(${condition})) ${this.host.fail}`;
  }

  giveUp(): Code {
    this.isComplete = false;
    return this.host.fail;
  }

  terms(terms: readonly Term[], value: Code): Code {
    if (terms.length === 0) return this.js``;
    const usual = usualTest(this.program, terms, value);
    if (!this.host.scanning || isDecisive(terms)) return this.require(usual);
    return this.require(this.js`${usual} || ${fullTest(terms)}(${value}) && ${seldom}()`);
  }

  /** Leaves a rare kind of value to a function of its own, so that this one stays small. */
  unusual(plan: Plan, subject: Subject): Code {
    const { js, program, needsScan } = this;
    const { scanning, fail } = this.host;
    const statements = scanning
      ? js`${scanning.openScan}
        ${this.call(() => scanning.ofPlan(plan), subject)}
        ${seldom}();`
      : fail;
    this.needsScan = needsScan;
    if (flatten(plan).some((op) => 'testsNull' in op && op.testsNull)) return statements;
    return js`if (${isPresentCode(program, subject.value)}) {
      ${statements}
    }`;
  }

  /** The predicate is compiled when it is first called, which also ends a recursion of classes. */
  call(compile: () => Predicate, subject: Subject): Code {
    const { js, program } = this;
    const args = js`${subject.value}, ${this.depthOf(subject)}, scan, ${subject.bean}`;
    this.needsScan = true;
    return js`${this.trackAncestors(subject)}
      ${this.require(js`${program.lazy(compile)}(${args})`)}`;
  }

  /** Comes before all that may reach a callback: notes the entered objects, and fails on a cycle. */
  trackAncestors({ entered }: Subject): Code {
    const { js } = this;
    const { depth = js`0`, fail } = this.host;
    if (entered.length === 0) return js``;
    const notes = entered.map(
      ({ value }, index) => js`scan.descends(${value}, ${depth} + ${index})`,
    );
    return js`if (scan.tracksAncestors && !(${this.program.all(notes)})) ${fail}`;
  }

  depthOf({ entered }: Subject): Code {
    const { depth } = this.host;
    return depth ? this.js`${depth} + ${entered.length}` : this.js`${entered.length}`;
  }
}
