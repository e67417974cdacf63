import type { ClassModel } from '../../model/base/types.js';
import { Trail } from '../../report/trail.js';
import type { Pass } from '../run/passes.js';
import type { Run } from '../run/run.js';
import type { Task } from '../run/task.js';
import type { TraversalEnvironment } from './environment.js';
import { runAndRemember } from './remember.js';

type VisitStep = Pick<Visit, 'kind' | 'model' | 'pass'>;

/** The check of one class in one pass, and the step that it leaves on the trail. */
export class Visit implements Task {
  readonly kind = 'bean';
  /** The step that the same check leaves where it stands inside another function. */
  readonly inPlace: VisitStep;
  #rules: Task | undefined;

  constructor(
    private readonly environment: TraversalEnvironment,
    readonly model: ClassModel,
    readonly pass: Pass,
    private readonly makeRules: () => Task,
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
    else runAndRemember(this, (this.#rules ??= this.makeRules()), run, here, value, value);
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
      const rest = this.environment.passes.intern({ ...this.pass, groups: new Set(fresh) });
      this.environment.visit(model, rest).execute(run, trail, above.value);
    }
    return true;
  }
}
