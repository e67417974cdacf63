import type { Rule } from '../declare/rule-types.js';
import { createRule } from '../declare/rule.js';
import { argumentError } from '../report/values.js';

/**
 * The name that people know a property or parameter by: `{label}` in messages, and `title` in
 * schemas. It may be a bundle key, such as `'{user.password}'`.
 *
 * @example
 * ```ts
 * class Login { @Label('Email address') @Email({ message: '{label} is not valid' }) email!: string; }
 * ```
 */
export function Label(text: string): Rule {
  if (typeof text === 'string' && text !== '') return createRule({ kind: 'label', text });
  throw argumentError("Label takes a text, as in Label('Email address') or Label('{user.email}').");
}
