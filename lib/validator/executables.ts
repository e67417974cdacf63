import type { Half } from '../engine/run/passes.js';
import { argumentError, classOf, isObject, textOf, type Class } from '../report/values.js';
import { classArgument, later, now, type Found } from './arguments.js';
import type { Internals } from './internals.js';
import type { CallOptions } from './options.js';
import type { ExecutableValidator } from './types.js';

export function executableValidator(internals: Internals): ExecutableValidator {
  const checkArguments = (half: Half, subject: unknown): void => {
    if (half === 'parameters' && !Array.isArray(subject))
      throw argumentError('The arguments must be an array.');
  };

  const method = (
    half: Half,
    receiver: object,
    name: string,
    subject: unknown,
    options: CallOptions | undefined,
    async: boolean,
  ): Found => {
    const isStatic = typeof receiver === 'function';
    if (!isStatic && !isObject(receiver))
      throw argumentError(`A receiver is needed, not ${textOf(receiver)}.`);
    checkArguments(half, subject);
    const host = internals.models.of(isStatic ? classArgument(receiver) : classOf(receiver));
    const side = isStatic ? 'statics' : 'members';
    const model = typeof name === 'string' ? internals.models.method(host, side, name) : undefined;
    if (model === undefined)
      throw argumentError(`${host.type.name} has no method ${textOf(name)}.`);
    const entry = internals.executable(half, host, model, options?.groups, options?.partial);
    return entry(subject, receiver, options, async);
  };

  const construction = (
    half: Half,
    type: Class,
    subject: unknown,
    options: CallOptions | undefined,
    async: boolean,
  ): Found => {
    const host = internals.models.of(classArgument(type));
    checkArguments(half, subject);
    if (half === 'returnValue' && !(subject instanceof type)) {
      throw argumentError(`The created object must be an instance of ${type.name}.`);
    }
    if (host.ctor === undefined) return [];
    const entry = internals.executable(half, host, host.ctor, options?.groups, options?.partial);
    return entry(subject, half === 'returnValue' ? subject : null, options, async);
  };

  return {
    validateParameters: (receiver, name, args, options) =>
      now(method('parameters', receiver, name, args, options, false)),
    validateParametersAsync: (receiver, name, args, options) =>
      later(() => method('parameters', receiver, name, args, options, true)),
    validateReturnValue: (receiver, name, value, options) =>
      now(method('returnValue', receiver, name, value, options, false)),
    validateReturnValueAsync: (receiver, name, value, options) =>
      later(() => method('returnValue', receiver, name, value, options, true)),
    validateConstructorParameters: (type, args, options) =>
      now(construction('parameters', type, args, options, false)),
    validateConstructorParametersAsync: (type, args, options) =>
      later(() => construction('parameters', type, args, options, true)),
    validateConstructorReturnValue: (type, instance, options) =>
      now(construction('returnValue', type, instance, options, false)),
    validateConstructorReturnValueAsync: (type, instance, options) =>
      later(() => construction('returnValue', type, instance, options, true)),
  };
}
