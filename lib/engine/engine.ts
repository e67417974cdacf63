import type { ConstraintSetup, ConstraintValidator } from '../declare/constraint-types.js';
import type { MessageSource } from '../messages/types.js';
import type { ClassModel, ValidatorModel } from '../model/base/types.js';
import type { Models } from '../model/models.js';
import type { Origin } from '../report/violation.js';
import { canGenerateCode, Program } from './compile/code.js';
import { compileEntry, compileTask, type Begin } from './compile/compiler.js';
import { interpret } from './interpreter.js';
import { planBean } from './plan/bean.js';
import type { PlanEnvironment } from './plan/environment.js';
import type { Entry, Plan, PlannedEntry } from './plan/ops.js';
import { Scope } from './plan/scope.js';
import { Containers } from './run/containers.js';
import { Passes, type Pass } from './run/passes.js';
import { NONE, Run } from './run/run.js';
import type { EngineSettings } from './run/settings.js';
import type { Task } from './run/task.js';
import { Visit } from './traverse/visit.js';

/** Turns the models of one validator into plans, and plans into functions. */
export class Engine implements PlanEnvironment {
  readonly passes = new Passes();
  readonly containers: Containers;
  readonly #visits = new WeakMap<ClassModel, Map<Pass, Visit>>();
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

  visit(model: ClassModel, pass: Pass): Visit {
    const visits = this.#visits.get(model) ?? new Map<Pass, Visit>();
    if (!visits.has(pass)) {
      const scope = Scope.tracked(this, model.type.name);
      const visit = new Visit(this, model, pass, () => scope.task(planBean(scope, model, pass)));
      this.#visits.set(model, visits.set(pass, visit));
    }
    return visits.get(pass) as Visit;
  }

  /** A program to write a function in; `undefined` where the interpreter must serve. */
  program(subject: string): Program | undefined {
    const { jit, onCompile } = this.settings;
    if (!jit || !canGenerateCode()) return undefined;
    return new Program(onCompile && ((source) => onCompile(source, subject)));
  }

  task(plan: Plan, subject: string): Task {
    const program = plan.length === 0 ? undefined : this.program(subject);
    if (program !== undefined) return { execute: compileTask(program, plan) };
    return { execute: (run, trail, value, bean) => interpret(plan, run, trail, value, bean) };
  }

  /** `rootOf` tells the violations of a call what was validated. */
  entry(
    subject: string,
    rootOf: (value: unknown, bean: unknown) => Origin,
    planIn: (scope: Scope) => Plan,
  ): PlannedEntry {
    const plan = planIn(Scope.entry(this, subject));
    return Object.assign(this.#realize(subject, rootOf, plan), { plan });
  }

  #realize(subject: string, rootOf: (value: unknown, bean: unknown) => Origin, plan: Plan): Entry {
    if (plan.length === 0) return () => NONE;
    const begin: Begin = (value, bean, options, async) =>
      new Run(this.settings, rootOf(value, bean), options, async);
    const program = this.program(subject);
    if (program !== undefined) return compileEntry(program, plan, begin);
    return (value, bean, options, async) =>
      begin(value, bean, options, async).complete((run) =>
        interpret(plan, run, undefined, value, bean),
      );
  }
}
