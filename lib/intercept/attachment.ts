import type { ValidateOnCallSettings } from '../declare/declarations.js';
import type { Side } from '../model/members.js';
import type { Level } from '../model/sources.js';
import type { ExecutableModel } from '../model/types.js';
import type { Class } from '../report/values.js';
import type { Core } from '../validator/core.js';
import { coverageOf, type Coverage } from '../validator/settings.js';
import type { Validator } from '../validator/types.js';

/** Which validator checks an object's calls, and the settings that rank below its class's. */
export interface InterceptOptions {
  /** Default: the one set by `configure`. */
  readonly validator?: Validator | undefined;
  /** Settings, or classes whose `@ValidateOnCall` gives them, the nearest first. */
  readonly defaults?: readonly (ValidateOnCallSettings | Class)[] | undefined;
}

/** Under this key an intercepted instance keeps its options. */
export const ATTACHMENT = Symbol.for('validate-on-call.attachment');

export function attachmentOf(receiver: unknown): InterceptOptions | undefined {
  return (receiver as Record<symbol, InterceptOptions | undefined> | null | undefined)?.[
    ATTACHMENT
  ];
}

function classSettings(levels: readonly Level[]): ValidateOnCallSettings[] {
  return levels.flatMap(({ declarations }) => declarations.own.settings ?? []).reverse();
}

/** What the settings of a member, its class, the ancestors and the defaults come to. */
export function coverageFor(
  core: Core,
  type: Class,
  side: Side,
  model: Pick<ExecutableModel, 'kind' | 'getter' | 'name'>,
  defaults: InterceptOptions['defaults'] = [],
): Coverage {
  const { sources } = core.models.settings;
  const levels = sources.levels(type.prototype as object);
  const members =
    model.kind === 'constructor'
      ? []
      : levels.map(({ declarations }) => declarations[side].get(model.name));
  const outer = defaults.flatMap((each) =>
    typeof each === 'function' ? classSettings(sources.levels(each.prototype as object)) : each,
  );
  const [own, ...overridden] = members.flatMap((member) => member?.settings ?? []).reverse();
  return coverageOf(
    model,
    own,
    [...overridden, ...classSettings(levels), ...outer],
    core.options.executableValidation,
  );
}
