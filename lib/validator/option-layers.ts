import { dataOf, type MappingData } from '../declare/mapping-data.js';
import { ValidationError, type ValidationWarning } from '../report/errors.js';
import { isObject, isThenable } from '../report/values.js';
import { checkOptions } from './check-options.js';
import type { ValidatorOptions } from './options.js';
import { checkSettings } from './settings.js';

/** The options that one layer gives: a configuration file, or the code. */
export interface OptionLayer {
  readonly options: ValidatorOptions;
  readonly warnings: readonly ValidationWarning[];
}

const FILE_KEY = 'file:';

/**
 * A file's options under a key of their own. Whatever they are spread together with, in any
 * order, neither replaces the other.
 */
export function fileOptions(path: string, layer: OptionLayer): ValidatorOptions {
  return { [FILE_KEY + path]: layer };
}

/** Splits options into their layers, checked, the lowest in rank first. */
export function optionLayers(given: ValidatorOptions): OptionLayer[] {
  if (isThenable(given)) {
    const text = 'The options are a promise. Await loadConfig first.';
    throw new ValidationError('INVALID_OPTION', text);
  }
  if (!isObject(given)) checkOptions(given);
  const entries = Object.entries(given);
  const isFile = ([name]: [string, unknown]): boolean => name.startsWith(FILE_KEY);
  const options = Object.fromEntries(entries.filter((entry) => !isFile(entry)));
  checkOptions(options);
  const files = entries.filter(isFile).map(([, layer]) => layer as OptionLayer);
  return [...files, { options, warnings: [] }];
}

export function mappingsIn(layers: readonly OptionLayer[]): MappingData[] {
  const mappings = layers.flatMap(({ options }) => options.mappings ?? []).map(dataOf);
  for (const mapped of mappings.flatMap(({ types }) => types)) {
    for (const { settings } of [mapped, ...mapped.members]) {
      if (settings !== undefined) checkSettings(settings, `validateOnCall in ${mapped.type.name}`);
    }
  }
  return mappings;
}
