import { comparesSibling } from '../../declare/composition.js';
import { feature } from '../../report/feature.js';
import { elementsWithin, emptyElement, partConditions } from '../../shape/elements.js';
import type { ConstraintModel, ElementModel, ListsModel, Slot } from '../../shape/types.js';
import { holderReaders } from '../check/check-context.js';
import { LIST_STEP } from '../run/extraction.js';
import type { Task } from '../run/run.js';
import { remembered } from '../traverse/remember.js';
import { planCascade } from './cascade.js';
import { conditionsOn, type Under } from './conditions.js';
import { planConstraints } from './constraints.js';
import type { Frame } from './frame.js';
import type { Plan } from './ops.js';
import { awaitOp, refusesPromises } from './promises.js';
import type { Selection } from './selection.js';
import { isNotNull, requiredInput, withTypeGuards } from './type-guards.js';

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

export function planElement(
  frame: Frame,
  element: ElementModel,
  selection: Selection,
  usage: ElementUsage = {},
): Plan {
  const under = conditionsOn(frame, element, selection, usage.isDetached);
  const plan = under(element, (selected) =>
    planRules(
      frame,
      element,
      selected,
      selected === selection ? usage : { ...usage, isRequired: false },
    ),
  );
  return element.ifPresent ? ifDefined(frame, element, selection, usage, plan) : plan;
}

/** Skips a plan for `undefined`, all but `SameAs`: a confirmation must not be escaped by leaving it out. */
export function ifDefined(
  frame: Frame,
  element: ElementModel,
  selection: Selection,
  { isDetached = false }: ElementUsage,
  body: Plan,
): Plan {
  if (body.length === 0) return body;
  const constraints = element.constraints.filter(comparesSibling);
  if (constraints.length === 0) return [{ op: 'if', test: 'defined', body }];
  const comparing = { ...emptyElement(element.label), constraints, condition: element.condition };
  return [
    {
      op: 'if',
      test: 'defined',
      body,
      otherwise: planElement(frame, comparing, selection, { isDetached }),
    },
  ];
}

function planRules(
  frame: Frame,
  element: ElementModel,
  selection: Selection,
  usage: ElementUsage,
): Plan {
  const { environment } = frame;
  const { pass, hasOtherPasses } = selection;
  const { containers, anyOf, tuple, typeCondition } = element;
  const awaits =
    usage.isProperty === true && !pass.mode.bound && refusesPromises(element, selection);
  const guard = {
    bound: pass.mode.bound,
    hasSetter: usage.hasSetter === true,
    repeats: hasOtherPasses,
    awaits,
  };
  const conditionally = conditionsOn(frame, element, selection, usage.isDetached);
  const under: Under = (part, plan) =>
    conditionally(part, (selected) =>
      part.condition
        ? withTypeGuards(environment, element, guard, plan(selected), part.condition)
        : plan(selected),
    );
  const inner = { isDetached: usage.isDetached === true };

  const own = [
    ...(typeCondition ? under({ condition: typeCondition }, () => []) : []),
    ...planConstraints(frame, element, selection, { under }),
    ...containers.flatMap((each) =>
      under(each, (selected) =>
        planContainer(frame, element, each.slot, each.element, selected, inner),
      ),
    ),
    ...(tuple ? under(tuple, (selected) => planTuple(frame, tuple, selected, inner)) : []),
    ...anyOf.flatMap((each) =>
      under(each, (selected) =>
        feature('alternatives').planAnyOf(frame, each, selected, (within, list) =>
          planElement(within, list, selected, inner),
        ),
      ),
    ),
  ];
  const cascade = selection.cascades
    ? under(element.cascade ?? {}, (selected) =>
        [
          planCascade(frame, element, selected, usage.isInput === true, (apart, item) =>
            planContainer(apart, element, 'contents', item, selected, {}),
          ) ?? [],
        ].flat(),
      )
    : [];

  const saysNotNull = element.constraints.some(
    (each) => isNotNull(each) && !each.condition && selection.includes(each),
  );
  const around = (rest: Plan): Plan => {
    const guarded = withTypeGuards(environment, element, guard, [...own, ...rest]);
    if (guarded.length === 0) return guarded;
    if (awaits) {
      const settled = (apart: Frame): Plan =>
        planRules(apart, element, selection, { ...usage, isProperty: false });
      return [awaitOp(frame, element, guarded, settled)];
    }
    return usage.isRequired && !saysNotNull
      ? requiredInput(environment, element, hasOtherPasses, guarded)
      : guarded;
  };

  // An object of the expected class has passed these rules already, so it can skip them.
  const [known] = cascade;
  const asksOnlyForObject =
    element.declaredType === undefined &&
    containers.length + anyOf.length === 0 &&
    tuple === undefined &&
    own.every((op) => op.op === 'check' && isNotNull(op.constraint));
  return asksOnlyForObject && (known?.op === 'enter' || known?.op === 'dispatch')
    ? [{ ...known, otherwise: around(known.otherwise) }]
    : around(cascade);
}

function planTuple(
  frame: Frame,
  { lists }: ListsModel,
  selection: Selection,
  usage: ElementUsage,
): Plan {
  const body = lists.flatMap((item, index): Plan => {
    const rules = planElement(frame, item, selection, usage);
    return rules.length === 0 ? [] : [{ op: 'hop', step: LIST_STEP, read: index, body: rules }];
  });
  return body.length === 0 ? body : [{ op: 'if', test: Array.isArray, body }];
}

export function planContainer(
  frame: Frame,
  { label }: ElementModel,
  slot: Slot,
  inner: ElementModel,
  selection: Selection,
  usage: Pick<ElementUsage, 'isDetached'>,
): Plan {
  const { extract, arrayStep, builtInSlot } = frame.environment.containers.reader(slot, label);
  const walk = (within: Frame, large: Task | undefined): Plan => {
    const body = planElement(within.looping(), inner, selection, usage);
    if (body.length === 0) return body;
    return [
      {
        op: 'each',
        arrayStep,
        builtInSlot,
        extract,
        testsNull: false,
        tracked: within.tracked,
        large,
        body,
      },
    ];
  };
  if (!frame.tracked && !frame.inLoop) return walk(frame, undefined);
  // Under `When`, or a constraint that reads the holder, the verdict depends on who holds the container.
  const elements = elementsWithin(inner);
  if (elements.some((each) => each.condition ?? partConditions(each).length > 0))
    return walk(frame, undefined);
  const dependsOnHolder = (): boolean =>
    elements.some(({ constraints }) => constraints.some(readsHolder));
  return walk(
    frame,
    remembered(() => frame.taskApart((apart) => walk(apart, undefined)), dependsOnHolder),
  );
}

function readsHolder(constraint: ConstraintModel): boolean {
  return holderReaders.has(constraint) || constraint.parts.some(readsHolder);
}
