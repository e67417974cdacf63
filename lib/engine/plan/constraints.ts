import { codeOf } from '../../declare/carrier.js';
import { asyncInSyncCall } from '../../report/errors.js';
import { isPure, type ConstraintModel, type Constraints } from '../../shape/constraints.js';
import { sameConstraint } from '../../shape/equality.js';
import { isDoubled } from '../../shape/presence.js';
import type { Shape } from '../../shape/shape.js';
import { draftOf } from '../check/drafts.js';
import type { EVALUATION } from '../check/evaluate.js';
import type { Under } from './conditions.js';
import type { Frame, PlanEnvironment, Selection } from './frame.js';
import { taskOp, type EvaluateOp, type Op, type Plan } from './ops.js';

/** Whether each part of the constraint can be checked and reported by itself. */
function isLoose({ composition, reportAsSingleViolation, parts }: ConstraintModel): boolean {
  return parts.length === 0 || (composition === 'AND' && !reportAsSingleViolation);
}

function unitsOf(constraint: ConstraintModel): ConstraintModel[] {
  if (!isLoose(constraint)) return [constraint];
  return [
    ...constraint.parts.flatMap(unitsOf),
    ...(constraint.validators.length > 0 ? [constraint] : []),
  ];
}

function isAsync(unit: ConstraintModel): boolean {
  return isLoose(unit) ? unit.definition.async === true : unit.async;
}

function checkOp(
  environment: PlanEnvironment,
  unit: ConstraintModel,
  parameterNames: readonly string[],
): Op {
  const { definition, attributes, validators, composition } = unit;
  const [only, second] = validators;
  const isAlone = isLoose(unit) && composition !== 'ALL_FALSE';
  if (isAlone && only?.form === 'check' && second === undefined) {
    return {
      op: 'check',
      constraint: unit,
      test: only.check,
      inline: (js, value) => definition.inline?.(js, value, attributes),
      testsNull: definition.acceptsNull === true,
      draft: draftOf(environment, unit),
    };
  }
  const { plannedOf, evaluator, ownEvaluator, onlyValidator } = codeOf<typeof EVALUATION>(unit);
  const planned = plannedOf(environment, unit, parameterNames);
  const evaluate = (isAlone ? ownEvaluator : evaluator)(planned);
  if (!isAsync(unit)) {
    return {
      op: 'evaluate',
      constraint: unit,
      testsNull: !isAlone || definition.acceptsNull === true,
      validator: isAlone ? onlyValidator(planned) : undefined,
      evaluate: evaluate as EvaluateOp['evaluate'],
    };
  }
  return taskOp((run, link, value, bean) =>
    run.defer(() => evaluate(value, run.options, bean), link, value, bean),
  );
}

function unwrapped(
  { environment, tracked }: Frame,
  shape: Shape,
  unit: ConstraintModel,
  check: Op,
): Op {
  const { containers, models } = environment;
  const forced = unit.unwrap === 'unwrap';
  const mayUnwrap =
    unit.unwrap === 'default' && unit.target === 'element' && containers.unwrapsByDefault;
  if (!forced && !mayUnwrap) return check;
  const type = shape.namedType;
  const isWrapper =
    type?.kind === 'class' &&
    models.settings.extractors.serving(type.type).some((each) => each.unwrapByDefault);
  return {
    op: 'each',
    arrayStep: undefined,
    builtInSlot: undefined,
    extract: (value) => containers.unwrap(value, forced, shape.label),
    testsNull: !forced && !isWrapper,
    tracked,
    large: undefined,
    body: [check],
  };
}

export interface ConstraintUsage {
  readonly parameterNames?: readonly string[];
  /** A class-level constraint checks the object, even one that is a container. */
  readonly isClassLevel?: boolean;
  /** Needed where constraints may be conditional. */
  readonly under?: Under;
}

export function planConstraints(
  frame: Frame,
  shape: Shape,
  selection: Selection,
  usage: ConstraintUsage = {},
): Plan {
  const units = shape.constraints
    .flatMap(unitsOf)
    .filter((unit, index, all) => all.findIndex((other) => sameConstraint(other, unit)) === index)
    .filter((unit) => selection.includes(unit) && (!selection.pass.mode.isPure || isPure(unit)))
    .filter((unit, _, all) => !isDoubled(unit, all));
  const planUnit = (unit: ConstraintModel): Op => {
    const check = checkOp(frame.environment, unit, usage.parameterNames ?? []);
    const op = usage.isClassLevel ? check : unwrapped(frame, shape, unit, check);
    if (!selection.shares(unit)) return op;
    const task = frame.task([op]);
    // A predicate cannot tell where it has been, and would run the check once in each pass.
    const whenValid = op.op === 'check' && unit.definition.pure ? [op] : undefined;
    return taskOp((run, link, value, bean) => run.once(unit, task, link, value, bean), whenValid);
  };
  const { under = (_, plan) => plan(selection) } = usage;
  const planUnits = (some: Constraints): Plan =>
    [...new Set(some.map(({ condition }) => condition))].flatMap((condition) =>
      under({ condition }, ({ includes }) =>
        some.filter((unit) => unit.condition === condition && includes(unit)).map(planUnit),
      ),
    );
  const immediate = planUnits(units.filter((unit) => !isAsync(unit)));
  const deferred = units.filter(isAsync);
  if (deferred.length === 0) return immediate;
  const steps = [frame.task(immediate), frame.task(planUnits(deferred))];
  const names = deferred.map(({ definition }) => definition.name).join(' and ');
  return [
    taskOp((run, link, value, bean) => {
      if (run.async) return run.sequence(steps, link, value, bean);
      throw asyncInSyncCall(`${shape.label}: ${names} is asynchronous, but the call is not`);
    }),
  ];
}
