import { checkExtractors } from '../shape/extractors.js';
import { checkOptions, DEFAULT_LIMITS } from '../validator/check-options.js';
import type { ValidatorOptions } from '../validator/options.js';
import type { Names } from './names.js';
import { at, flagIn, integerIn, itemsIn, keysIn, textIn, type Keys, type Node } from './nodes.js';
import { executableTypesIn } from './read-mapping.js';

type Read = (node: Node, what: string, names: Names) => unknown;

const SETTINGS = {
  strict: flagIn,
  failFast: flagIn,
  failFastOnPropertyViolation: flagIn,
  allowOverridingMethodAlterParameterConstraint: flagIn,
  allowParallelMethodsDefineParameterConstraints: flagIn,
  allowMultipleCascadedValidationOnReturnValues: flagIn,
  locale: textIn,
  timeZone: textIn,
  temporalTolerance: integerIn,
  executableValidation(node, what) {
    const { enabled, types } = keysIn(node, what, ['enabled', 'types']);
    return {
      ...(enabled && { enabled: flagIn(enabled, 'enabled') }),
      ...(types && { types: executableTypesIn(types) }),
    };
  },
  limits(node, what) {
    const limits = Object.entries(keysIn(node, what, Object.keys(DEFAULT_LIMITS)));
    return Object.fromEntries(
      limits.map(([name, value]) => [name, integerIn(value as Node, name)]),
    );
  },
  valueExtractors(node, _, names) {
    const extractors = itemsIn(node).map((each) => names.extractor(each));
    at(node, () => checkExtractors(extractors));
    return extractors;
  },
} satisfies { [Name in keyof ValidatorOptions]?: Read };

export const SETTING_KEYS = Object.keys(SETTINGS) as (keyof typeof SETTINGS)[];

/** The options of a validator that a document sets directly. */
export function readSettings(names: Names, keys: Keys<keyof typeof SETTINGS>): ValidatorOptions {
  const options: Record<string, unknown> = {};
  for (const name of SETTING_KEYS) {
    const node = keys[name];
    if (node === undefined) continue;
    options[name] = (SETTINGS[name] as Read)(node, name, names);
    at(node, () => checkOptions(options));
  }
  return options;
}
