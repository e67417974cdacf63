import { PathLink, type MemberStep } from '../../report/path-link.js';
import { warnOfClassValidator } from '../../resolve/unchecked.js';
import type { ClassModel, PropertyModel } from '../../shape/members.js';
import { builtInDraft, labelOf } from '../check/drafts.js';
import type { CheckEnvironment } from '../check/environment.js';
import { unknownEntries } from '../run/binding-marks.js';
import type { GroupPass } from '../run/passes.js';
import type { Task } from '../run/run.js';
import { isPlainField, propertyReader } from '../traverse/read-property.js';
import { holdingErrors, isUnruled } from './conditions.js';
import { planConstraints } from './constraints.js';
import type { Frame, PropertyPlanner, Selection } from './frame.js';
import { taskOp, type Op, type Plan } from './ops.js';
import { planPass } from './selection.js';
import { ifDefined, planShape } from './shape.js';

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
  const plan = [...(frame.environment.foreign?.plan(model, pass) ?? []), ...own];
  return pass.mode.unknownKeys === 'reject' ? [...plan, rejectUnknownKeys(frame)] : plan;
}

export function whole(members: Plan, checks: Plan): Plan {
  return members.length > 0 && checks.length > 0
    ? [{ op: 'whole', members, checks }]
    : [...checks, ...members];
}

export function propertyStep(environment: CheckEnvironment, property: PropertyModel): MemberStep {
  const { name, nodeName = name, wireName, access, shape } = property;
  const label = labelOf(environment, shape);
  return { kind: 'property', name: nodeName, wireName, label, computed: access !== 'field' };
}

/** If `supplied`, the current value is the property's rather than its holder. */
export function planProperty(
  frame: Frame,
  property: PropertyModel,
  selection: Selection,
  supplied: boolean,
): Plan {
  const { name, access, hasSetter, shape } = property;
  const { partial, bound, half } = selection.pass.mode;
  const { isReadOnly, isWriteOnly } = shape.wire;
  if (bound ? isReadOnly : isWriteOnly && half === 'returnValue') return [];
  // What was bound without it is handed on to a service.
  const mayLack = partial || (isReadOnly && half === 'parameters');
  const { planWithResolver } = frame.environment;
  const usage = { isDetached: supplied, hasSetter, isProperty: true };
  const plan: PropertyPlanner = (within, selected, reader) => {
    const isData = isPlainField(property) && !reader;
    const read = supplied ? undefined : isData ? name : (reader ?? propertyReader(property));
    if (!property.writable && isUnruled(shape, selected)) return [];
    const rules = planShape(within, shape, selected, usage);
    if (rules.length === 0) return rules;
    const body =
      mayLack && !shape.presence.isOptional
        ? ifDefined(within, shape, selected, usage, rules)
        : rules;
    const identity = isData ? undefined : property;
    const step = propertyStep(frame.environment, property);
    return holdingErrors(bound && access !== 'field', [{ op: 'hop', step, read, identity, body }]);
  };
  return planWithResolver?.(frame, property, selection, supplied, plan) ?? plan(frame, selection);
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
