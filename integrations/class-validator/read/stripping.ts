import { ValidationTypes } from 'class-validator';
import type { Metadata } from '../check/metadata.js';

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
export function isWhitelistedUnseen(all: readonly Metadata[]): boolean {
  const isNesting = ({ type }: Metadata): boolean => type === ValidationTypes.NESTED_VALIDATION;
  return (
    all.some((each) => isNesting(each) && !each.groups?.length) &&
    all.every((each) => isNesting(each) || BLIND.includes(each.name as string))
  );
}
