import { builtIn } from '../../declare/define-constraint.js';
import { amountOf, isMoney, type Money } from '../../formats/decimal.js';
import { listOf, refuseEmpty, type OneOrMore } from '../attributes.js';

/** Money must be in one of the listed currencies. */
export const Currency = builtIn<Money, { value: OneOrMore<string> }, 'value'>(() => ({
  name: 'Currency',
  mainAttribute: 'value',
  attributes: { value: { type: 'text', list: true, required: true } },
  kinds: ['object'],
  pure: true,
  createCheck(attributes) {
    const codes = listOf(attributes.value);
    refuseEmpty('value', codes);
    const names = new Intl.DisplayNames('en', { type: 'currency', fallback: 'none' });
    const unknown = codes.find((code) => !/^[A-Z]{3}$/.test(code) || names.of(code) === undefined);
    if (unknown !== undefined) throw new Error(`"${unknown}" is not an ISO 4217 currency code.`);
    return (value) =>
      isMoney(value) && codes.includes(value.currency) && amountOf(value) !== undefined;
  },
}));
