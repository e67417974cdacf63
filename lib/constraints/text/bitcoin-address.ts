import { builtIn } from '../../declare/define-constraint.js';
import { listOf, refuseEmpty, type OneOrMore } from '../attributes.js';
import { matchesText } from './text-check.js';

type AddressType = 'P2PKH' | 'P2SH' | 'BECH32' | 'P2WSH' | 'P2WPKH' | 'P2TR';

/** How each type starts, and how many symbols follow. */
const SHAPES: Record<AddressType, readonly [start: string, length: string]> = {
  P2PKH: ['1', '25,61'],
  P2SH: ['3', '33'],
  BECH32: ['bc1', '39,59'],
  P2WSH: ['bc1q', '58'],
  P2WPKH: ['bc1q', '38'],
  P2TR: ['bc1p', '58'],
};

export const ADDRESS_TYPES = /* @__PURE__ */ Object.keys(SHAPES);

/** The variant of the message for a set of types, by which a bundle can name them. */
export function addressVariant(types: readonly string[]): string {
  return ADDRESS_TYPES.filter((type) => types.includes(type) || types.includes('ANY')).join('+');
}

interface BitcoinAttributes {
  value?: OneOrMore<AddressType | 'ANY'>;
}

/** A text must have the shape of a Bitcoin address. Its checksum is not verified. */
export const BitcoinAddress = builtIn<string, BitcoinAttributes, 'value'>(() => ({
  name: 'BitcoinAddress',
  mainAttribute: 'value',
  attributes: { value: { type: ['ANY', ...ADDRESS_TYPES], list: true, default: ['ANY'] } },
  ...matchesText(addressPattern),
  messageVariant: ({ value }) => addressVariant(listOf(value)),
  messages: {
    en: Object.fromEntries(
      ADDRESS_TYPES.map((type) => [`BitcoinAddress.type.${type.toLowerCase()}`, type]),
    ),
  },
  jsonSchema: (attributes) => ({ pattern: addressPattern(attributes).source }),
}));

function addressPattern({ value }: Required<BitcoinAttributes>): RegExp {
  const types = listOf(value);
  refuseEmpty('value', types);
  const shapes = types
    .flatMap((type) => (type === 'ANY' ? Object.values(SHAPES) : [SHAPES[type]]))
    .map(([start, length]) => `${start}[0-9A-HJ-NP-Za-z]{${length}}`);
  return new RegExp(`^(?:${shapes.join('|')})$`);
}
