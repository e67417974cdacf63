import type { ClassModel, PropertyModel } from '../../model/base/types.js';
import { elementsWithin } from '../../model/builders/element.js';
import { callbackError } from '../../report/errors.js';
import { TrailPath } from '../../report/path.js';
import { Trail, type MemberStep } from '../../report/trail.js';
import { isPlainObject, type AnyFunction } from '../../report/values.js';
import { engineFinding } from '../check/findings.js';
import { unknownEntries } from '../run/binding-marks.js';
import { getterRead } from '../run/getter-read.js';
import type { Pass } from '../run/passes.js';
import type { Run } from '../run/run.js';
import type { TraversableResolver } from '../run/settings.js';
import type { Task } from '../run/task.js';
import { planConstraints } from './constraints.js';
import { guarded, isUnruled, planElement } from './element.js';
import { taskOp, type HopOp, type Op, type Plan } from './ops.js';
import type { Scope } from './scope.js';
import { planPass, typesOnly, type Selection } from './selection.js';

export function planBean(scope: Scope, model: ClassModel, pass: Pass): Plan {
  const plan = planPass(scope, model, pass, (within, selection) =>
    whole(
      model.properties.flatMap((property) => planProperty(within, property, selection, false)),
      guarded(
        pass.mode.bound,
        planConstraints(within, model.classLevel, selection, { isClassLevel: true }),
      ),
    ),
  );
  return pass.mode.rejectUnknown ? [...plan, rejectUnknownKeys(scope)] : plan;
}

export function whole(members: Plan, checks: Plan): Plan {
  return members.length > 0 && checks.length > 0
    ? [{ op: 'whole', members, checks }]
    : [...checks, ...members];
}

export function propertyStep({ name, nodeName = name, access }: PropertyModel): MemberStep {
  return { kind: 'property', name: nodeName, computed: access !== 'field' };
}

/** Reads a property from an instance, or from a plain object that stands for one. */
export function propertyReader({
  name,
  member,
  access,
  element,
}: PropertyModel): (holder: unknown) => unknown {
  const isInherited = name in Object.prototype;
  return (holder) => {
    const data = holder as Record<string, unknown>;
    if (isInherited && !Object.hasOwn(data, name) && (access === 'field' || isPlainObject(data)))
      return undefined;
    const { holder: outerHolder, member: outerMember } = getterRead;
    getterRead.holder = holder;
    getterRead.member = member;
    try {
      const isCall = access === 'method' && typeof data[member] === 'function';
      return isCall ? (data[member] as AnyFunction).call(data) : data[name];
    } catch (error) {
      throw callbackError(`The getter ${element.label}`, error);
    } finally {
      getterRead.holder = outerHolder;
      getterRead.member = outerMember;
    }
  };
}

/** If `supplied`, the current value is the property's rather than its holder. */
export function planProperty(
  scope: Scope,
  property: PropertyModel,
  selection: Selection,
  supplied: boolean,
): Plan {
  const { name, access, element } = property;
  const { partial, bound } = selection.pass.mode;
  const isData = access === 'field' && !(name in Object.prototype);
  const read: HopOp['read'] = supplied ? undefined : isData ? name : propertyReader(property);
  const plan = (within: Scope, selected: Selection): Plan => {
    if (!property.writable && isUnruled(element, selected)) return [];
    const rules = planElement(within, element, selected, {
      isDetached: supplied,
      hasSetter: access === 'accessor' && property.writable,
    });
    if (rules.length === 0) return rules;
    const body: Plan = partial ? [{ op: 'if', test: 'defined', body: rules }] : rules;
    return guarded(bound && access !== 'field', [
      { op: 'hop', step: propertyStep(property), read, body },
    ]);
  };
  const resolver = scope.environment.settings.traversableResolver;
  if (resolver === undefined) return plan(scope, selection);

  const full = plan(scope.apart(), selection);
  if (full.length === 0) return full;
  const deep = scope.task(full);
  const cascades = selection.cascades && elementsWithin(element).some(({ cascade }) => cascade);
  // The resolver guards the server's objects. Input has been read already, and must have its types.
  const types = bound
    ? scope.taskApart((apart) => plan(apart, typesOnly(scope, selection)))
    : undefined;
  const own = bound
    ? { ...typesOnly(scope, selection), includes: selection.includes }
    : { ...selection, cascades: false };
  const shallow = cascades ? scope.taskApart((apart) => plan(apart, own)) : deep;
  return [
    taskOp((run, trail, value, bean) => {
      if (!permits(resolver, 'isReachable', run, trail, property, bean))
        return types?.execute(run, trail, value, bean);
      const isDeep = !cascades || permits(resolver, 'isCascadable', run, trail, property, bean);
      (isDeep ? deep : shallow).execute(run, trail, value, bean);
    }),
  ];
}

function permits(
  resolver: TraversableResolver,
  question: keyof TraversableResolver,
  run: Run,
  trail: Trail | undefined,
  property: PropertyModel,
  holder: unknown,
): boolean {
  const node = new TrailPath(new Trail(trail, propertyStep(property), undefined)).leaf;
  const access = property.access === 'field' ? 'field' : 'getter';
  // The holder's own node is needed only where it carries a position.
  const isNamed = trail?.step.kind === 'bean' && trail.parent?.step.kind !== 'container-element';
  const toHolder = new TrailPath(isNamed ? (trail.parent ?? trail) : trail);
  try {
    return resolver[question]?.(holder, node, run.origin.rootBeanClass, toHolder, access) ?? true;
  } catch (error) {
    throw callbackError(`The traversableResolver, asked about ${property.element.label},`, error);
  }
}

function rejectUnknownKeys({ environment }: Scope): Op {
  const finding = engineFinding(environment, 'UnknownKey', {});
  const report: Task = {
    execute(run, trail, value) {
      for (const [name, item] of unknownEntries.get(value as object) ?? []) {
        run.report(finding, new Trail(trail, { kind: 'property', name }, item), item, value);
      }
    },
  };
  return {
    op: 'if',
    test: (value) => unknownEntries.has(value as object),
    body: [
      taskOp((run, trail, value, bean) => run.once(unknownEntries, report, trail, value, bean)),
    ],
  };
}
