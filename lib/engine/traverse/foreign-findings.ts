import { asyncInSyncCall, callbackError, ValidationError } from '../../report/errors.js';
import { PathLink, type BeanStep, type Link } from '../../report/path-link.js';
import type { Class } from '../../report/values.js';
import type { ViolationDraft } from '../../report/violation.js';
import type { SourceFault, SourceFinding, SourceOutcome } from '../../shape/rule-source.js';
import { LIST_STEP, MAP_VALUE_STEP } from '../run/extraction.js';
import type { GroupPass } from '../run/passes.js';
import type { Run } from '../run/run.js';
import type { TraversalEnvironment } from './bean-check.js';

interface Reporting {
  readonly engine: TraversalEnvironment;
  readonly run: Run;
  readonly pass: GroupPass;
}

const BEAN_STEP: BeanStep = { kind: 'bean' };
const NO_ATTRIBUTES = Object.freeze({});

/** Makes violations of what a rule source has found in an object. */
export function reportOutcome(
  reporting: Reporting,
  type: Class,
  { findings, pending, held }: SourceOutcome,
  link: Link,
  object: unknown,
): void {
  const { run } = reporting;
  const failure = (error: unknown): Error =>
    error instanceof ValidationError ? error : callbackError(`A validator of ${type.name}`, error);
  const report = (): void => {
    for (const error of held) run.hold(failure(error));
    for (const finding of findings) reportFinding(reporting, finding, link, object);
  };
  if (pending === undefined) return report();
  if (!run.async) {
    throw asyncInSyncCall(
      `${type.name} has an asynchronous validator, but the call is not asynchronous`,
    );
  }
  run.after(() => pending.catch((error) => Promise.reject(failure(error))), report);
}

function reportFinding(
  reporting: Reporting,
  finding: SourceFinding,
  above: Link,
  holder: unknown,
): void {
  const { engine, run, pass } = reporting;
  const { value, faults, within, checkAs } = finding;
  const link = linkOf(finding, above);
  for (const fault of faults) {
    const execute = (): void => run.report(draftOf(engine, fault), link, value, holder);
    // Every pass meets the very same fault for a value that could not be read.
    if (pass.others.size > 0) run.once(fault, { execute }, link, value, holder);
    else execute();
  }
  if (checkAs !== undefined)
    engine.beanCheck(engine.models.of(checkAs), pass).execute(run, link, value);
  for (const inner of within) {
    if (inner.place && 'container' in inner.place) reportFinding(reporting, inner, link, holder);
    else reportFinding(reporting, inner, new PathLink(link, BEAN_STEP, value), value);
  }
}

function linkOf({ place, value }: SourceFinding, above: Link): typeof above {
  if (place === undefined) return above;
  if ('container' in place) {
    const step = place.container === 'map' ? MAP_VALUE_STEP : LIST_STEP;
    return new PathLink(above, step, value, place.key);
  }
  const { property: name, wireName } = place;
  return new PathLink(above, { kind: 'property', name, wireName }, value);
}

function draftOf(
  { models }: TraversalEnvironment,
  { constraint, message, context }: SourceFault,
): ViolationDraft {
  return {
    constraint,
    template: message,
    attributes: NO_ATTRIBUTES,
    payload: [models.settings.ruleSource?.name],
    dynamicPayload: context,
    render: () => message,
  };
}
