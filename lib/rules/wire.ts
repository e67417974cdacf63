import { transforming, type TransformCode } from '../bind/transform.js';
import type { AnyRule, Rule } from '../declare/rule-types.js';
import { createRule, refuseBareUse } from '../declare/rule.js';
import { argumentError, isClass } from '../report/values.js';
import { signatureOf } from '../sources/signature.js';

/** The second argument of a `Transform`. */
export interface TransformContext<Holder = Readonly<Record<string, unknown>>> {
  /** The object that has the value, as it was sent. It is empty for a whole input. */
  readonly holder: Holder;
}

/** A function such as `(text, separator = ',') => ...` or `Array.from` has other uses for more arguments. */
function takesContext(transform: { readonly length: number }): boolean {
  const [first, second, third] = signatureOf(transform);
  if (second === undefined) return first === undefined || first.rest;
  return third === undefined && (second.name === undefined || !second.hasDefault);
}

const TRANSFORM_CODE: TransformCode = { transforming, takesContext };

/**
 * In binding, changes the value as it was sent, before it is converted and checked.
 *
 * @example
 * ```ts
 * class Login { @Transform((text: string) => text.trim()) @Email() email!: string; }
 * ```
 */
export function Transform<Sent = string, Holder = Readonly<Record<string, unknown>>>(
  transform: (value: Sent, context: TransformContext<Holder>) => unknown,
): Rule;
/** The same for a function whose second parameter is for something else, as `JSON.parse`'s is. */
export function Transform<Sent = string>(transform: (value: Sent) => unknown): Rule;
export function Transform(transform: (value: never, context: never) => unknown): Rule {
  if (typeof transform !== 'function') throw argumentError('Transform takes a function.');
  return createRule({ kind: 'transform', transform, code: TRANSFORM_CODE });
}

/**
 * The property's key in input, pointers, schemas and `serialize`. On a class it takes a function of
 * the property's name, such as `snakeCase`.
 *
 * @example
 * ```ts
 * class User { @WireName('user_id') @Type(Number) userId!: number; }
 * ```
 */
export function WireName(name: string | ((property: string) => string)): Rule {
  const isFunction =
    typeof name === 'function' && !(isClass(name) && /^class\b/.test(String(name)));
  if (isFunction || (typeof name === 'string' && name !== ''))
    return createRule({ kind: 'wireName', name });
  throw argumentError(
    "WireName takes a name or a function, as in WireName('user_id') or WireName(snakeCase).",
  );
}

/** Where a word begins: after a small letter or digit, or at the last capital of an acronym. */
const WORD_START = /(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu;

/** For `WireName`: `userId` and `userID` become `user_id`. */
export function snakeCase(name: string): string {
  return name.replace(WORD_START, '_').toLowerCase();
}

/** For `WireName`: `userId` and `userID` become `user-id`. */
export function kebabCase(name: string): string {
  return snakeCase(name).replace(/(?<=[^_])_(?=[^_])/g, '-');
}

/** In text, a list may be sent with this between its items, as repeated keys, or both. */
export function Separated(separator?: string): Rule<object & Iterable<unknown>>;
export function Separated(
  separator: unknown = ',',
  ...rest: unknown[]
): Rule<object & Iterable<unknown>> {
  refuseBareUse('Separated', [separator, ...rest]);
  if (typeof separator === 'string' && separator !== '')
    return createRule({ kind: 'separated', separator });
  throw argumentError("Separated takes the text between two items, as in Separated(',').");
}

/** In text, the value is JSON. What it holds is read as a JSON body is. */
export function Json(): Rule;
export function Json(...given: unknown[]): Rule {
  refuseBareUse('Json', given);
  return createRule({ kind: 'json' });
}

/** In text, a blank value is `null` rather than absent. */
export function BlankAs(value: null): Rule;
/** In text, a blank value is the empty string rather than absent. */
export function BlankAs(value: '' | null): Rule<string>;
export function BlankAs(value: unknown): AnyRule {
  if (value === null || value === '') return createRule({ kind: 'blankAs', value });
  throw argumentError("BlankAs takes null or ''.");
}

/**
 * The property is sent, and never bound: in input its key is unknown, and it is not required there.
 *
 * @example
 * ```ts
 * class User { @ReadOnly() @Min(1) id!: number; }
 * ```
 */
export function ReadOnly(): Rule;
export function ReadOnly(...given: unknown[]): Rule {
  refuseBareUse('ReadOnly', given);
  return createRule({ kind: 'readOnly' });
}

/**
 * The property is bound, and never serialized. It is not checked in a result.
 *
 * @example
 * ```ts
 * class User { @WriteOnly() @Length({ min: 12 }) password!: string; }
 * ```
 */
export function WriteOnly(): Rule;
export function WriteOnly(...given: unknown[]): Rule {
  refuseBareUse('WriteOnly', given);
  return createRule({ kind: 'writeOnly' });
}
