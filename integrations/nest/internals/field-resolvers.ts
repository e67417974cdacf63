import { isObject } from '../../http/origin.js';
import type { Wrapper } from '../discovery/wrappers.js';
import { patch } from './patch.js';

const SHORTCUT = 'canUseFastFieldResolver';

/**
 * GraphQL calls a field resolver that has no parameter decorators directly, past the context
 * creator. This sends it the usual way if it is ours to check.
 */
export function hookFieldResolvers(
  wrappers: readonly Wrapper[],
  isServed: (instance: object, name: string) => boolean,
): void {
  for (const { metatype, instance: explorer } of wrappers) {
    const prototype: unknown = metatype?.prototype;
    if (!isObject(prototype) || !(SHORTCUT in prototype)) continue;
    patch(
      explorer as object,
      SHORTCUT,
      (isFast) =>
        function (instance, name, ...rest) {
          return (
            !isServed(instance as object, name as string) &&
            isFast.call(this, instance, name, ...rest)
          );
        },
    );
  }
}
