import type { ClassModel } from '../model/types.js';
import { Trail } from '../report/trail.js';
import type { Engine } from './engine.js';
import type { Task } from './ops.js';
import type { Pass } from './passes.js';
import { planBean } from './plan-bean.js';
import { runAndRemember } from './remember.js';
import type { Run } from './run.js';
import { Scope } from './scope.js';

type VisitStep = Pick<Visit, 'kind' | 'model' | 'pass'>;

/** The check of one class in one pass, and the step that it leaves on the trail. */
export class Visit implements Task {
  readonly kind = 'bean';
  /** The step that the same check leaves where it stands inside another function. */
  readonly inPlace: VisitStep;
  #rules: Task | undefined;

  constructor(
    private readonly engine: Engine,
    readonly model: ClassModel,
    readonly pass: Pass,
  ) {
    this.inPlace = { kind: 'bean', model, pass };
  }

  execute(run: Run, trail: Trail | undefined, value: unknown): void {
    run.work++;
    if (run.graph?.hasPassed(this, value, trail, run.failures > 0)) return;
    for (let above = trail?.bean; above !== undefined; above = above.parent?.bean) {
      if (above.value === value && this.#closesCycle(run, trail, above)) return;
    }
    const here = new Trail(trail, this, value);
    if (here.depth > run.settings.limits.depth) run.trackGraph().postpone(run, this, trail, value);
    else runAndRemember(this, (this.#rules ??= this.#plan()), run, here, value, value);
  }

  /** An object that is already being checked is entered again only for the groups that are new. */
  #closesCycle(run: Run, trail: Trail | undefined, above: Trail): boolean {
    const { model, pass } = above.step as VisitStep;
    if (model !== this.model) return false;
    const fresh =
      pass === this.pass ? [] : [...this.pass.groups].filter((group) => !pass.groups.has(group));
    if (fresh.length > 0 && fresh.length === this.pass.groups.size) return false;
    run.trackGraph().closeCycle(above.step instanceof Visit ? undefined : above.value);
    if (fresh.length > 0) {
      const rest = this.engine.passes.intern({ ...this.pass, groups: new Set(fresh) });
      this.engine.visit(model, rest).execute(run, trail, above.value);
    }
    return true;
  }

  #plan(): Task {
    const scope = Scope.tracked(this.engine, this.model.type.name);
    return scope.task(planBean(scope, this.model, this.pass));
  }
}
