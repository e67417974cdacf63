import type { ConstraintValidator } from '../declare/constraint-types.js';
import type { MessageSource } from '../messages/types.js';
import type { Models } from '../model/models.js';
import type { ClassModel, ConstraintModel, ValidatorModel } from '../model/types.js';
import type { Origin } from '../report/violation.js';
import { canGenerateCode, Program } from './code.js';
import { compileEntry, compileTask, type Begin } from './compiler.js';
import { Containers } from './containers.js';
import { instantiate } from './evaluate.js';
import { interpret } from './interpreter.js';
import type { Entry, Plan, PlannedEntry, Task } from './ops.js';
import { Passes, type Pass } from './passes.js';
import { NONE, Run } from './run.js';
import { Scope } from './scope.js';
import type { EngineSettings } from './settings.js';
import { Visit } from './visit.js';

/** Turns the models of one validator into plans, and plans into functions. */
export class Engine {
  readonly passes = new Passes();
  readonly containers: Containers;
  readonly #visits = new WeakMap<ClassModel, Map<Pass, Visit>>();
  readonly #instances = new WeakMap<ValidatorModel, ConstraintValidator>();

  constructor(
    readonly models: Models,
    readonly messages: MessageSource,
    readonly settings: EngineSettings,
  ) {
    this.containers = new Containers(models.settings.extractors, settings.limits);
  }

  visit(model: ClassModel, pass: Pass): Visit {
    const visits = this.#visits.get(model) ?? new Map<Pass, Visit>();
    if (!visits.has(pass)) this.#visits.set(model, visits.set(pass, new Visit(this, model, pass)));
    return visits.get(pass) as Visit;
  }

  instanceOf(
    constraint: ConstraintModel,
    validator: Extract<ValidatorModel, { form: 'class' }>,
  ): ConstraintValidator {
    if (!this.#instances.has(validator))
      this.#instances.set(validator, instantiate(this, constraint, validator));
    return this.#instances.get(validator) as ConstraintValidator;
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
