import type { ValidateOnCallSettings } from '../declare/declarations.js';
import { sharedState } from '../report/shared-state.js';
import { isObject, prototypeOf, type Class } from '../report/values.js';
import type { ExecutableModel } from '../shape/members.js';
import type { Levels } from '../sources/level.js';
import type { Side } from '../sources/member-lookup.js';
import type { Internals } from '../validator/internals.js';
import { coverageOf, type Coverage } from '../validator/settings.js';
import type { Validator } from '../validator/types.js';

/** Which validator checks an object's calls, and the settings that rank below its class's. */
export interface InterceptOptions {
  /** Default: the one set by `configure`. */
  readonly validator?: Validator | undefined;
  /** Settings, or classes whose `@ValidateOnCall` gives them, the nearest first. */
  readonly defaults?: readonly (ValidateOnCallSettings | Class)[] | undefined;
}

/** Under this key an intercepted instance keeps its options, and a decorated prototype none. */
export const ATTACHMENT = Symbol.for('validate-on-call.attachment');

/**
 * The options of objects that can take no property. They also stand under the prototype, since a
 * Proxy around such an object may call its methods on the object itself, which we have not seen.
 */
const ofFrozen = sharedState('frozenAttachments', () => new WeakMap<object, InterceptOptions>());

export function attach(holder: object, options: InterceptOptions): void {
  if (Object.isExtensible(holder))
    Reflect.defineProperty(holder, ATTACHMENT, { value: options, configurable: true });
  else ofFrozen.set(holder, options).set(prototypeOf(holder) ?? holder, options);
}

export function attachmentOf(receiver: unknown): InterceptOptions | undefined {
  const attached = (receiver as Record<symbol, InterceptOptions> | null | undefined)?.[ATTACHMENT];
  if (!isObject(receiver) || Object.isExtensible(receiver)) return attached;
  return ofFrozen.get(receiver) ?? attached ?? ofFrozen.get(prototypeOf(receiver) ?? receiver);
}

function classSettings(levels: Levels): ValidateOnCallSettings[] {
  return levels.flatMap(({ declarations }) => declarations.own.settings ?? []).reverse();
}

/** What the settings of a member, its class, the ancestors and the defaults come to. */
export function coverageFor(
  internals: Internals,
  type: Class,
  side: Side,
  model: Pick<ExecutableModel, 'kind' | 'getter' | 'name'>,
  defaults: InterceptOptions['defaults'] = [],
): Coverage {
  const { sources } = internals.models.settings;
  const levels = sources.levels(type.prototype as object);
  const members =
    model.kind === 'constructor'
      ? []
      : levels.map(({ declarations }) => declarations[side].get(model.name));
  const outer = defaults.flatMap((each) =>
    typeof each === 'function' ? classSettings(sources.levels(each.prototype as object)) : each,
  );
  const [own, ...overridden] = members.flatMap((member) => member?.settings ?? []).reverse();
  const around = [...overridden, ...classSettings(levels), ...outer];
  return coverageOf(model, own, around, internals.options.executableValidation);
}
