import type { Code } from '../../declare/constraint-types.js';
import { CheckContext, REMARKS } from '../check/check-context.js';
import { isFailure } from '../check/evaluate.js';
import type { CheckOp, EvaluateOp } from '../plan/ops.js';
import type { Program } from './code.js';
import type { Subject } from './predicate-host.js';
import { isPresentCode } from './value-test.js';

/** A call into the application, as a scan notes it and a report replays it. */
export interface Callback {
  readonly identity: object;
  readonly subject: Code;
  readonly call: Code;
}

export function checkCallback({ js }: Program, op: CheckOp, value: Code): Callback {
  const call = js`${isFailure}(${op.test}(${value}), ${op.constraint})`;
  return { identity: op.constraint, subject: value, call };
}

/** The expression for a callback's outcome in a report. */
export function replayed({ js }: Program, { identity, subject, call }: Callback): Code {
  return js`(run?.replay?.knows(${identity}, ${subject}) ? run.replay.take() : ${call})`;
}

/** Writes the calls of a predicate into the application, each with its entry in the journal. */
export class CallbackWriter {
  constructor(
    private readonly program: Program,
    private readonly fail: Code,
  ) {}

  /** Declares `result`, which holds what a getter or a condition gives. */
  read(result: Code, { identity, subject, call }: Callback): Code {
    const { js } = this.program;
    return js`let ${result};
      ${this.noted(identity, subject, js`${result} = scan.journal.note(${identity}, ${subject}, ${call});`)}`;
  }

  /** If the last check of a scan passes, no report follows that would ask for its answer. */
  constraint(op: CheckOp | EvaluateOp, subject: Subject): Code {
    const { program } = this;
    const { value } = subject;
    const { js } = program;
    const call = this.noted(op.constraint, value, this.verdict(op, subject));
    return op.testsNull
      ? call
      : js`if (${isPresentCode(program, value)}) {
      ${call}
    }`;
  }

  private verdict(op: CheckOp | EvaluateOp, { value, bean, isLast }: Subject): Code {
    const { js } = this.program;
    const passed = isLast ? js`;` : js`scan.journal.passed(${op.constraint}, ${value});`;
    const conclude = (passes: Code, verdict: Code): Code =>
      js`if (${passes}) ${passed}
      else if (scan.journal.note(${op.constraint}, ${value}, ${verdict})) ${this.fail}`;
    if (op.op === 'check') {
      return js`const result = ${op.test}(${value});
        ${conclude(js`result === true`, js`${isFailure}(result, ${op.constraint})`)}`;
    }
    if (op.validator === undefined) {
      return js`const drafts = ${op.evaluate}(${value}, scan.options, ${bean});
        ${conclude(js`drafts === undefined`, js`drafts`)}`;
    }
    // The context goes nowhere but into the check, so V8 need not make one that is not used.
    const { planned, check, rethrow, verdictOf } = op.validator;
    return js`const context = new ${CheckContext}(${planned}, scan.options, ${bean});
      let result;
      try {
        result = ${check}(${value}, context);
      } catch (error) {
        ${rethrow}(error);
      }
      ${conclude(js`result === true`, js`${verdictOf}(result, context[${REMARKS}])`)}`;
  }

  private noted(identity: object, subject: Code, statements: Code): Code {
    return this.program.js`try {
        ${statements}
      } catch (error) {
        scan.journal.threw(${identity}, ${subject}, error);
        ${this.fail}
      }`;
  }
}
