import type { ClassModel, PropertyModel } from '../../model/base/types.js';
import { elementsWithin } from '../../model/builders/element.js';
import { callbackError } from '../../report/errors.js';
import { PathLink, type MemberStep } from '../../report/path-link.js';
import { LinkedPath } from '../../report/path.js';
import { isPlainObject, type AnyFunction } from '../../report/values.js';
import { builtInDraft } from '../check/drafts.js';
import { unknownEntries } from '../run/binding-marks.js';
import { getterRead } from '../run/getter-read.js';
import type { GroupPass } from '../run/passes.js';
import type { Run } from '../run/run.js';
import type { TraversableResolver } from '../run/settings.js';
import type { Task } from '../run/task.js';
import { planConstraints } from './constraints.js';
import { holdingErrors, isUnruled, planElement } from './element.js';
import type { Frame } from './frame.js';
import { taskOp, type HopOp, type Op, type Plan } from './ops.js';
import { planPass, typesOnly, type Selection } from './selection.js';

export function planBean(frame: Frame, model: ClassModel, pass: GroupPass): Plan {
  const plan = planPass(frame, model, pass, (within, selection) =>
    whole(
      model.properties.flatMap((property) => planProperty(within, property, selection, false)),
      holdingErrors(
        pass.mode.bound,
        planConstraints(within, model.classLevel, selection, { isClassLevel: true }),
      ),
    ),
  );
  return pass.mode.rejectUnknown ? [...plan, rejectUnknownKeys(frame)] : plan;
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
  frame: Frame,
  property: PropertyModel,
  selection: Selection,
  supplied: boolean,
): Plan {
  const { name, access, element } = property;
  const { partial, bound } = selection.pass.mode;
  const isData = access === 'field' && !(name in Object.prototype);
  const read: HopOp['read'] = supplied ? undefined : isData ? name : propertyReader(property);
  const plan = (within: Frame, selected: Selection): Plan => {
    if (!property.writable && isUnruled(element, selected)) return [];
    const rules = planElement(within, element, selected, {
      isDetached: supplied,
      hasSetter: access === 'accessor' && property.writable,
    });
    if (rules.length === 0) return rules;
    const body: Plan = partial ? [{ op: 'if', test: 'defined', body: rules }] : rules;
    return holdingErrors(bound && access !== 'field', [
      {
        op: 'hop',
        step: propertyStep(property),
        read,
        source: isData ? undefined : property,
        body,
      },
    ]);
  };
  const resolver = frame.environment.settings.traversableResolver;
  if (resolver === undefined) return plan(frame, selection);

  const full = plan(frame.apart(), selection);
  if (full.length === 0) return full;
  const deep = frame.task(full);
  const cascades = selection.cascades && elementsWithin(element).some(({ cascade }) => cascade);
  // The resolver guards the server's objects. Input has been read already, and must have its types.
  const types = bound
    ? frame.taskApart((apart) => plan(apart, typesOnly(frame, selection)))
    : undefined;
  const own = bound
    ? { ...typesOnly(frame, selection), includes: selection.includes }
    : { ...selection, cascades: false };
  const shallow = cascades ? frame.taskApart((apart) => plan(apart, own)) : deep;
  return [
    taskOp((run, link, value, bean) => {
      if (!permits(resolver, 'isReachable', run, link, property, bean))
        return types?.execute(run, link, value, bean);
      const isDeep = !cascades || permits(resolver, 'isCascadable', run, link, property, bean);
      (isDeep ? deep : shallow).execute(run, link, value, bean);
    }),
  ];
}

function permits(
  resolver: TraversableResolver,
  question: keyof TraversableResolver,
  run: Run,
  link: PathLink | undefined,
  property: PropertyModel,
  holder: unknown,
): boolean {
  const node = new LinkedPath(new PathLink(link, propertyStep(property), undefined)).leaf;
  const access = property.access === 'field' ? 'field' : 'getter';
  // The holder's own node is needed only where it carries a position.
  const isNamed = link?.step.kind === 'bean' && link.parent?.step.kind !== 'container-element';
  const toHolder = new LinkedPath(isNamed ? (link.parent ?? link) : link);
  try {
    return resolver[question]?.(holder, node, run.origin.rootBeanClass, toHolder, access) ?? true;
  } catch (error) {
    throw callbackError(`The traversableResolver, asked about ${property.element.label},`, error);
  }
}

function rejectUnknownKeys({ environment }: Frame): Op {
  const draft = builtInDraft(environment, 'UnknownKey', {});
  const report: Task = {
    execute(run, link, value) {
      for (const [name, item] of unknownEntries.get(value as object) ?? []) {
        run.report(draft, new PathLink(link, { kind: 'property', name }, item), item, value);
      }
    },
  };
  return {
    op: 'if',
    test: (value) => unknownEntries.has(value as object),
    body: [taskOp((run, link, value, bean) => run.once(unknownEntries, report, link, value, bean))],
  };
}
