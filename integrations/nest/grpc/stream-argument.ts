import type { Validator } from '../../../lib/index.js';
import type { Endpoint } from '../discovery/endpoints.js';
import type { Parameter } from '../parameters/parameter.js';
import type { Argument } from '../parameters/reading.js';

export function isWholePayload({ place }: Parameter): boolean {
  return place?.in === 'body' && place.key === undefined;
}

/** The type of a stream does not say what its messages are, so only its rules can. */
export function asStream(
  { type, name }: Endpoint,
  argument: Argument,
  kind: 'observable' | 'call',
  validator: Validator,
): Argument {
  const { hasRules, shape } = argument;
  if (kind === 'observable' && hasRules) return argument;
  if (kind === 'observable' ? !shape.allow : hasRules) {
    const cure =
      kind === 'call'
        ? 'Use GrpcStreamMethod, or bind each one'
        : 'Add Each(Valid(() => Class)), or Allow()';
    validator.warn({
      code: 'UNCHECKED_STREAM',
      message: `${type.name}.${name} takes a stream whose messages are not checked. ${cure}.`,
    });
  }
  return { ...argument, reading: 'unbound', isLeftToPipe: false };
}
