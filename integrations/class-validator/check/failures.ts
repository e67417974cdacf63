import { isObject } from '../../http/origin.js';
import { classOf } from '../classes.js';
import { Finding } from '../finding.js';
import { metadataOf } from './metadata.js';

function keyOf({ place }: Finding): unknown {
  return place && ('property' in place ? place.property : place.key);
}

/** Elements go by their index and properties as they are declared, after the unknown keys. */
function sort(findings: Finding[], holder: unknown): void {
  const type = isObject(holder) ? classOf(holder) : undefined;
  const names: unknown[] = type ? [...metadataOf(type).keys()] : [];
  const rankOf = (key: unknown): number => (typeof key === 'number' ? key : names.indexOf(key));
  findings.sort((one, other) => rankOf(keyOf(one)) - rankOf(keyOf(other)));
}

/**
 * Adds what could not be converted to what the rules have found in `holder`. Such a value has stayed
 * as it was sent, so a rule that fails on it says better what is wrong, and is reported alone.
 */
export function addFailures(
  findings: Finding[],
  failures: readonly Finding[],
  holder: unknown,
  stopsAtFirst: boolean,
): void {
  const byKey = new Map(findings.map((finding) => [keyOf(finding), finding]));
  for (const failure of failures) {
    let finding = byKey.get(keyOf(failure));
    if (finding === undefined) {
      finding = new Finding(failure.place, failure.value);
      byKey.set(keyOf(failure), finding);
      findings.push(finding);
    }
    if (finding.faults.length === 0) finding.faults.push(...failure.faults);
    else if (stopsAtFirst) continue;
    if (failure.within.length > 0)
      addFailures(finding.within, failure.within, finding.value, stopsAtFirst);
  }
  sort(findings, holder);
}
