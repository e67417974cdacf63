import { boundTypeOf } from '../../model/base/bound-type.js';
import type { CascadeModel, ClassModel, ElementModel } from '../../model/base/types.js';
import { declaresData } from '../../model/models.js';
import { warnOfIdleRules } from '../../model/unchecked.js';
import type { ValidationOrder } from '../run/passes.js';
import { Cascade } from '../traverse/cascade.js';
import { planBean } from './bean.js';
import { planContainer, type ElementUsage } from './element.js';
import type { PlanEnvironment } from './environment.js';
import type { Frame } from './frame.js';
import type { Op } from './ops.js';
import type { Selection } from './selection.js';

export function planCascade(
  frame: Frame,
  element: ElementModel,
  selection: Selection,
  usage: ElementUsage,
): Op | undefined {
  const { environment } = frame;
  const { pass } = selection;
  const isImplied = pass.mode.bound || usage.isInput;
  const cascade = element.cascade ?? (isImplied ? impliedCascade(environment, element) : undefined);
  if (cascade === undefined) return undefined;
  const checksRules = element.cascade !== undefined || usage.isInput;
  const order = environment.passes.convert(
    checksRules ? pass : { ...pass, groups: new Set() },
    cascade.conversions,
  );
  return cascadeOp(frame, element, cascade, order, selection);
}

/** The binder builds an instance for a property of a class type, so its types need checking. */
function impliedCascade(
  { models }: PlanEnvironment,
  element: ElementModel,
): CascadeModel | undefined {
  const type = boundTypeOf(element);
  if (type?.kind !== 'class' || !declaresData(models.of(type.type))) return undefined;
  return {
    target: type.type,
    union: undefined,
    conversions: new Map(),
    containers: 'refuse',
    containerOnly: false,
  };
}

const contents = new WeakMap<ElementModel, ElementModel>();

/** The elements that a bare `Valid` finds at run time. Passes know them by this one object. */
function legacyContents(
  { models }: PlanEnvironment,
  element: ElementModel,
  cascade: CascadeModel,
  target: CascadeModel['target'],
): ElementModel {
  if (!contents.has(element)) {
    contents.set(element, {
      ...models.ofRules([], `${element.label}[]`),
      cascade: { ...cascade, target, containers: target === undefined ? 'bean' : 'refuse' },
    });
  }
  return contents.get(element) as ElementModel;
}

function cascadeOp(
  frame: Frame,
  element: ElementModel,
  cascade: CascadeModel,
  order: ValidationOrder,
  selection: Selection,
): Op {
  const { environment } = frame;
  const otherwise = new Cascade(environment, element, cascade, order, (target) => {
    const inner = legacyContents(environment, element, cascade, target);
    return frame.taskApart((apart) =>
      planContainer(apart, element, 'contents', inner, selection, {}),
    );
  });
  const { target } = cascade;
  const [pass, secondPass] = order.flat();
  const mayDescend =
    cascade.containers === 'descend' &&
    target !== undefined &&
    environment.models.settings.extractors.isContainerClass(target);
  if (target === undefined || pass === undefined || secondPass !== undefined || mayDescend) {
    return { op: 'task', task: otherwise };
  }
  const model = environment.models.of(target);
  if (cascade.isWritten) {
    warnOfIdleRules(environment.models, target, true);
    // Its subclasses may have rules, so only an object of this very class is worth a warning.
    if (!declaresData(model)) return { op: 'task', task: otherwise };
  }
  const { depth } = environment.settings.limits;
  const within =
    frame.entered.length < depth && fitsInPlace(frame, model) ? frame.entering(model) : undefined;
  if (within === undefined) return { op: 'task', task: otherwise };
  return {
    op: 'enter',
    type: target,
    step: environment.beanCheck(model, pass).inPlace,
    maxDepth: frame.tracked ? depth - 1 : undefined,
    body: planBean(within, model, pass),
    otherwise: [{ op: 'task', task: otherwise }],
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
  return model.properties.every(({ element: { cascade, containers } }) => {
    if (containers.length > 0) return false;
    if (cascade === undefined) return true;
    return (
      nesting > 0 &&
      cascade.target !== undefined &&
      isConstant(environment, environment.models.of(cascade.target), nesting - 1)
    );
  });
}
