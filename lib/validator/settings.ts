import type { ExecutableType, ValidateOnCallSettings } from '../declare/declarations.js';
import { Default } from '../declare/groups.js';
import { checkRequest } from '../engine/run/passes.js';
import { argumentError, isObject, textOf } from '../report/values.js';
import type { Groups } from '../shape/groups.js';
import type { ExecutableModel } from '../shape/members.js';
import type { ValidatorOptions } from './options.js';

export const TYPES = [
  'CONSTRUCTORS',
  'NON_GETTER_METHODS',
  'GETTER_METHODS',
  'ALL',
  'NONE',
] as const;
export const MODES = ['BOTH', 'PARAMETERS', 'RETURN_VALUE', 'NONE'] as const;
const DEFAULT_TYPES: readonly ExecutableType[] = ['CONSTRUCTORS', 'NON_GETTER_METHODS'];

export function checkExecutableTypes(types: unknown, where: string): void {
  if (Array.isArray(types) && types.every((type) => TYPES.includes(type as ExecutableType))) return;
  throw argumentError(
    `${where}: types must be a list of ${TYPES.join(', ')}, not ${textOf(types)}.`,
  );
}

/** With `names`, any other key is refused. */
export function checkSettings(
  settings: ValidateOnCallSettings,
  where: string,
  names?: readonly string[],
): void {
  if (!isObject(settings)) {
    throw argumentError(
      `${where} takes an object of settings. As a decorator it needs its parentheses.`,
    );
  }
  const stray = names && Object.keys(settings).find((name) => !names.includes(name));
  if (stray !== undefined) {
    throw argumentError(`${where} has no option ${stray}. It takes ${names?.join(', ')}.`);
  }
  const { types, mode, groups }: ValidateOnCallSettings = settings;
  if (types !== undefined) checkExecutableTypes(types, where);
  if (mode !== undefined && !MODES.includes(mode)) {
    throw argumentError(`${where}: mode must be one of ${MODES.join(', ')}, not ${textOf(mode)}.`);
  }
  checkRequest(groups);
}

/** What interception does for one executable. */
export interface Coverage {
  readonly parameters: boolean;
  readonly returnValue: boolean;
  readonly groups: Groups;
  /** It would be validated if its name did not make it a getter. */
  readonly isExcludedGetter: boolean;
}

/** `own` is the executable's setting, and `outer` those around it, the nearest first. */
export function coverageOf(
  { kind, getter }: Pick<ExecutableModel, 'kind' | 'getter'>,
  own: ValidateOnCallSettings | undefined,
  outer: readonly ValidateOnCallSettings[],
  global: ValidatorOptions['executableValidation'] = {},
): Coverage {
  const nearest = <Key extends keyof ValidateOnCallSettings>(
    key: Key,
  ): ValidateOnCallSettings[Key] | undefined =>
    [own, ...outer].find((settings) => settings?.[key] !== undefined)?.[key];
  // A setting on the executable itself asks for validation, whatever is switched off around it.
  const types =
    own === undefined
      ? (nearest('types') ?? global.types ?? DEFAULT_TYPES)
      : (own.types ?? ['ALL']);
  const inherited = nearest('mode') ?? 'BOTH';
  const mode =
    own !== undefined && own.mode === undefined && inherited === 'NONE' ? 'BOTH' : inherited;
  const isOn = global.enabled !== false && mode !== 'NONE';
  const lists = (type: ExecutableType): boolean =>
    isOn && (types.includes(type) || types.includes('ALL'));
  const isCovered = lists(
    kind === 'constructor' ? 'CONSTRUCTORS' : getter ? 'GETTER_METHODS' : 'NON_GETTER_METHODS',
  );
  return {
    parameters: isCovered && mode !== 'RETURN_VALUE',
    returnValue: isCovered && mode !== 'PARAMETERS',
    groups: nearest('groups')?.length ? (nearest('groups') as Groups) : [Default],
    isExcludedGetter:
      !isCovered && getter === 'method' && mode !== 'PARAMETERS' && lists('NON_GETTER_METHODS'),
  };
}
