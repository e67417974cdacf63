import type { AcceptedBy, AnyRule, Rule } from '../declare/rule-types.js';
import { createRule, declarationsOf, refuseBareUse } from '../declare/rule.js';
import { argumentError } from '../report/values.js';

/**
 * Makes a value optional: its other rules are skipped if it is `undefined`. `null` is still
 * checked.
 *
 * @example
 * ```ts
 * class Profile { @IfPresent() @Length({ max: 20 }) nickname?: string; }
 * ```
 */
export function IfPresent(): Rule;
export function IfPresent(...given: unknown[]): Rule {
  refuseBareUse('IfPresent', given);
  return createRule({ kind: 'ifPresent' });
}

/**
 * Under `Required`, allows `null`. To allow a value to be left out, use `IfPresent`.
 *
 * @example
 * ```ts
 * class Profile { @Nullable() @Type(String) bio!: string | null; }
 * ```
 */
export function Nullable(): Rule;
export function Nullable(...given: unknown[]): Rule {
  refuseBareUse('Nullable', given);
  return createRule({ kind: 'nullable' });
}

/** Takes any value, on purpose. Binding keeps it, and warns of nothing. */
export function Allow(): Rule;
export function Allow(...given: unknown[]): Rule {
  refuseBareUse('Allow', given);
  return createRule({ kind: 'allow' });
}

/**
 * Skips the property's other rules unless `predicate` is true for the object that has it.
 *
 * @example
 * ```ts
 * class Customer { @When((it: Customer) => it.isCompany) @NotBlank() vatId?: string; }
 * ```
 */
export function When<Holder>(predicate: (holder: Holder) => boolean): Rule;
/** Applies these rules only if `predicate` holds for the object that has the element. */
export function When<Holder, Rules extends AnyRule[] = AnyRule[]>(
  predicate: (holder: Holder) => boolean,
  ...rules: Rules
): Rule<AnyRule[] extends Rules ? unknown : AcceptedBy<Rules>>;
export function When(predicate: (holder: never) => boolean, ...rules: AnyRule[]): Rule {
  if (typeof predicate !== 'function') throw argumentError('When takes a function.');
  return createRule({ kind: 'when', predicate, rules: declarationsOf(rules, 'When') });
}
