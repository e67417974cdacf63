import { MetadataScanner } from '@nestjs/core';
import type { Class } from '../../../lib/index.js';
import type { Method } from '../internals/patch.js';
import { transportsOf, type Transport } from '../transports.js';
import { classOf, staticInstances, type Module, type Wrapper } from './wrappers.js';

/** One handler of one transport, as a module declares it. */
export interface Endpoint {
  readonly type: Class;
  readonly name: string;
  readonly method: Method;
  readonly transport: Transport;
  readonly module: Module | undefined;
}

/** The handlers of a controller or provider, as far as their decorators show them. */
export function endpointsOf(wrapper: Wrapper, module: Module): Endpoint[] {
  const [instance] = staticInstances(wrapper);
  const type = instance && classOf(instance, [wrapper]);
  if (type === undefined) return [];
  const prototype = type.prototype as Record<string, Method>;
  return new MetadataScanner().getAllMethodNames(prototype).flatMap((name) => {
    const method = prototype[name] as Method;
    return transportsOf(method).map((transport) => ({ type, name, method, transport, module }));
  });
}
