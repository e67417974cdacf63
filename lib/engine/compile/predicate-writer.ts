import type { Code, CodeTag } from '../../declare/constraint-types.js';
import type { HopOp, IfOp, Op, Plan, TaskOp } from '../plan/ops.js';
import type { Predicate } from '../run/scan.js';
import { CallbackWriter } from './callbacks.js';
import type { Program } from './code.js';
import { dispatchCode, enterCode } from './predicate-cascades.js';
import { eachCode } from './predicate-containers.js';
import { flatten, type Host, type Subject } from './predicate-host.js';
import { fullTest, isDecisive, isPresent, termOf, usualTest, type Term } from './value-test.js';

/**
 * Follows a call that mostly invalid values reach. V8 leaves out code that has never run, so until
 * a valid value has come this way, the call leads only out of the function. Otherwise a loop around
 * it would have to check again, at each turn, all that the call might have changed.
 */
function seldom(): true {
  return true;
}

/**
 * Writes statements that run through if a value is valid, and fail at the first doubt. They meet
 * values and callbacks in the order in which a report does, which its replay depends on.
 */
export class PredicateWriter {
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

  plan(plan: Plan, subject: Subject): Code {
    const statements: Code[] = [];
    let terms: Term[] = [];
    const ops = flatten(plan);
    for (const [index, op] of ops.entries()) {
      const isLast = subject.isLast === true && index === ops.length - 1;
      const term = termOf(this.program, op, subject.value);
      if (term !== undefined) terms.push(term);
      else {
        if (op.op === 'each') statements.push(eachCode(this, op, terms, subject));
        else statements.push(this.terms(terms, subject.value), this.op(op, { ...subject, isLast }));
        terms = [];
      }
    }
    return this.program.lines([...statements, this.terms(terms, subject.value)]);
  }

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

  private op(op: Op, subject: Subject): Code {
    const { js } = this;
    const { fail } = this.host;
    switch (op.op) {
      case 'hop':
        return this.hop(op, subject);
      case 'if':
        return this.branch(op, subject);
      case 'check':
      case 'evaluate':
        return this.callbackWriter()?.constraint(op, subject) ?? this.giveUp();
      case 'enter':
        return enterCode(this, op, subject);
      case 'dispatch':
        return dispatchCode(this, op, subject);
      case 'attempt':
        if (!this.host.scanning) return this.giveUp();
        return js`try {
          ${this.plan(op.body, subject)}
        } catch {
          ${fail}
        }`;
      case 'task':
        return this.task(op, subject);
      default:
        return this.giveUp();
    }
  }

  private callbackWriter(): CallbackWriter | undefined {
    const { scanning, fail } = this.host;
    this.callbacks++;
    this.needsScan = true;
    return scanning && new CallbackWriter(this.program, fail);
  }

  private declare(result: Code, call: Code, source: object | undefined, subject: Code): Code {
    if (source === undefined) return this.js`const ${result} = ${call};`;
    return this.callbackWriter()?.read(result, { source, subject, call }) ?? this.giveUp();
  }

  private hop({ step, read, source, body }: HopOp, subject: Subject): Code {
    const { js } = this;
    const { value: holder } = subject;
    if (typeof read === 'function' && !this.host.scanning) return this.giveUp();
    const parameter =
      step.kind === 'parameter' && typeof read === 'number'
        ? this.host.parameters?.[read]
        : undefined;
    if (parameter !== undefined) return this.plan(body, { ...subject, value: parameter });
    const value = this.program.variable('name' in step ? (step.name ?? '') : '');
    const member = typeof read === 'function' ? js`${read}(${holder})` : js`${holder}[${read}]`;
    return js`${this.declare(value, member, source, holder)}
      ${this.plan(body, { ...subject, value })}`;
  }

  private branch({ test, source, body, otherwise = [] }: IfOp, subject: Subject): Code {
    const { js } = this;
    const { value, bean } = subject;
    const holds = test === 'defined' ? js`${value} !== undefined` : js`${test}(${value}, ${bean})`;
    const applies = this.program.variable('applies');
    const taken = js`${this.declare(applies, holds, source, bean)}
    if (${applies}) {
      ${this.plan(body, subject)}
    }`;
    if (otherwise.length === 0) return taken;
    return js`${taken} else {
      ${this.plan(otherwise, subject)}
    }`;
  }

  private task({ predicate }: TaskOp, subject: Subject): Code {
    if (predicate === undefined || !this.host.scanning) return this.giveUp();
    return this.js`if (${isPresent(this.program, subject.value)}) {
      ${this.call(() => predicate, subject)}
    }`;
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
    return js`if (${isPresent(program, subject.value)}) {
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
