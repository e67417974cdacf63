import { codeOf } from '../../declare/carrier.js';
import type { Group } from '../../declare/groups.js';
import { impliedCascade } from '../../resolve/models.js';
import { hasCondition, shapeOf, shapesWithin } from '../../shape/checks.js';
import { comparesSibling, type ConstraintModel } from '../../shape/constraints.js';
import { isNotNull } from '../../shape/presence.js';
import type { Check, Shape, Slot } from '../../shape/shape.js';
import { holderReaders } from '../check/check-context.js';
import { LIST_STEP } from '../run/extraction.js';
import type { GroupPass } from '../run/passes.js';
import type { Task } from '../run/run.js';
import { remembered } from '../traverse/remember.js';
import type { planAnyOf } from './any-of.js';
import { planCascade } from './cascade.js';
import { conditionsOn, type Under } from './conditions.js';
import { planConstraints } from './constraints.js';
import type { Frame, Selection } from './frame.js';
import { hop, type Plan } from './ops.js';
import { awaitOp, refusesPromises } from './promises.js';
import { requiredInput, withTypeGuards } from './type-guards.js';

export interface AnyOfPlanning {
  readonly planAnyOf: typeof planAnyOf;
}

export interface ElementUsage {
  /** The value is a whole input: its class's rules apply without `Valid`. */
  readonly isInput?: boolean;
  readonly isRequired?: boolean;
  /** The binder assigns it through a setter, which may refuse it. */
  readonly hasSetter?: boolean;
  /** There is no holder to ask `When` about. */
  readonly isDetached?: boolean;
  /** It is a property, and so may hold a promise of its value. */
  readonly isProperty?: boolean;
}

export function planShape(
  frame: Frame,
  shape: Shape,
  selection: Selection,
  usage: ElementUsage = {},
): Plan {
  const under = conditionsOn(frame, shape, selection, usage.isDetached);
  const unruled = { ...usage, isRequired: false };
  const plan = under(shape, (selected) =>
    planRules(frame, shape, selected, selected === selection ? usage : unruled),
  );
  return shape.presence.isOptional ? ifDefined(frame, shape, selection, usage, plan) : plan;
}

/** Skips a plan for `undefined`, all but `SameAs`: a confirmation must not be escaped by leaving it out. */
export function ifDefined(
  frame: Frame,
  shape: Shape,
  selection: Selection,
  { isDetached = false }: ElementUsage,
  body: Plan,
): Plan {
  if (body.length === 0) return body;
  const constraints = shape.constraints.filter(comparesSibling);
  if (constraints.length === 0) return [{ op: 'if', test: 'defined', body }];
  const comparing = shapeOf(shape.label, { constraints, condition: shape.condition });
  const otherwise = planShape(frame, comparing, selection, { isDetached });
  return [{ op: 'if', test: 'defined', body, otherwise }];
}

function planRules(frame: Frame, shape: Shape, selection: Selection, usage: ElementUsage): Plan {
  const { environment } = frame;
  const { pass, hasOtherPasses: repeats } = selection;
  const { bound } = pass.mode;
  const awaits = usage.isProperty === true && !bound && refusesPromises(shape, selection);
  const guard = { environment, shape, bound, hasSetter: usage.hasSetter === true, repeats, awaits };
  const conditionally = conditionsOn(frame, shape, selection, usage.isDetached);
  const under: Under = (part, plan) =>
    conditionally(part, (selected) =>
      part.condition ? withTypeGuards(guard, plan(selected), part.condition) : plan(selected),
    );
  const planChecks = (...kinds: Check['kind'][]): Plan =>
    shape.checks
      .filter(({ kind }) => kinds.includes(kind))
      .flatMap((check) =>
        under(check, (selected) => planCheck(frame, shape, check, selected, usage)),
      );

  const own = [
    ...planChecks('type'),
    ...planConstraints(frame, shape, selection, { under }),
    ...planChecks('contents', 'tuple', 'anyOf'),
  ];
  const cascade = selection.cascades
    ? [...planChecks('cascade'), ...planImplied(frame, shape, pass, usage)]
    : [];
  const saysNotNull = shape.constraints.some(
    (each) => isNotNull(each) && !each.condition && selection.includes(each),
  );
  const around = (rest: Plan): Plan => {
    const guarded = withTypeGuards(guard, [...own, ...rest]);
    if (guarded.length === 0) return guarded;
    if (awaits) {
      const settled = (apart: Frame): Plan =>
        planRules(apart, shape, selection, { ...usage, isProperty: false });
      return [awaitOp(frame, shape, guarded, settled)];
    }
    return usage.isRequired && !saysNotNull ? requiredInput(guard, guarded) : guarded;
  };

  // An object of the expected class has passed these rules already, so it can skip them.
  const [known, second] = cascade;
  const asksOnlyForObject =
    shape.checks.every(({ kind }) => kind === 'cascade') &&
    own.every((op) => op.op === 'check' && isNotNull(op.constraint));
  return asksOnlyForObject && !second && (known?.op === 'enter' || known?.op === 'dispatch')
    ? [{ ...known, otherwise: around(known.otherwise) }]
    : around(cascade);
}

/** What follows once the check's guard has passed. */
function planCheck(
  frame: Frame,
  shape: Shape,
  check: Check,
  selection: Selection,
  { isDetached = false }: ElementUsage,
): Plan {
  const planInner = (within: Frame, inner: Shape): Plan =>
    planShape(within, inner, selection, { isDetached });
  switch (check.kind) {
    case 'type':
      return [];
    case 'contents':
      return planContainer(frame, shape, check.slot, check.item, selection, { isDetached });
    case 'tuple': {
      const body = check.lists.flatMap((item, index) =>
        hop(LIST_STEP, index, planInner(frame, item)),
      );
      return body.length === 0 ? body : [{ op: 'if', test: Array.isArray, body }];
    }
    case 'anyOf':
      return codeOf<AnyOfPlanning>(check).planAnyOf(frame, check, selection, planInner);
    case 'cascade': {
      const planContents = (apart: Frame, item: Shape): Plan =>
        planContainer(apart, shape, 'contents', item, selection, {});
      return [planCascade(frame, shape, check, selection.pass, planContents)];
    }
  }
}

/** Without `Valid`, a whole input has its class's rules, and what binding has built has its types. */
function planImplied(frame: Frame, shape: Shape, pass: GroupPass, { isInput }: ElementUsage): Plan {
  const cascade = (isInput || pass.mode.bound) && impliedCascade(frame.environment.models, shape);
  if (!cascade) return [];
  const within = isInput ? pass : { ...pass, groups: new Set<Group>() };
  return [planCascade(frame, shape, cascade, within, () => [])];
}

function planContainer(
  frame: Frame,
  { label }: Shape,
  slot: Slot,
  inner: Shape,
  selection: Selection,
  usage: Pick<ElementUsage, 'isDetached'>,
): Plan {
  const { extract, arrayStep, builtInSlot } = frame.environment.containers.reader(slot, label);
  const each = { op: 'each', arrayStep, builtInSlot, extract, testsNull: false } as const;
  const walk = (within: Frame, large: Task | undefined): Plan => {
    const body = planShape(within.looping(), inner, selection, usage);
    return body.length === 0 ? body : [{ ...each, tracked: within.tracked, large, body }];
  };
  if (!frame.tracked && !frame.inLoop) return walk(frame, undefined);
  // Under `When`, or a constraint that reads the holder, the verdict depends on who holds the container.
  const shapes = shapesWithin(inner);
  if (shapes.some(hasCondition)) return walk(frame, undefined);
  const dependsOnHolder = (): boolean =>
    shapes.some(({ constraints }) => constraints.some(readsHolder));
  const plan = (): Task => frame.taskApart((apart) => walk(apart, undefined));
  return walk(frame, remembered(plan, dependsOnHolder));
}

function readsHolder(constraint: ConstraintModel): boolean {
  return holderReaders.has(constraint) || constraint.parts.some(readsHolder);
}
