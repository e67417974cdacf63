import type { AcceptedBy, AnyRule, Rule } from '../declare/rule-types.js';
import { createRule, declarationsOf } from '../declare/rule.js';
import { argumentError, isPlainObject } from '../report/values.js';

/**
 * Rules for a method's result; on a class, for the object that its constructor makes.
 *
 * @example
 * ```ts
 * class Users { @Returns(Valid(() => User)) async find() {} }
 * ```
 */
export function Returns<Rules extends AnyRule[]>(...rules: Rules): Rule<AcceptedBy<Rules>> {
  return createRule({ kind: 'returns', rules: declarationsOf(rules, 'Returns') });
}

/** Constraints on the argument list of a method; on a class, of its constructor. */
export function CrossParameter<Rules extends AnyRule[]>(
  ...constraints: Rules
): Rule<AcceptedBy<Rules>, 'parameters'> {
  return createRule({
    kind: 'crossParameter',
    rules: declarationsOf(constraints, 'CrossParameter'),
  });
}

/**
 * Names the parameters of a method or constructor, in order, and gives each its rules.
 *
 * @example
 * ```ts
 * class Stock { @Params({ sku: [NotBlank()], count: [Min(1)] }) take(sku, count) {} }
 * ```
 */
export function Params(parameters: Readonly<Record<string, readonly AnyRule[]>>): Rule {
  if (!isPlainObject(parameters)) {
    throw argumentError('Params takes an object, as in Params({ id: [NotNull()] }).');
  }
  return createRule({
    kind: 'params',
    parameters: Object.entries(parameters).map(([name, rules]) => [
      name,
      declarationsOf(rules, `Params (${name})`),
    ]),
  });
}
