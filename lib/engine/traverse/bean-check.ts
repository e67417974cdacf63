import { PathLink, type Link } from '../../report/path-link.js';
import type { ClassModel } from '../../shape/members.js';
import type { CheckEnvironment } from '../check/environment.js';
import type { Containers } from '../run/containers.js';
import { depthError } from '../run/graph.js';
import type { GroupPass, GroupPasses } from '../run/passes.js';
import type { Run, Task } from '../run/run.js';
import type { Predicate } from '../run/scan.js';
import { runAndRemember } from './remember.js';

/** What following an object graph needs of its validator. */
export interface TraversalEnvironment extends CheckEnvironment {
  readonly containers: Containers;
  readonly passes: GroupPasses;
  beanCheck(model: ClassModel, pass: GroupPass): BeanCheck;
}

type BeanCheckStep = Pick<BeanCheck, 'kind' | 'model' | 'pass'>;

/** Makes the two forms of a class's rules. Each is asked for once, when it is first needed. */
interface RuleMakers {
  readonly task: () => Task;
  readonly predicate: () => Predicate;
}

/** The check of one class in one pass, and the step that it leaves on the path. */
export class BeanCheck implements Task {
  readonly kind = 'bean';
  /** The step that the same check leaves where it stands inside another function. */
  readonly inPlace: BeanCheckStep;
  #rules: Task | undefined;
  #predicate: Predicate | undefined;

  constructor(
    private readonly environment: TraversalEnvironment,
    readonly model: ClassModel,
    readonly pass: GroupPass,
    private readonly make: RuleMakers,
  ) {
    this.inPlace = { kind: 'bean', model, pass };
  }

  predicate(): Predicate {
    return (this.#predicate ??= this.make.predicate());
  }

  execute(run: Run, link: Link, value: unknown): void {
    run.work++;
    if (run.hasPassed(this, value, link)) return;
    for (let above = link?.bean; above !== undefined; above = above.parent?.bean) {
      if (above.value === value && this.#closesCycle(run, link, above)) return;
    }
    const here = new PathLink(link, this, value);
    const limit = run.settings.limits.depth;
    if (here.depth <= limit)
      return runAndRemember(this, (this.#rules ??= this.make.task()), run, here, value, value);
    // A trial's verdict is needed now.
    if (run.isTrial) throw depthError(limit);
    run.trackGraph().postpone(this, link, value, limit);
  }

  /** An object that is already being checked is entered again only for the groups that are new. */
  #closesCycle(run: Run, link: Link, above: PathLink): boolean {
    const { model, pass } = above.step as BeanCheckStep;
    if (model !== this.model) return false;
    const fresh =
      pass === this.pass ? [] : [...this.pass.groups].filter((group) => !pass.groups.has(group));
    if (fresh.length > 0 && fresh.length === this.pass.groups.size) return false;
    run.trackGraph().closeCycle(above.step instanceof BeanCheck ? undefined : above.value);
    if (fresh.length > 0) {
      const rest = this.environment.passes.intern({ ...this.pass, groups: new Set(fresh) });
      this.environment.beanCheck(model, rest).execute(run, link, above.value);
    }
    return true;
  }
}
