import { boundTypeOf } from '../model/bound-type.js';
import { declaresData } from '../model/models.js';
import type { CascadeModel, ClassModel, ElementModel } from '../model/types.js';
import { warnOfIdleRules } from '../model/unchecked.js';
import { Cascade } from './cascade.js';
import type { Engine } from './engine.js';
import type { Op } from './ops.js';
import type { Route } from './passes.js';
import { planBean } from './plan-bean.js';
import { planContainer, type ElementPlace } from './plan-element.js';
import type { Scope } from './scope.js';
import type { Selection } from './selection.js';

export function planCascade(
  scope: Scope,
  element: ElementModel,
  selection: Selection,
  place: ElementPlace,
): Op | undefined {
  const { engine } = scope;
  const { pass } = selection;
  const isImplied = pass.mode.bound || place.isInput;
  const cascade = element.cascade ?? (isImplied ? impliedCascade(engine, element) : undefined);
  if (cascade === undefined) return undefined;
  const checksRules = element.cascade !== undefined || place.isInput;
  const route = engine.passes.convert(
    checksRules ? pass : { ...pass, groups: new Set() },
    cascade.conversions,
  );
  return cascadeOp(scope, element, cascade, route, selection);
}

/** The binder builds an instance for a property of a class type, so its types need checking. */
function impliedCascade({ models }: Engine, element: ElementModel): CascadeModel | undefined {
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
  { models }: Engine,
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
  scope: Scope,
  element: ElementModel,
  cascade: CascadeModel,
  route: Route,
  selection: Selection,
): Op {
  const { engine } = scope;
  const otherwise = new Cascade(engine, element, cascade, route, (target) => {
    const inner = legacyContents(engine, element, cascade, target);
    return scope.taskApart((apart) =>
      planContainer(apart, element, 'contents', inner, selection, {}),
    );
  });
  const { target } = cascade;
  const [pass, secondPass] = route.flat();
  const mayDescend =
    cascade.containers === 'descend' &&
    target !== undefined &&
    engine.models.settings.extractors.isContainerClass(target);
  if (target === undefined || pass === undefined || secondPass !== undefined || mayDescend) {
    return { op: 'task', task: otherwise };
  }
  const model = engine.models.of(target);
  if (cascade.isWritten) {
    warnOfIdleRules(engine.models, target, true);
    // Its subclasses may have rules, so only an object of this very class is worth a warning.
    if (!declaresData(model)) return { op: 'task', task: otherwise };
  }
  const { depth } = engine.settings.limits;
  const within =
    scope.entered.length < depth && fitsInPlace(scope, model) ? scope.entering(model) : undefined;
  if (within === undefined) return { op: 'task', task: otherwise };
  return {
    op: 'enter',
    type: target,
    step: engine.visit(model, pass).inPlace,
    maxDepth: scope.tracked ? depth - 1 : undefined,
    body: planBean(within, model, pass),
    otherwise: [{ op: 'task', task: otherwise }],
  };
}

/**
 * An object that is checked in place is not tracked. So it must not be able to close a cycle,
 * and if it can be met many times, its check must take constant time.
 */
function fitsInPlace({ engine, tracked, inLoop }: Scope, model: ClassModel): boolean {
  if (tracked) return isConstant(engine, model, 0);
  return !inLoop || isConstant(engine, model, CONSTANT_NESTING);
}

const CONSTANT_NESTING = 3;

function isConstant(engine: Engine, model: ClassModel, nesting: number): boolean {
  return model.properties.every(({ element: { cascade, containers } }) => {
    if (containers.length > 0) return false;
    if (cascade === undefined) return true;
    return (
      nesting > 0 &&
      cascade.target !== undefined &&
      isConstant(engine, engine.models.of(cascade.target), nesting - 1)
    );
  });
}
