import type { Code } from '../../declare/constraint-types.js';
import type { Class } from '../../report/values.js';
import type { EntryPlan, Plan } from '../plan/ops.js';
import type { Task } from '../run/run.js';
import type { Predicate } from '../run/scan.js';
import type { EngineSettings } from '../run/settings.js';
import { canGenerateCode, Program } from './code.js';
import { entryPointBody, type Surroundings } from './entry-point.js';
import { Predicates } from './predicate.js';
import { compileTask, type Explainer } from './report.js';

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

  task(plan: Plan, subject: string, explain?: Explainer): Task['execute'] | undefined {
    const program = plan.length === 0 ? undefined : this.program(subject);
    return program && compileTask(program, plan, explain);
  }

  entryPointBody(
    program: Program,
    explain: Explainer,
    entry: EntryPlan,
    surroundings: Surroundings,
  ): Code {
    return entryPointBody(program, this.#predicates, explain, entry, surroundings);
  }
}
