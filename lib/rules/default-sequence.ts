import type { Group } from '../declare/groups.js';
import type { Rule } from '../declare/rule-types.js';
import { createRule } from '../declare/rule.js';
import { planRedefined } from '../engine/plan/default-sequence.js';
import type { SequenceCode } from '../engine/plan/selection.js';
import { argumentError, type Class } from '../report/values.js';

const CODE: SequenceCode = { planRedefined };

/** Makes `Default` a sequence for this class. It must list `Self`. */
export function DefaultSequence(...groups: Group[]): Rule {
  return createRule({ kind: 'defaultSequence', groups, code: CODE });
}

/** Like `DefaultSequence`, but asked at each validation. The instance is null if there is none. */
export function DefaultSequenceProvider<Instance>(
  provide: (instance: Instance | null, type: Class) => readonly Group[],
): Rule {
  if (typeof provide !== 'function')
    throw argumentError('DefaultSequenceProvider takes a function.');
  return createRule({ kind: 'defaultSequenceProvider', provide, code: CODE });
}
