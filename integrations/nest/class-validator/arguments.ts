import type { Class, Validator } from '../../../lib/index.js';
import { inputKeysOf, isClass, sourceKeysOf } from '../../http/origin.js';
import { pipeSourceOf } from '../../http/pipe-source.js';
import type { Endpoint } from '../discovery/endpoints.js';
import type { Parameter } from '../parameters/parameter.js';
import type { Transport } from '../transports.js';
import { pipeOf } from './validation-pipe.js';

/** Under `classValidator()`: whether an argument that has no rule itself is as the pipe would have it. */
export function isForPipe(
  { type, place }: Parameter,
  transport: Transport,
  validator: Validator,
): boolean {
  const source = pipeSourceOf(validator);
  if (source === undefined || transport === 'external') return false;
  if (!isClass(type)) return true;
  // Nest gives no pipe a header, so a class for one is ours to bind.
  if (place?.in === 'header' && source.hasRules(type)) return false;
  return [...source.classesWithin(type)].every(
    (each) => inputKeysOf(each, validator) === undefined,
  );
}

/** Tells at start-up of what the pipe would let through in silence. */
export function warnOfUnchecked(
  { type: host, name }: Endpoint,
  { type, place, pipes, hasSchema }: Parameter,
  validator: Validator,
): void {
  const source = pipeSourceOf(validator);
  if (source === undefined || place === undefined) return;
  if (sourceKeysOf(type, validator) && source.hasRules(type as Class)) {
    const asked = { hasOwnRules: () => false, isBound: true };
    for (const warning of source.warningsOf(type as Class, asked)) validator.warn(warning);
    return;
  }
  const isClass = pipeOf(source).toValidate({ metatype: type as never, type: 'body' });
  if (pipes.length > 0 || hasSchema || !(isClass || type === Array)) return;
  const label = `${host.name}.${name}`;
  validator.warn({
    code: 'UNKNOWN_TYPE',
    message: isClass
      ? `${label} takes a ${(type as Class).name}, a class without rules, so what is sent for it is not checked. Give it rules.`
      : `${label} takes a list whose elements are not checked. Add Each(Valid(() => Class)) or Each(Type(...)) to the parameter.`,
  });
}
