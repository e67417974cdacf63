import type { ExceptionFilter } from '@nestjs/common';
import { defaultValidator, ValidationError } from '../../lib/index.js';
import { applicationOf } from './application.js';
import { classOf } from './discovery/wrappers.js';
import { ValidateOnCallFilter } from './errors/filter.js';
import { warnOfUncheckedFields } from './graphql/unchecked-fields.js';
import { addRequestTypes } from './grpc/message-types.js';
import { replacementFor } from './handlers/replacement.js';
import { surroundingsOf } from './handlers/surroundings.js';
import type { Registration, Replacer } from './internals/context-creators.js';
import { hookNest } from './internals/hooks.js';
import { marksIn } from './marks.js';
import { checkRecordFormat } from './parameters/parameter.js';
import { transportsOf } from './transports.js';

const replace: Replacer = (assembly, make) => {
  const application = applicationOf(assembly.modules);
  const { instance, name, transport, module, config = application.gatewayConfig } = assembly;
  const type = application.classOf(instance, module);
  const prototype = (type?.prototype ?? {}) as Record<string, unknown>;
  // A function that is no method of a class has no rules, and is left to its pipes.
  if (type === undefined || typeof prototype[name] !== 'function') return undefined;
  const endpoint = {
    type,
    name,
    method: prototype[name] as typeof assembly.callback,
    transport,
    module,
  };
  const surroundings = surroundingsOf(endpoint, config, assembly);
  const route = application.routeFor(endpoint, surroundings, config);
  if (route === undefined) return undefined;
  const replacement = replacementFor(route, assembly, make);
  if (transport !== 'ws') return replacement;
  let filter: ValidateOnCallFilter | undefined;
  const options = { ...route.plan.settings, validator: route.setup.validator };
  const func: ExceptionFilter['catch'] = (error, host) =>
    (filter ??= new ValidateOnCallFilter(options)).catch(error, host);
  return { ...replacement, filter: { func, exceptionMetatypes: [ValidationError] } };
};

/** Refuses a handler that should be checked, and that Nest has taken where we could not wrap it. */
function onStray({ instance, callback, pipes, modules }: Registration): void {
  const type = classOf(instance, []);
  if (type === undefined) return;
  const [nearest] = marksIn(pipes).reverse();
  const validator = nearest?.setup.validator ?? defaultValidator();
  const isOwed =
    (applicationOf(modules).hasModule && transportsOf(callback).length > 0) ||
    // The pipe can still bind each argument to its class, but it cannot see the method's rules.
    (nearest !== undefined && validator.describe(type).method(callback.name) !== null);
  if (!isOwed) return;
  throw new Error(
    `validate-on-call cannot check ${type.name}.${callback.name}, since its transport was set up ` +
      'out of its sight. Import ValidateOnCallModule, or make the pipe before the application starts.',
  );
}

let isAttached = false;

/** Until the module, a pipe or an interceptor is made, Nest is as it came. */
export function attachToNest(): void {
  if (isAttached) return;
  checkRecordFormat();
  hookNest({
    start: (modules, config, transports) => applicationOf(modules).start(config, transports),
    onSchema: (modules) => warnOfUncheckedFields(applicationOf(modules).resolvers),
    onProto: (modules, packages) => addRequestTypes(applicationOf(modules).grpcRequests, packages),
    replace,
    onStray,
  });
  isAttached = true;
}
