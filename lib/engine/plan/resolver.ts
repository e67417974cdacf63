import { PathLink, type Link } from '../../report/path-link.js';
import { LinkedPath } from '../../report/path.js';
import { hasCascade, shapesWithin } from '../../shape/checks.js';
import type { PropertyModel } from '../../shape/members.js';
import type { Run } from '../run/run.js';
import type { TraversableResolver } from '../run/settings.js';
import { askResolver, loadTest, resolvedReader } from '../traverse/read-property.js';
import type { Frame, PropertyPlanner, Selection } from './frame.js';
import { taskOp, type Plan } from './ops.js';
import { typesOnly } from './selection.js';

/** Puts the questions of the validator's `traversableResolver` before a property's plan. */
export function planWithResolver(
  frame: Frame,
  property: PropertyModel,
  selection: Selection,
  supplied: boolean,
  planProperty: PropertyPlanner,
): Plan {
  const resolver = frame.environment.settings.traversableResolver as TraversableResolver;
  const { bound } = selection.pass.mode;
  const reader = resolver.read && resolvedReader(resolver, property);
  const plan: PropertyPlanner = (within, selected) => planProperty(within, selected, reader);
  const full = plan(frame.apart(), selection);
  if (full.length === 0) return full;
  const deep = frame.task(full);
  const cascades = selection.cascades && shapesWithin(property.shape).some(hasCascade);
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
  link: Link,
  property: PropertyModel,
  holder: unknown,
): boolean {
  const ask = resolver[question];
  if (ask === undefined) return true;
  const node = new LinkedPath(
    new PathLink(link, { kind: 'property', name: property.nodeName ?? property.name }, undefined),
  ).leaf;
  const access = property.access === 'field' ? 'field' : 'getter';
  // The holder's own node is needed only where it carries a position.
  const isNamed = link?.step.kind === 'bean' && link.parent?.step.kind !== 'container-element';
  const toHolder = new LinkedPath(isNamed ? (link.parent ?? link) : link);
  return askResolver(
    property,
    () => ask.call(resolver, holder, node, run.origin.rootBeanClass, toHolder, access) ?? true,
  );
}
