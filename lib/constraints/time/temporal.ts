import { isObject } from '../../report/values.js';

/** A Temporal object of these types, native or from a polyfill. */
export interface TemporalLike<Type extends string> {
  readonly [Symbol.toStringTag]: `Temporal.${Type}`;
}

/** Such as `Temporal.Instant`. The tag is a symbol, so parsed input cannot pose as one. */
export function temporalTypeOf(value: unknown): string | undefined {
  const tag = isObject(value) ? value[Symbol.toStringTag] : undefined;
  return typeof tag === 'string' && tag.startsWith('Temporal.') ? tag : undefined;
}
