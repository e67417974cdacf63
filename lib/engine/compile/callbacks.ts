import type { Code } from '../../declare/constraint-types.js';
import { CheckContext, REMARKS } from '../check/check-context.js';
import { isFailure } from '../check/evaluate.js';
import type { CheckOp, EvaluateOp } from '../plan/ops.js';
import { callbackNumber } from '../run/journal.js';
import type { Program } from './code.js';
import { isPresent } from './value-test.js';

/** A call into the application, as a scan notes it and a report replays it. */
export interface Callback {
  readonly source: object;
  readonly subject: Code;
  readonly call: Code;
}

export function checkCallback({ js }: Program, op: CheckOp, value: Code): Callback {
  const call = js`${isFailure}(${op.test}(${value}), ${op.constraint})`;
  return { source: op.constraint, subject: value, call };
}

/** The expression for a callback's outcome in a report. */
export function replayed({ js }: Program, { source, subject, call }: Callback): Code {
  return js`(run?.replay?.knows(${callbackNumber(source)}, ${subject}) ? run.replay.take() : ${call})`;
}

/** Writes the calls of a predicate into the application, each with its entry in the journal. */
export class CallbackWriter {
  constructor(
    private readonly program: Program,
    private readonly scan: Code,
    private readonly fail: Code,
  ) {}

  /** Declares `result`, which holds what a getter or a condition gives. */
  read(result: Code, { source, subject, call }: Callback): Code {
    const { js } = this.program;
    return js`let ${result};
      ${this.noted(source, subject, js`${result} = scan.journal.answer(${call});`)}`;
  }

  constraint(op: CheckOp | EvaluateOp, value: Code): Code {
    const { program } = this;
    const { js } = program;
    const call = this.noted(op.constraint, value, this.verdict(op, value));
    return op.testsNull
      ? call
      : js`if (${isPresent(program, value)}) {
      ${call}
    }`;
  }

  private verdict(op: CheckOp | EvaluateOp, value: Code): Code {
    const { js } = this.program;
    const conclude = (outcome: Code): Code => js`if (scan.journal.answer(${outcome})) ${this.fail}`;
    if (op.op === 'check') {
      return js`const result = ${op.test}(${value});
        if (result !== true) ${conclude(js`${isFailure}(result, ${op.constraint})`)}`;
    }
    if (op.validator === undefined) return conclude(js`${op.evaluate}(${value}, scan.options)`);
    // The context goes nowhere but into the check, so V8 need not make one that is not used.
    const { planned, check, rethrow, verdictOf } = op.validator;
    return js`const context = new ${CheckContext}(${planned}, scan.options);
      let result;
      try {
        result = ${check}(${value}, context);
      } catch (error) {
        ${rethrow}(error);
      }
      if (result !== true) ${conclude(js`${verdictOf}(result, context[${REMARKS}])`)}`;
  }

  private noted(source: object, subject: Code, statements: Code): Code {
    return this.program.js`${this.scan}.journal.ask(${callbackNumber(source)}, ${subject});
      try {
        ${statements}
      } catch (error) {
        scan.journal.threw(error);
        ${this.fail}
      }`;
  }
}
