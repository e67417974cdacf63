import { ValidationError } from '../../report/errors.js';
import { memo } from '../../report/memo.js';
import type { Class } from '../../report/values.js';
import { declaresData, impliedCascade } from '../../resolve/models.js';
import { warnOfIdleRules } from '../../resolve/unchecked.js';
import { innerShapes, shapeOf } from '../../shape/checks.js';
import type { ClassModel } from '../../shape/members.js';
import type { CascadeCheck, Shape } from '../../shape/shape.js';
import type { GroupPass, ValidationOrder } from '../run/passes.js';
import { Cascade } from '../traverse/cascade.js';
import type { Frame, PlanEnvironment } from './frame.js';
import type { DispatchOp, EnterOp, Plan, TaskOp } from './ops.js';

/** Plans the walk over a container that a bare `Valid` meets at run time. */
type ContentsPlanner = (frame: Frame, item: Shape) => Plan;

type CascadeOp = EnterOp | DispatchOp | TaskOp;

export function planCascade(
  frame: Frame,
  shape: Shape,
  cascade: CascadeCheck,
  pass: GroupPass,
  planContents: ContentsPlanner,
): CascadeOp {
  const order = frame.environment.passes.convert(pass, cascade.conversions);
  const { environment } = frame;
  const task = new Cascade(environment, shape, cascade, order, (target) => {
    const inner = legacyContents(shape, cascade, target);
    return frame.taskApart((apart) => planContents(apart, inner));
  });
  // Only a run remembers a large object, and spares its callbacks a second walk for the same groups.
  const isRepeated = order.flat().some(mayRepeat);
  const general: TaskOp = { op: 'task', task, predicate: isRepeated ? undefined : task.predicate };
  const { target, union } = cascade;
  const dispatch = (types: Iterable<readonly [string | undefined, Class]>): CascadeOp =>
    isRepeated
      ? general
      : {
          op: 'dispatch',
          discriminator: union?.discriminator,
          cases: Array.from(types, ([tag, type]) => ({
            tag,
            type,
            predicate: () => task.predicateOf(type),
            plan: () => planAhead(environment, cascade, type, order),
          })),
          otherwise: [general],
        };
  if (union !== undefined) return dispatch(union.types);
  const mayDescend =
    cascade.containers === 'descend' &&
    target !== undefined &&
    environment.models.settings.extractors.isContainerClass(target);
  if (target === undefined || mayDescend) return general;
  const [only, second] = order.flat();
  const body = only && !second ? inPlace(frame, cascade, target, only) : undefined;
  return body ? { ...body, otherwise: [general] } : dispatch([[undefined, target]]);
}

const contents = new WeakMap<Shape, Shape>();

/** The elements that a bare `Valid` finds at run time. Passes know them by this one object. */
function legacyContents(shape: Shape, cascade: CascadeCheck, target: Class | undefined): Shape {
  const containers = target === undefined ? 'bean' : 'refuse';
  const checks = [{ ...cascade, condition: undefined, target, containers } as const];
  return memo(contents, shape, () => shapeOf(`${shape.label}[]`, { checks }));
}

function mayRepeat({ groups, others }: GroupPass): boolean {
  return groups.size > 0 && [...groups].every((group) => others.has(group));
}

/** A class that is faulty or has no rules is told of only if an object of it is met. */
function planAhead(
  environment: PlanEnvironment,
  { isWritten, union }: CascadeCheck,
  type: Class,
  order: ValidationOrder,
): Plan | undefined {
  try {
    const model = environment.models.of(type);
    if (union === undefined && !declaresData(model)) return undefined;
    if (isWritten) warnOfIdleRules(environment.models, type, true);
    return order.flat().flatMap((pass) => environment.classPlan(model, pass));
  } catch (error) {
    if (error instanceof ValidationError) return undefined;
    throw error;
  }
}

function inPlace(
  frame: Frame,
  { isWritten }: CascadeCheck,
  type: Class,
  pass: GroupPass,
): Omit<EnterOp, 'otherwise'> | undefined {
  const { environment } = frame;
  const model = environment.models.of(type);
  if (isWritten) {
    warnOfIdleRules(environment.models, type, true);
    // Its subclasses may have rules, so only an object of this very class is worth a warning.
    if (!declaresData(model)) return undefined;
  }
  const { depth } = environment.settings.limits;
  const within =
    frame.entered.length < depth && fitsInPlace(frame, model, pass)
      ? frame.entering(model)
      : undefined;
  if (within === undefined) return undefined;
  return {
    op: 'enter',
    type,
    step: environment.beanCheck(model, pass).inPlace,
    maxDepth: frame.tracked ? depth - 1 : undefined,
    body: environment.planBean(within, model, pass),
  };
}

const CONSTANT_NESTING = 3;

/**
 * An object that is checked in place is not tracked. So it must not be able to close a cycle,
 * and if it can be met many times, its check must take constant time.
 */
function fitsInPlace(frame: Frame, model: ClassModel, { mode }: GroupPass): boolean {
  const { models } = frame.environment;
  const isConstant = (each: ClassModel, levels: number): boolean =>
    !each.hasForeignRules() && each.properties.every(({ shape }) => isShallow(shape, levels));
  const isShallow = (shape: Shape, levels: number): boolean =>
    [shape.checks, (mode.bound && impliedCascade(models, shape)) || []]
      .flat()
      .every((check) =>
        check.kind === 'cascade'
          ? levels > 0 && !!check.target && isConstant(models.of(check.target), levels - 1)
          : check.kind !== 'contents' && innerShapes(check).every((inner) => isShallow(inner, 0)),
      );
  return frame.tracked
    ? isConstant(model, 0)
    : !frame.inLoop || isConstant(model, CONSTANT_NESTING);
}
