import type { Code } from '../../declare/constraint-types.js';
import type { Class } from '../../report/values.js';
import { lazyTask } from '../interpret/lazy-task.js';
import type { EntryPlan, Plan } from '../plan/ops.js';
import { ownError, type Task } from '../run/run.js';
import type { Predicate } from '../run/scan.js';
import type { EngineSettings } from '../run/settings.js';
import { canGenerateCode, Program } from './code.js';
import { Predicates } from './predicate.js';
import { compileTask, entryReport, type Explainer } from './report.js';

const INTERPRETED_FAILURES = 4;

/** What a function adds around the validation of its `subject`. */
export interface Surroundings {
  /** Statements that may replace `subject`. */
  readonly before?: Code;
  /** The result for a valid subject. */
  readonly accepted: Code;
  /** The result for any other, given the expression for its violations. */
  readonly reported?: (found: Code) => Code;
}

/** The back end that writes code, as one validator's engine uses it. */
export class Compiler {
  readonly #predicates: Predicates;

  constructor(private readonly settings: EngineSettings) {
    this.#predicates = new Predicates(settings.limits.depth);
  }

  /** A program to write a function in; `undefined` where the interpreter must serve. */
  program(subject: string): Program | undefined {
    const { jit = true, onCompile } = this.settings;
    if (!jit || !canGenerateCode()) return undefined;
    return new Program(onCompile && ((source) => onCompile(source, subject)));
  }

  /** Only compiled code asks for a predicate, so there is a program. */
  predicate(type: Class, plan: Plan): Predicate {
    return this.#predicates.ofClass(this.program(type.name) as Program, type, plan);
  }

  task(plan: Plan, subject: string): Task['execute'] | undefined {
    return this.#compile(plan, subject, this.#explainer(subject));
  }

  /**
   * The body of a function that has the parameters of an entry point. It tries the predicate, and
   * makes a report only if that does not accept the subject.
   */
  entryPointBody(program: Program, entry: EntryPlan, surroundings: Surroundings): Code {
    const { before = program.js``, accepted, reported = (found) => found } = surroundings;
    const { js } = program;
    program.declare(entryReport(program, entry, this.#explainer(entry.subject)));
    return js`let scan;
    scanning: try {
      ${before}
      ${this.#predicates.ofEntryPoint(program, entry.plan, js`break scanning;`)}
      scan?.close();
      return ${accepted};
    } catch (error) {
      scan?.close();
      throw ${ownError}(error);
    }
    return ${reported(js`report(subject, bean, options, async, scan?.abandon())`)};`;
  }

  /** Most fields seldom fail, and code for all their failures would double the time to compile. */
  #explainer(subject: string): Explainer {
    return (plan) => lazyTask(plan, INTERPRETED_FAILURES, () => this.#compile(plan, subject));
  }

  #compile(plan: Plan, subject: string, explain?: Explainer): Task['execute'] | undefined {
    const program = plan.length === 0 ? undefined : this.program(subject);
    return program && compileTask(program, plan, explain);
  }
}
