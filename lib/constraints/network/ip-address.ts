import { builtIn } from '../../declare/define-constraint.js';
import { checksText } from '../text/text-check.js';

interface IpAttributes {
  type?: 'ANY' | 'IPv4' | 'IPv6';
}

const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4 = new RegExp(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`);
const GROUP = /^[0-9a-fA-F]{1,4}$/;
const LONGEST_IPV6 = 45;
const IPV6_OUTLINE = '^(?:[0-9a-fA-F]{0,4}:){2,8}[0-9a-fA-F.]{0,15}(?:%|$)';

/** A text must be an IPv4 or IPv6 address. */
export const IpAddress = builtIn<string, IpAttributes, 'type'>(() => ({
  name: 'IpAddress',
  mainAttribute: 'type',
  attributes: { type: { type: ['ANY', 'IPv4', 'IPv6'], default: 'ANY' } },
  messageVariant: ({ type }) => (type === 'ANY' ? undefined : 'version'),
  ...checksText<IpAttributes>(
    ({ type }) =>
      (text) =>
        (type !== 'IPv6' && IPV4.test(text)) || (type !== 'IPv4' && isIpv6(withoutZone(text))),
  ),
  // The format `ipv6` has no zones.
  jsonSchema: ({ type }) =>
    ({ ANY: undefined, IPv4: { format: 'ipv4' }, IPv6: { pattern: IPV6_OUTLINE } })[type],
}));

function withoutZone(text: string): string {
  const zone = text.indexOf('%');
  return zone < 0 ? text : text.slice(0, zone);
}

export function isIpv6(address: string): boolean {
  if (address.length > LONGEST_IPV6) return false;
  const tail = address.lastIndexOf(':') + 1;
  // An IPv4 address at the end takes the place of two groups.
  const hex = IPV4.test(address.slice(tail)) ? `${address.slice(0, tail)}0:0` : address;
  const halves = hex.split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  const fits = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return fits && groups.every((group) => GROUP.test(group));
}
