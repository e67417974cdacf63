import { ADDRESS_TYPES, addressVariant } from '../../constraints/text/bitcoin-address.js';

const KEY = 'BitcoinAddress.message';

/**
 * Hibernate Validator writes the `single` or the `multiple` text, and then names the types that are
 * allowed. This gives that message for each set of types.
 */
export function bitcoinMessages(bundle: ReadonlyMap<string, string>): [string, string][] {
  const sets = ADDRESS_TYPES.reduce<string[][]>(
    (found, type) => [...found, [type], ...found.map((set) => [...set, type])],
    [],
  );
  return sets.flatMap((types): [string, string][] => {
    const lead = `${KEY}.${types.length === 1 ? 'single' : 'multiple'}`;
    const names = types.map((type) => `{BitcoinAddress.type.${type.toLowerCase()}}`).join(', ');
    return bundle.has(lead) ? [[`${KEY}.${addressVariant(types)}`, `{${lead}} ${names}`]] : [];
  });
}
