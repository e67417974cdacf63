import { Default, Self, type Group } from '../../declare/groups.js';
import { callbackError } from '../../report/errors.js';
import { isObject } from '../../report/values.js';
import { defaultSteps, expandDefaultStep, flatten, groupError } from '../../shape/groups.js';
import type { ClassModel, ConstraintModel, DefaultSequenceModel } from '../../shape/types.js';
import type { GroupPass, ValidationOrder } from '../run/passes.js';
import { sequencesTask } from '../run/task.js';
import type { Frame } from './frame.js';
import { taskOp, type Plan, type PlannedTask } from './ops.js';

/** Which of an element's rules one walk over an object applies. */
export interface Selection {
  readonly pass: GroupPass;
  readonly includes: (constraint: ConstraintModel) => boolean;
  /** Whether another walk may meet the constraint at the same place. */
  readonly shares: (constraint: ConstraintModel) => boolean;
  readonly hasOtherPasses: boolean;
  readonly cascades: boolean;
}

export type MemberPlanner = (frame: Frame, selection: Selection) => Plan;

function isIn({ groups }: ConstraintModel, set: ReadonlySet<Group>): boolean {
  return groups.some((group) => set.has(group));
}

export function selectionOf(pass: GroupPass): Selection {
  return {
    pass,
    includes: (constraint) => isIn(constraint, pass.groups),
    shares: (constraint) => isIn(constraint, pass.others),
    hasOtherPasses: pass.others.size > 0,
    cascades: true,
  };
}

/** What is left where rules are switched off: input must still be of the declared types. */
export function typesOnly({ environment }: Frame, selection: Selection): Selection {
  const pass = environment.passes.intern({
    ...selection.pass,
    groups: new Set(),
    sequence: undefined,
  });
  return { ...selection, pass, includes: () => false };
}

export function planOrder(
  frame: Frame,
  order: ValidationOrder,
  plan: (frame: Frame, pass: GroupPass) => Plan,
): Plan {
  const [only, second] = order.flat();
  if (only !== undefined && second === undefined) return plan(frame, only);
  const sequences = order.map((passes) =>
    passes.map((pass) => frame.taskApart((apart) => plan(apart, pass))),
  );
  return [{ op: 'task', task: sequencesTask(sequences), whenValid: plansOf(sequences.flat()) }];
}

function plansOf(tasks: readonly PlannedTask[]): Plan {
  return tasks.flatMap(({ plan }) => plan);
}

/** Plans one pass over the members of a class, which may have redefined `Default`. */
export function planPass(
  frame: Frame,
  host: ClassModel | undefined,
  pass: GroupPass,
  plan: MemberPlanner,
  hasInstance = true,
): Plan {
  const plain = selectionOf(pass);
  const redefined = host?.defaultSequence;
  if (host === undefined || redefined === undefined) return plan(frame, plain);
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
    hasOtherPasses: plain.hasOtherPasses || meetsDefault,
  };
  if (!pass.groups.has(Default)) return plan(frame, rest);

  const planSteps = (list: readonly Group[]): PlannedTask[] => {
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
        hasOtherPasses: true,
        cascades: false,
      };
      return frame.taskApart((apart) => plan(apart, selection));
    });
  };
  const stepsFor = stepsByInstance(host, redefined, planSteps);
  return [
    taskOp(
      (run, link, value, bean) =>
        run.sequence(stepsFor(hasInstance ? bean : null), link, value, bean),
      typeof steps === 'function' ? undefined : plansOf(stepsFor(null)),
    ),
    ...plan(frame, rest),
  ];
}

function stepsByInstance(
  { type }: ClassModel,
  { steps, owner }: DefaultSequenceModel,
  planSteps: (list: readonly Group[]) => PlannedTask[],
): (instance: unknown) => readonly PlannedTask[] {
  if (typeof steps !== 'function') {
    const fixed = planSteps(steps);
    return () => fixed;
  }
  const planned = new Map<string, PlannedTask[]>();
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
    return planned.get(key) as PlannedTask[];
  };
}

/** A sequence that has `Default` must keep its order when the redefinition is put in. */
function checkOrder({ type }: ClassModel, { sequence }: GroupPass, steps: readonly Group[]): void {
  if (sequence === undefined) return;
  try {
    flatten(
      type.name,
      sequence.flatMap((step) => (step === Default ? steps : [step])),
    );
  } catch {
    const names = (groups: readonly Group[]): string => groups.map(({ name }) => name).join(', ');
    throw groupError(
      `The sequence [${names(sequence)}] contradicts the default sequence of ${type.name}, ` +
        `[${names(steps)}]. Give both the same order around ${Self.name}`,
    );
  }
}
