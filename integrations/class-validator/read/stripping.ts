import { ValidationTypes } from 'class-validator';
import type { Class } from '../../../lib/index.js';
import { metadataOf, type Metadata } from '../check/metadata.js';
import type { ClassValidatorOptions } from '../options.js';

/** The rules that are commonly put beside `ValidateNested`, and that look at no key. */
const BLIND = [
  'isOptional',
  'isDefined',
  'isNotEmpty',
  'isObject',
  'isInstance',
  'isArray',
  'arrayNotEmpty',
  'arrayMinSize',
  'arrayMaxSize',
];

/**
 * Whether `whitelist` is sure to reach the objects in a property before any rule has seen their keys.
 * Reading then leaves unknown keys out, since to delete them later would double the time.
 *
 * A name does not prove that a rule is the library's. No rule is skipped on the strength of it: one
 * of the application's under such a name would only miss keys that the handler never gets.
 */
export function isWhitelistedUnseen(all: readonly Metadata[], stopsAtFirst: boolean): boolean {
  const isNesting = ({ type }: Metadata): boolean => type === ValidationTypes.NESTED_VALIDATION;
  // A rule that fails would then end the property's check, and its error hold the value as it is.
  const harmless = stopsAtFirst ? ['isOptional', 'isDefined'] : BLIND;
  return (
    all.some((each) => isNesting(each) && !each.groups?.length) &&
    all.every((each) => isNesting(each) || harmless.includes(each.name as string))
  );
}

/** `whitelist` passes over the keys of a collection, and those of an object that is refused as unknown. */
export function escapesWhitelist(type: Class, options: ClassValidatorOptions): boolean {
  const { forbidUnknownValues, always, strictGroups } = options;
  return (
    [Array, Set, Map].some((each) => type === each || type.prototype instanceof each) ||
    (forbidUnknownValues === true && metadataOf(type, { always, strictGroups }).size === 0)
  );
}
