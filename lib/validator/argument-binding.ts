import { argumentsOf, picking } from '../bind/argument-converter.js';
import { bindFunction, type BindFunction } from '../bind/bind-function.js';
import type { Converter } from '../bind/converter.js';
import { sharingKeys } from '../bind/unknown-keys.js';
import type { Group } from '../declare/groups.js';
import { parametersEntry } from '../engine/entry-points.js';
import { PLAIN } from '../engine/run/passes.js';
import { declarationError } from '../report/faults.js';
import type { ClassModel, ExecutableModel } from '../shape/members.js';
import type { Bindings } from './bindings.js';
import type { ParameterInput } from './options.js';

export function bindArguments(
  bindings: Bindings,
  host: ClassModel,
  method: ExecutableModel,
  groups: readonly Group[],
  inputs: readonly (ParameterInput | undefined)[],
): BindFunction<unknown[]> {
  const { engine, binders } = bindings;
  const converterOf = (input: ParameterInput | undefined, index: number): Converter | undefined => {
    const parameter = method.parameters[index];
    if (input === undefined) return undefined;
    if (input.asIs) return undefined;
    if (parameter !== undefined)
      return sharingKeys(
        bindings.binder(input, groups).value(parameter.shape, true),
        input.isSharedKey,
      );
    throw declarationError(
      'INVALID_DECLARATION',
      method.label,
      `it has no parameter at index ${index} to bind. Name its parameters with Params`,
    );
  };
  const converters = binders.make(() => inputs.map(converterOf));
  const bound = inputs.map(
    (input) =>
      input && {
        mode: input.asIs ? PLAIN : bindings.modeOf(input),
        isRequired: input.required === true,
      },
  );
  const entry = parametersEntry(engine, host, method, groups, PLAIN, bound);
  const readers = inputs.map((input, index) => picking(input, converters[index]));
  // An application makes all its handlers as it starts, long before most are called.
  let bind: BindFunction<unknown[]> | undefined;
  return (sent, receiver, call, async) =>
    (bind ??= binders.ready(bindFunction(engine, argumentsOf(readers), entry)))(
      sent,
      receiver,
      call,
      async,
    );
}
