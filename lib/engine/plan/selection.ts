import { Default, Self, type Group } from '../../declare/groups.js';
import { defaultSteps, expandDefaultStep, flatten, groupError } from '../../model/base/groups.js';
import type { ClassModel, ConstraintModel, DefaultSequenceModel } from '../../model/base/types.js';
import { callbackError } from '../../report/errors.js';
import { isObject } from '../../report/values.js';
import type { Pass, Route } from '../run/passes.js';
import { sequencesTask, type Task } from '../run/task.js';
import { taskOp, type Plan } from './ops.js';
import type { Scope } from './scope.js';

/** Which of an element's rules one walk over an object applies. */
export interface Selection {
  readonly pass: Pass;
  readonly includes: (constraint: ConstraintModel) => boolean;
  /** Whether another walk may meet the constraint at the same place. */
  readonly shares: (constraint: ConstraintModel) => boolean;
  readonly hasOtherWalks: boolean;
  readonly cascades: boolean;
}

export type Planner = (scope: Scope, selection: Selection) => Plan;

function isIn({ groups }: ConstraintModel, set: ReadonlySet<Group>): boolean {
  return groups.some((group) => set.has(group));
}

export function selectionOf(pass: Pass): Selection {
  return {
    pass,
    includes: (constraint) => isIn(constraint, pass.groups),
    shares: (constraint) => isIn(constraint, pass.others),
    hasOtherWalks: pass.others.size > 0,
    cascades: true,
  };
}

/** What is left where rules are switched off: input must still be of the declared types. */
export function typesOnly({ environment }: Scope, selection: Selection): Selection {
  const pass = environment.passes.intern({
    ...selection.pass,
    groups: new Set(),
    order: undefined,
  });
  return { ...selection, pass, includes: () => false };
}

export function planRoute(
  scope: Scope,
  route: Route,
  plan: (scope: Scope, pass: Pass) => Plan,
): Plan {
  const [only, second] = route.flat();
  if (only !== undefined && second === undefined) return plan(scope, only);
  const walks = route.map((passes) =>
    passes.map((pass) => scope.taskApart((apart) => plan(apart, pass))),
  );
  return [{ op: 'task', task: sequencesTask(walks) }];
}

/** Plans one pass over the members of a class, which may have redefined `Default`. */
export function planPass(
  scope: Scope,
  host: ClassModel | undefined,
  pass: Pass,
  plan: Planner,
  hasInstance = true,
): Plan {
  const plain = selectionOf(pass);
  const redefined = host?.defaultSequence;
  if (host === undefined || redefined === undefined) return plan(scope, plain);
  const isGoverned = ({ declaredBy }: ConstraintModel): boolean =>
    redefined.governed.has(declaredBy);
  const { steps } = redefined;
  const inSequence =
    typeof steps === 'function' ? undefined : new Set(steps.flatMap(expandDefaultStep));
  const meetsDefault = pass.groups.has(Default) || pass.others.has(Default);
  const besideDefault = new Set([...pass.groups].filter((group) => group !== Default));
  const rest: Selection = {
    ...plain,
    includes: (constraint) =>
      isIn(constraint, isGoverned(constraint) ? besideDefault : pass.groups),
    shares: (constraint) =>
      plain.shares(constraint) ||
      (meetsDefault && isGoverned(constraint) && (!inSequence || isIn(constraint, inSequence))),
    hasOtherWalks: plain.hasOtherWalks || meetsDefault,
  };
  if (!pass.groups.has(Default)) return plan(scope, rest);

  const planSteps = (list: readonly Group[]): Task[] => {
    checkOrder(host, pass, list);
    return list.map((step) => {
      const own = new Set(expandDefaultStep(step));
      const others = new Set([
        ...besideDefault,
        ...pass.others,
        ...list.filter((other) => other !== step).flatMap(expandDefaultStep),
      ]);
      const selection: Selection = {
        pass,
        includes: (constraint) => isGoverned(constraint) && isIn(constraint, own),
        shares: (constraint) => pass.others.has(Default) || isIn(constraint, others),
        hasOtherWalks: true,
        cascades: false,
      };
      return scope.taskApart((apart) => plan(apart, selection));
    });
  };
  const stepsFor = stepSource(host, redefined, planSteps);
  return [
    taskOp((run, trail, value, bean) =>
      run.sequence(stepsFor(hasInstance ? bean : null), trail, value, bean),
    ),
    ...plan(scope, rest),
  ];
}

function stepSource(
  { type }: ClassModel,
  { steps, owner }: DefaultSequenceModel,
  planSteps: (list: readonly Group[]) => Task[],
): (instance: unknown) => readonly Task[] {
  if (typeof steps !== 'function') {
    const fixed = planSteps(steps);
    return () => fixed;
  }
  const planned = new Map<string, Task[]>();
  return (instance) => {
    let provided: unknown;
    try {
      provided = steps((isObject(instance) ? instance : null) as never, type);
    } catch (error) {
      throw callbackError(`The DefaultSequenceProvider of ${owner.name}`, error);
    }
    const list = defaultSteps(owner.name, provided);
    const key = list.map(({ id }) => id).join();
    if (!planned.has(key)) planned.set(key, planSteps(list));
    return planned.get(key) as Task[];
  };
}

/** A sequence that has `Default` must keep its order when the redefinition is put in. */
function checkOrder({ type }: ClassModel, { order }: Pass, steps: readonly Group[]): void {
  if (order === undefined) return;
  try {
    flatten(
      type.name,
      order.flatMap((step) => (step === Default ? steps : [step])),
    );
  } catch {
    const names = (groups: readonly Group[]): string => groups.map(({ name }) => name).join(', ');
    throw groupError(
      `The sequence [${names(order)}] contradicts the default sequence of ${type.name}, ` +
        `[${names(steps)}]. Give both the same order around ${Self.name}`,
    );
  }
}
