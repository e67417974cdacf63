import { argumentError } from '../report/errors.js';
import type { Class } from '../report/values.js';
import type { Group } from './groups.js';
import type { Rule } from './rule-types.js';
import { createRule } from './rule.js';

/** Makes `Default` a sequence for this class. It must list `Self`. */
export function DefaultSequence(...groups: Group[]): Rule {
  return createRule({ kind: 'defaultSequence', groups });
}

/** Like `DefaultSequence`, but asked at each validation. The instance is null if there is none. */
export function DefaultSequenceProvider<Instance>(
  provide: (instance: Instance | null, type: Class) => readonly Group[],
): Rule {
  if (typeof provide !== 'function')
    throw argumentError('DefaultSequenceProvider takes a function.');
  return createRule({ kind: 'defaultSequenceProvider', provide });
}
