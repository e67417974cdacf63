import { Default, Self } from '../../declare/groups.js';
import { calling } from '../../report/errors.js';
import { memo } from '../../report/memo.js';
import { isObject } from '../../report/values.js';
import type { ConstraintModel } from '../../shape/constraints.js';
import {
  defaultSteps,
  expandDefaultStep,
  flatten,
  groupError,
  idsOf,
  type Groups,
} from '../../shape/groups.js';
import type { ClassModel, DefaultSequenceModel } from '../../shape/members.js';
import type { GroupPass } from '../run/passes.js';
import type { Selection } from './frame.js';
import { taskOp, type PlannedTask } from './ops.js';
import { isIn, plansOf, selectionOf, type SequenceCode } from './selection.js';

/** Plans one pass over the members of a class that has redefined `Default`. */
export const planRedefined: SequenceCode['planRedefined'] = (
  frame,
  host,
  pass,
  plan,
  hasInstance,
) => {
  const plain = selectionOf(pass);
  const redefined = host.defaultSequence as DefaultSequenceModel;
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

  const planSteps = (list: Groups): PlannedTask[] => {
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
};

function stepsByInstance(
  { type }: ClassModel,
  { steps, owner }: DefaultSequenceModel,
  planSteps: (list: Groups) => PlannedTask[],
): (instance: unknown) => readonly PlannedTask[] {
  if (typeof steps !== 'function') {
    const fixed = planSteps(steps);
    return () => fixed;
  }
  const planned = new Map<string, PlannedTask[]>();
  return (instance) => {
    const provided = calling(`The DefaultSequenceProvider of ${owner.name}`, () =>
      steps((isObject(instance) ? instance : null) as never, type),
    );
    const list = defaultSteps(owner.name, provided);
    return memo(planned, idsOf(list).join(), () => planSteps(list));
  };
}

/** A sequence that has `Default` must keep its order when the redefinition is put in. */
function checkOrder({ type }: ClassModel, { sequence }: GroupPass, steps: Groups): void {
  if (sequence === undefined) return;
  try {
    flatten(
      type.name,
      sequence.flatMap((step) => (step === Default ? steps : [step])),
    );
  } catch {
    const names = (groups: Groups): string => groups.map(({ name }) => name).join(', ');
    throw groupError(
      `The sequence [${names(sequence)}] contradicts the default sequence of ${type.name}, ` +
        `[${names(steps)}]. Give both the same order around ${Self.name}`,
    );
  }
}
