import type { Code } from '../../declare/constraint-types.js';
import type { HopOp, IfOp, Op, Plan, TaskOp } from '../plan/ops.js';
import { CallbackWriter } from './callbacks.js';
import { dispatchCode, enterCode } from './predicate-cascades.js';
import { eachCode } from './predicate-containers.js';
import { flatten, Writer, type Subject } from './predicate-host.js';
import { isPresentCode, termOf, type Term } from './value-test.js';

/**
 * Writes statements that run through if a value is valid, and fail at the first doubt. They meet
 * values and callbacks in the order in which a report does, which its replay depends on.
 */
export class PredicateWriter extends Writer {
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

  private declare(result: Code, call: Code, identity: object | undefined, subject: Code): Code {
    if (identity === undefined) return this.js`const ${result} = ${call};`;
    return this.callbackWriter()?.read(result, { identity, subject, call }) ?? this.giveUp();
  }

  private hop({ step, read, identity, body }: HopOp, subject: Subject): Code {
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
    return js`${this.declare(value, member, identity, holder)}
      ${this.plan(body, { ...subject, value })}`;
  }

  private branch({ test, identity, body, otherwise = [] }: IfOp, subject: Subject): Code {
    const { js } = this;
    const { value, bean } = subject;
    const holds = test === 'defined' ? js`${value} !== undefined` : js`${test}(${value}, ${bean})`;
    const applies = this.program.variable('applies');
    const taken = js`${this.declare(applies, holds, identity, bean)}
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
    return this.js`if (${isPresentCode(this.program, subject.value)}) {
      ${this.call(() => predicate, subject)}
    }`;
  }
}
