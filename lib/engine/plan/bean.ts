import { feature } from '../../report/feature.js';
import { PathLink, type MemberStep } from '../../report/path-link.js';
import { LinkedPath } from '../../report/path.js';
import { warnOfClassValidator } from '../../resolve/unchecked.js';
import type { ClassModel, PropertyModel } from '../../shape/types.js';
import { builtInDraft } from '../check/drafts.js';
import { unknownEntries } from '../run/binding-marks.js';
import type { GroupPass } from '../run/passes.js';
import type { Run, Task } from '../run/run.js';
import type { TraversableResolver } from '../run/settings.js';
import {
  askResolver,
  hasCascade,
  isPlainField,
  loadTest,
  propertyReader,
  resolvedReader,
} from '../traverse/read-property.js';
import { holdingErrors, isUnruled } from './conditions.js';
import { planConstraints } from './constraints.js';
import { ifDefined, planElement } from './element.js';
import type { Frame } from './frame.js';
import { taskOp, type HopOp, type Op, type Plan } from './ops.js';
import { planPass, typesOnly, type Selection } from './selection.js';

export function planBean(frame: Frame, model: ClassModel, pass: GroupPass): Plan {
  warnOfClassValidator(frame.environment.models, model.type);
  const own = planPass(frame, model, pass, (within, selection) =>
    whole(
      model.properties.flatMap((property) => planProperty(within, property, selection, false)),
      holdingErrors(
        pass.mode.bound,
        planConstraints(within, model.classLevel, selection, { isClassLevel: true }),
      ),
    ),
  );
  const theirs =
    frame.environment.models.settings.ruleSource &&
    feature('ruleSources').planForeignRules(frame, model, pass);
  const plan = [...(theirs ?? []), ...own];
  return pass.mode.unknownKeys === 'reject' ? [...plan, rejectUnknownKeys(frame)] : plan;
}

export function whole(members: Plan, checks: Plan): Plan {
  return members.length > 0 && checks.length > 0
    ? [{ op: 'whole', members, checks }]
    : [...checks, ...members];
}

export function propertyStep({
  name,
  nodeName = name,
  wireName,
  access,
}: PropertyModel): MemberStep {
  return { kind: 'property', name: nodeName, wireName, computed: access !== 'field' };
}

/** If `supplied`, the current value is the property's rather than its holder. */
export function planProperty(
  frame: Frame,
  property: PropertyModel,
  selection: Selection,
  supplied: boolean,
): Plan {
  const { name, access, hasSetter, element } = property;
  const { partial, bound } = selection.pass.mode;
  const resolver = frame.environment.settings.traversableResolver;
  const isData = isPlainField(property) && !resolver?.read;
  const reader = (): HopOp['read'] =>
    resolver?.read ? resolvedReader(resolver, property) : propertyReader(property);
  const read = supplied ? undefined : isData ? name : reader();
  const usage = { isDetached: supplied, hasSetter, isProperty: true };
  const plan = (within: Frame, selected: Selection): Plan => {
    if (!property.writable && isUnruled(element, selected)) return [];
    const rules = planElement(within, element, selected, usage);
    if (rules.length === 0) return rules;
    const body =
      partial && !element.ifPresent ? ifDefined(within, element, selected, usage, rules) : rules;
    return holdingErrors(bound && access !== 'field', [
      {
        op: 'hop',
        step: propertyStep(property),
        read,
        identity: isData ? undefined : property,
        body,
      },
    ]);
  };
  if (resolver === undefined) return plan(frame, selection);

  const full = plan(frame.apart(), selection);
  if (full.length === 0) return full;
  const deep = frame.task(full);
  const cascades = selection.cascades && hasCascade(property);
  // Binding has just made its objects, so no ORM has left anything out of them.
  const isLoaded = bound || supplied ? () => true : loadTest(resolver, property);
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
      if (!isLoaded(bean)) return;
      if (!permits(resolver, 'isReachable', run, link, property, bean))
        return types?.execute(run, link, value, bean);
      const isDeep = !cascades || permits(resolver, 'isCascadable', run, link, property, bean);
      (isDeep ? deep : shallow).execute(run, link, value, bean);
    }),
  ];
}

function permits(
  resolver: TraversableResolver,
  question: 'isReachable' | 'isCascadable',
  run: Run,
  link: PathLink | undefined,
  property: PropertyModel,
  holder: unknown,
): boolean {
  const ask = resolver[question];
  if (ask === undefined) return true;
  const node = new LinkedPath(new PathLink(link, propertyStep(property), undefined)).leaf;
  const access = property.access === 'field' ? 'field' : 'getter';
  // The holder's own node is needed only where it carries a position.
  const isNamed = link?.step.kind === 'bean' && link.parent?.step.kind !== 'container-element';
  const toHolder = new LinkedPath(isNamed ? (link.parent ?? link) : link);
  return askResolver(
    property,
    () => ask.call(resolver, holder, node, run.origin.rootBeanClass, toHolder, access) ?? true,
  );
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
