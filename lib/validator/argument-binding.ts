import { argumentsOf, picking } from '../bind/argument-converter.js';
import type { BindFunction } from '../bind/bind-function.js';
import type { Converter } from '../bind/converter.js';
import { warnOfOpenArgument, warnOfOpenItems } from '../bind/open-presence.js';
import { sharingKeys } from '../bind/unknown-keys.js';
import { parametersEntry } from '../engine/entry-points.js';
import { PLAIN } from '../engine/run/passes.js';
import { declarationError } from '../report/faults.js';
import type { Groups } from '../shape/groups.js';
import type { ClassModel, ExecutableModel } from '../shape/members.js';
import type { Bindings } from './bindings.js';
import type { ParameterInput } from './options.js';

/** With no groups, only types are checked. */
export function bindArguments(
  bindings: Bindings,
  host: ClassModel,
  method: ExecutableModel,
  groups: Groups,
  inputs: readonly (ParameterInput | undefined)[],
): BindFunction<unknown[]> {
  const { engine, binders } = bindings;
  const converterOf = (input: ParameterInput | undefined, index: number): Converter | undefined => {
    const parameter = method.parameters[index];
    if (input === undefined || input.asIs) return undefined;
    if (parameter === undefined) {
      const text = `it has no parameter at index ${index} to bind. Name its parameters with Params`;
      throw declarationError('INVALID_DECLARATION', method.label, text);
    }
    if (input.mayBeAbsent) warnOfOpenArgument(engine.models, parameter.shape);
    if (input.source !== 'text' && !input.presenceIsSettled)
      warnOfOpenItems(engine.models, parameter.shape);
    const convert = bindings.binder(input, groups).value(parameter.shape, true);
    return sharingKeys(convert, input.isSharedKey);
  };
  const converters = binders.make(() => inputs.map(converterOf));
  const unbound = { ...PLAIN, half: 'parameters' } as const;
  const bound = inputs.map(
    (input) =>
      input && {
        mode: input.asIs ? unbound : bindings.modeOf(input),
        isRequired: input.required === true,
        sentAs: input.sentAs,
      },
  );
  const order = engine.passes.request(groups, unbound);
  const entry = parametersEntry(engine, { host, executable: method, order }, bound);
  const readers = inputs.map((input, index) => picking(input, converters[index]));
  // An application makes all its handlers as it starts, long before most are called.
  let bind: BindFunction<unknown[]> | undefined;
  return (sent, receiver, call, async) => {
    bind ??= binders.bindFunction<unknown[]>(argumentsOf(readers), entry);
    return bind(sent, receiver, call, async);
  };
}
