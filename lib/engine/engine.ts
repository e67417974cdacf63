import type { Code, ConstraintSetup, ConstraintValidator } from '../declare/constraint-types.js';
import type { Messages } from '../messages/types.js';
import { memo } from '../report/memo.js';
import type { Origin } from '../report/violation.js';
import type { Models } from '../resolve/models.js';
import type { ValidatorModel } from '../shape/constraints.js';
import type { ClassModel } from '../shape/members.js';
import type { Program } from './compile/code.js';
import type { Compiler, Surroundings } from './compile/compiler.js';
import { interpret } from './interpret/interpreter.js';
import { lazyTask } from './interpret/lazy-task.js';
import { planBean } from './plan/bean.js';
import { Frame, type ForeignRules, type PlanEnvironment } from './plan/frame.js';
import type { EntryPlan, EntryPoint, Plan, PlannedEntryPoint, PlannedTask } from './plan/ops.js';
import { Containers } from './run/containers.js';
import { GroupPasses, type GroupPass } from './run/passes.js';
import { NONE, Run } from './run/run.js';
import type { EngineSettings } from './run/settings.js';
import { BeanCheck } from './traverse/bean-check.js';

interface ClassRules {
  readonly check: BeanCheck;
  plan?: Plan;
}

/** What a form in a browser does without. */
export interface EngineParts {
  readonly Compiler?: typeof Compiler;
  readonly planWithResolver?: PlanEnvironment['planWithResolver'];
  readonly foreignRules?: (engine: Engine) => ForeignRules | undefined;
}

/** Turns the models of one validator into plans, and plans into functions. */
export class Engine implements PlanEnvironment {
  readonly passes = new GroupPasses();
  readonly planBean = planBean;
  readonly containers: Containers;
  readonly #classRules = new WeakMap<ClassModel, Map<GroupPass, ClassRules>>();
  readonly planWithResolver: PlanEnvironment['planWithResolver'];
  readonly foreign: ForeignRules | undefined;
  readonly #compiler: Compiler | undefined;
  readonly instances = new WeakMap<ValidatorModel, ConstraintValidator>();

  constructor(
    readonly models: Models,
    readonly messages: Messages,
    readonly settings: EngineSettings,
    parts: EngineParts,
  ) {
    this.containers = new Containers(models.settings.extractors, settings.limits);
    this.#compiler = parts.Compiler && new parts.Compiler(settings);
    this.planWithResolver = settings.traversableResolver && parts.planWithResolver;
    this.foreign = parts.foreignRules?.(this);
  }

  get setup(): ConstraintSetup {
    return this.models.settings.setup;
  }

  beanCheck(model: ClassModel, pass: GroupPass): BeanCheck {
    return this.#rulesOf(model, pass).check;
  }

  classPlan(model: ClassModel, pass: GroupPass): Plan {
    const rules = this.#rulesOf(model, pass);
    return (rules.plan ??= planBean(Frame.tracked(this, model.type.name), model, pass));
  }

  #rulesOf(model: ClassModel, pass: GroupPass): ClassRules {
    const byPass = memo(this.#classRules, model, () => new Map<GroupPass, ClassRules>());
    return memo(byPass, pass, () => {
      const { type } = model;
      const check = new BeanCheck(this, model, pass, {
        task: () => this.task(this.classPlan(model, pass), type.name),
        predicate: () => (this.#compiler as Compiler).predicate(type, this.classPlan(model, pass)),
      });
      return { check };
    });
  }

  /** A program to write a function in; `undefined` where the interpreter must serve. */
  program(subject: string): Program | undefined {
    return this.#compiler?.program(subject);
  }

  task(plan: Plan, subject: string): PlannedTask {
    return lazyTask(plan, 0, () => this.#compiler?.task(plan, subject));
  }

  /** `rootOf` tells the violations of a call what was validated. */
  planEntry(
    subject: string,
    rootOf: (value: unknown, bean: unknown) => Origin,
    planIn: (frame: Frame) => Plan,
  ): EntryPlan {
    return {
      subject,
      plan: planIn(Frame.entry(this, subject)),
      begin: (value, bean, options, async) =>
        new Run(this.settings, rootOf(value, bean), options, async),
    };
  }

  entryPoint(entry: EntryPlan): PlannedEntryPoint {
    return Object.assign(this.#realize(entry), { plan: entry.plan });
  }

  /** For a function that does more than validate, and saves a call by having this in place. */
  entryPointBody(program: Program, entry: EntryPlan, surroundings: Surroundings): Code {
    return (this.#compiler as Compiler).entryPointBody(program, entry, surroundings);
  }

  #realize(entry: EntryPlan): EntryPoint {
    const { subject, plan, begin } = entry;
    if (plan.length === 0) return () => NONE;
    const program = this.program(subject);
    if (program === undefined) {
      return (value, bean, options, async) =>
        begin(value, bean, options, async).complete((run) =>
          interpret(plan, run, undefined, value, bean),
        );
    }
    const { js } = program;
    return program.run(js`function isValid(subject, bean, options, async) {
      ${this.entryPointBody(program, entry, { accepted: js`${NONE}` })}
    }`);
  }
}
