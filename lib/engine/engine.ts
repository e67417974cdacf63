import type { ConstraintSetup, ConstraintValidator } from '../declare/constraint-types.js';
import type { MessageSource } from '../messages/types.js';
import type { ClassModel, ValidatorModel } from '../model/base/types.js';
import type { Models } from '../model/models.js';
import type { Origin } from '../report/violation.js';
import { canGenerateCode, Program } from './compile/code.js';
import { compileEntryPoint } from './compile/entry-point.js';
import { compilePredicate } from './compile/predicate.js';
import { compileTask, type Begin } from './compile/report.js';
import { interpret } from './interpreter.js';
import { planBean } from './plan/bean.js';
import type { PlanEnvironment } from './plan/environment.js';
import { Frame } from './plan/frame.js';
import type { EntryPoint, Plan, PlannedEntryPoint, PlannedTask } from './plan/ops.js';
import { Containers } from './run/containers.js';
import { GroupPasses, type GroupPass } from './run/passes.js';
import { NONE, Run } from './run/run.js';
import type { Predicate } from './run/scan.js';
import type { EngineSettings } from './run/settings.js';
import { BeanCheck, type ClassRules } from './traverse/bean-check.js';

/** Turns the models of one validator into plans, and plans into functions. */
export class Engine implements PlanEnvironment {
  readonly passes = new GroupPasses();
  readonly containers: Containers;
  readonly #beanChecks = new WeakMap<ClassModel, Map<GroupPass, BeanCheck>>();
  readonly instances = new WeakMap<ValidatorModel, ConstraintValidator>();

  constructor(
    readonly models: Models,
    readonly messages: MessageSource,
    readonly settings: EngineSettings,
  ) {
    this.containers = new Containers(models.settings.extractors, settings.limits);
  }

  get setup(): ConstraintSetup {
    return this.models.settings.setup;
  }

  beanCheck(model: ClassModel, pass: GroupPass): BeanCheck {
    const beanChecks = this.#beanChecks.get(model) ?? new Map<GroupPass, BeanCheck>();
    if (!beanChecks.has(pass)) {
      const beanCheck = new BeanCheck(this, model, pass, () => this.#rulesOf(model, pass));
      this.#beanChecks.set(model, beanChecks.set(pass, beanCheck));
    }
    return beanChecks.get(pass) as BeanCheck;
  }

  /** A program to write a function in; `undefined` where the interpreter must serve. */
  program(subject: string): Program | undefined {
    const { jit, onCompile } = this.settings;
    if (!jit || !canGenerateCode()) return undefined;
    return new Program(onCompile && ((source) => onCompile(source, subject)));
  }

  /** Valid input never needs most tasks, so each is compiled when it first runs. */
  task(plan: Plan, subject: string): PlannedTask {
    const task: PlannedTask = {
      plan,
      execute: (...first) => {
        const program = plan.length === 0 ? undefined : this.program(subject);
        task.execute = program
          ? compileTask(program, plan)
          : (run, link, value, bean) => interpret(plan, run, link, value, bean);
        task.execute(...first);
      },
    };
    return task;
  }

  #rulesOf(model: ClassModel, pass: GroupPass): ClassRules {
    const { name } = model.type;
    const plan = planBean(Frame.tracked(this, name), model, pass);
    let predicate: Predicate | undefined;
    return {
      task: this.task(plan, name),
      // Only compiled code asks for a predicate, so there is a program.
      predicate: () =>
        (predicate ??= compilePredicate(
          this.program(name) as Program,
          plan,
          this.settings.limits.depth,
        )),
    };
  }

  /** `rootOf` tells the violations of a call what was validated. */
  entry(
    subject: string,
    rootOf: (value: unknown, bean: unknown) => Origin,
    planIn: (frame: Frame) => Plan,
  ): PlannedEntryPoint {
    const plan = planIn(Frame.entry(this, subject));
    return Object.assign(this.#realize(subject, rootOf, plan), { plan });
  }

  #realize(
    subject: string,
    rootOf: (value: unknown, bean: unknown) => Origin,
    plan: Plan,
  ): EntryPoint {
    if (plan.length === 0) return () => NONE;
    const begin: Begin = (value, bean, options, async) =>
      new Run(this.settings, rootOf(value, bean), options, async);
    const program = this.program(subject);
    if (program !== undefined) return compileEntryPoint(program, plan, begin);
    return (value, bean, options, async) =>
      begin(value, bean, options, async).complete((run) =>
        interpret(plan, run, undefined, value, bean),
      );
  }
}
