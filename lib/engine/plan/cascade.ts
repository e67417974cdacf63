import { ValidationError } from '../../report/errors.js';
import type { Class } from '../../report/values.js';
import { declaresData, impliedCascade } from '../../resolve/models.js';
import { warnOfIdleRules } from '../../resolve/unchecked.js';
import { elementsWithin, emptyElement } from '../../shape/elements.js';
import type { CascadeModel, ClassModel, ElementModel } from '../../shape/types.js';
import type { GroupPass, ValidationOrder } from '../run/passes.js';
import { Cascade } from '../traverse/cascade.js';
import type { Frame, PlanEnvironment } from './frame.js';
import type { DispatchOp, EnterOp, Plan, TaskOp } from './ops.js';
import type { Selection } from './selection.js';

/** Plans the walk over a container that a bare `Valid` meets at run time. */
type ContentsPlanner = (frame: Frame, item: ElementModel) => Plan;

type CascadeOp = EnterOp | DispatchOp | TaskOp;

export function planCascade(
  frame: Frame,
  element: ElementModel,
  selection: Selection,
  isInput: boolean,
  planContents: ContentsPlanner,
): CascadeOp | undefined {
  const { environment } = frame;
  const { pass } = selection;
  // The binder builds an instance for a property of a class type, so its types need checking.
  const isImplied = pass.mode.bound || isInput;
  const cascade =
    element.cascade ?? (isImplied ? impliedCascade(environment.models, element) : undefined);
  if (cascade === undefined) return undefined;
  const checksRules = element.cascade !== undefined || isInput;
  const order = environment.passes.convert(
    checksRules ? pass : { ...pass, groups: new Set() },
    cascade.conversions,
  );
  return cascadeOp(frame, element, cascade, order, planContents);
}

const contents = new WeakMap<ElementModel, ElementModel>();

/** The elements that a bare `Valid` finds at run time. Passes know them by this one object. */
function legacyContents(
  element: ElementModel,
  cascade: CascadeModel,
  target: CascadeModel['target'],
): ElementModel {
  if (!contents.has(element)) {
    contents.set(element, {
      ...emptyElement(`${element.label}[]`),
      cascade: {
        ...cascade,
        condition: undefined,
        target,
        containers: target === undefined ? 'bean' : 'refuse',
      },
    });
  }
  return contents.get(element) as ElementModel;
}

function cascadeOp(
  frame: Frame,
  element: ElementModel,
  cascade: CascadeModel,
  order: ValidationOrder,
  planContents: ContentsPlanner,
): CascadeOp {
  const { environment } = frame;
  const task = new Cascade(environment, element, cascade, order, (target) => {
    const inner = legacyContents(element, cascade, target);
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
  const [pass, secondPass] = order.flat();
  const body = pass && !secondPass ? inPlace(frame, cascade, target, pass) : undefined;
  return body ? { ...body, otherwise: [general] } : dispatch([[undefined, target]]);
}

function mayRepeat({ groups, others }: GroupPass): boolean {
  return groups.size > 0 && [...groups].every((group) => others.has(group));
}

/** A class that is faulty or has no rules is told of only if an object of it is met. */
function planAhead(
  environment: PlanEnvironment,
  { isWritten, union }: CascadeModel,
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
  { isWritten }: CascadeModel,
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
    frame.entered.length < depth && fitsInPlace(frame, model) ? frame.entering(model) : undefined;
  if (within === undefined) return undefined;
  return {
    op: 'enter',
    type,
    step: environment.beanCheck(model, pass).inPlace,
    maxDepth: frame.tracked ? depth - 1 : undefined,
    body: environment.planBean(within, model, pass),
  };
}

/**
 * An object that is checked in place is not tracked. So it must not be able to close a cycle,
 * and if it can be met many times, its check must take constant time.
 */
function fitsInPlace({ environment, tracked, inLoop }: Frame, model: ClassModel): boolean {
  if (tracked) return isConstant(environment, model, 0);
  return !inLoop || isConstant(environment, model, CONSTANT_NESTING);
}

const CONSTANT_NESTING = 3;

function isConstant(environment: PlanEnvironment, model: ClassModel, nesting: number): boolean {
  if (model.hasForeignRules()) return false;
  return model.properties.every(({ element }) => {
    const { cascade, containers } = element;
    if (
      containers.length > 0 ||
      elementsWithin(element)
        .slice(1)
        .some((list) => list.cascade ?? list.containers[0])
    )
      return false;
    if (cascade === undefined) return true;
    return (
      nesting > 0 &&
      cascade.target !== undefined &&
      isConstant(environment, environment.models.of(cascade.target), nesting - 1)
    );
  });
}
