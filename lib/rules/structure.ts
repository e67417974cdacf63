import type { AnyOfBinding } from '../bind/binder.js';
import { unionConverter } from '../bind/list-choice.js';
import type {
  Declaration,
  Declarations,
  SlotSelector,
  TaggedUnion,
} from '../declare/declarations.js';
import { Default, type Group } from '../declare/groups.js';
import type { AcceptedBy, AnyRule, Rule } from '../declare/rule-types.js';
import { createRule, declarationsOf, refuseBareUse } from '../declare/rule.js';
import { anyOfNeed, planAnyOf } from '../engine/plan/any-of.js';
import type { AnyOfPlanning } from '../engine/plan/shape.js';
import type { AnyOfGuarding } from '../engine/plan/type-guards.js';
import type { Message } from '../messages/types.js';
import { argumentError, type Class } from '../report/values.js';
import type { StructureCode } from '../resolve/element.js';
import { STRUCTURE_CODE, withStructure } from '../resolve/structure.js';

type Maybe<Value> = Value | null | undefined;

/**
 * Checks a nested object by the rules of a class: the one given, the one that a discriminator
 * names, or its own.
 *
 * @example
 * ```ts
 * class Order { @Valid(() => Address) address!: Address; }
 * ```
 */
export function Valid(target?: (() => Class) | TaggedUnion): Rule<object>;
export function Valid(target?: (() => Class) | TaggedUnion, ...rest: unknown[]): Rule<object> {
  refuseBareUse('Valid', [target, ...rest]);
  return createRule({ kind: 'valid', target, code: STRUCTURE_CODE });
}

/**
 * Beside `Valid`: checks the object in group `to` where `from` (by default `Default`) was asked.
 *
 * @example
 * ```ts
 * class Users { add(@Valid() @ConvertGroup({ to: Create }) user: User) {} }
 * ```
 */
export function ConvertGroup(conversion: { readonly from?: Group; readonly to: Group }): Rule {
  const from = conversion?.from ?? Default;
  return createRule({ kind: 'convert', from, to: conversion?.to, code: STRUCTURE_CODE });
}

function elements<Value>(name: string, selector: SlotSelector, rules: unknown): Rule<Value> {
  return createRule({
    kind: 'elements',
    selector,
    rules: declarationsOf(rules, name),
    code: STRUCTURE_CODE,
  });
}

/**
 * Applies rules to each item of an array, Set or other iterable.
 *
 * @example
 * ```ts
 * class Order { @Each(Valid(() => Line)) lines!: Line[]; }
 * ```
 */
export function Each<Rules extends AnyRule[]>(
  ...rules: Rules
): Rule<unknown extends AcceptedBy<Rules> ? object : object & Iterable<Maybe<AcceptedBy<Rules>>>> {
  return elements('Each', 'each', rules);
}

/** Applies rules to each key of a Map or plain record. */
export function Keys<Rules extends AnyRule[]>(
  ...rules: Rules
): Rule<
  unknown extends AcceptedBy<Rules>
    ? object
    : | ReadonlyMap<Maybe<AcceptedBy<Rules>>, unknown>
      | (string extends AcceptedBy<Rules> ? object & { [Symbol.iterator]?: never } : never)
> {
  return elements('Keys', 'keys', rules);
}

/** Applies rules to each value of a Map or plain record. */
export function Values<Rules extends AnyRule[]>(
  ...rules: Rules
): Rule<
  unknown extends AcceptedBy<Rules>
    ? object
    : | ReadonlyMap<unknown, Maybe<AcceptedBy<Rules>>>
      | Readonly<Record<string, Maybe<AcceptedBy<Rules>>>>
> {
  return elements('Values', 'values', rules);
}

/** Applies rules to what a value extractor finds in one slot of a custom container. */
export function Elements(container: Class, slot: number, ...rules: AnyRule[]): Rule<object> {
  if (typeof container !== 'function' || !Number.isInteger(slot) || slot < 0) {
    throw argumentError('Elements takes a container class, a slot from 0 up, and then rules.');
  }
  return elements('Elements', { container, slot }, rules);
}

/** The values that `Type(Token)` describes. */
export type TypedBy<Token> = Token extends StringConstructor
  ? string
  : Token extends NumberConstructor
    ? number
    : Token extends BooleanConstructor
      ? boolean
      : Token extends BigIntConstructor
        ? bigint
        : Token extends DateConstructor
          ? Date
          : Token extends ArrayConstructor
            ? readonly unknown[]
            : Token extends SetConstructor
              ? ReadonlySet<unknown>
              : Token extends MapConstructor
                ? ReadonlyMap<unknown, unknown>
                : object;

/**
 * The value's type: checked in every group, and what binding converts to.
 *
 * @example
 * ```ts
 * class Paging { @Type(Number) @Min(1) page = 1; }
 * ```
 */
export function Type(type: () => Class, options?: { readonly message?: Message }): Rule<object>;
/** The same for a built-in type, or a class that is already defined. */
export function Type<Token extends Class | BigIntConstructor>(
  type: Token,
  options?: { readonly message?: Message },
): Rule<TypedBy<Token>>;
export function Type(type: unknown, options?: { readonly message?: Message }): AnyRule {
  return createRule({ kind: 'type', type, message: options?.message });
}

type Lists = readonly (readonly AnyRule[])[];

function listsOf(lists: unknown[], name: string): Declarations[] {
  refuseBareUse(name, lists);
  if (lists.length > 0 && lists.every(Array.isArray))
    return lists.map((list) => declarationsOf(list, name));
  throw argumentError(
    `${name} takes lists of rules, as in ${name}([Type(String)], [Type(Number)]).`,
  );
}

type AcceptedByEach<Given extends Lists> = {
  readonly [Index in keyof Given]: Maybe<AcceptedBy<Given[Index]>>;
};

/**
 * The value must pass one of these lists of rules. The first that it passes binds it.
 *
 * @example
 * ```ts
 * class Query { @AnyOf([Type(String)], [Type(Number)]) id!: string | number; }
 * ```
 */
export function AnyOf<const Given extends Lists>(
  ...lists: Given
): Rule<AcceptedByEach<Given>[number]> {
  return createRule(anyOfRule(listsOf([...lists], 'AnyOf')));
}

const ANY_OF_CODE: StructureCode & AnyOfGuarding & AnyOfPlanning & AnyOfBinding = {
  withStructure,
  anyOfNeed,
  planAnyOf,
  unionConverter,
};

export function anyOfRule(lists: readonly Declarations[]): Declaration {
  return { kind: 'anyOf', lists, chosen: new WeakMap(), code: ANY_OF_CODE };
}

/** An array of exactly this length, with a list of rules for each position. */
export function Tuple<const Given extends Lists>(
  ...lists: Given
): Rule<AcceptedByEach<Given> | (readonly AcceptedByEach<Given>[number][] & { 0?: never })> {
  return createRule({ kind: 'tuple', lists: listsOf([...lists], 'Tuple'), code: STRUCTURE_CODE });
}
