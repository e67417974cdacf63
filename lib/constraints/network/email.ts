import { builtIn } from '../../declare/define-constraint.js';
import { checksText } from '../text/text-check.js';
import {
  EXTRA_PATTERN,
  patternKeyword,
  withExtraPattern,
  type ExtraPattern,
} from '../text/whole-match.js';
import { isIpv6 } from './ip-address.js';
import { LONGEST_HOST, parseUrl } from './parse-url.js';

const LONGEST_LOCAL_PART = 64;
const LONGEST_LABEL = 63;
const LONGEST_DOMAIN = 255;

/** Up to this length, no part of an address can be too long. */
const SHORT_ADDRESS = LONGEST_LABEL + 2;
const ORDINARY = /^[\w+-]+(?:\.[\w+-]+)*@\w+(?:(?:\.|-+)\w+)*$/;

const PLAIN = "\\w!#$%&'*+/=?^`{|}~\\u0080-\\uD7FF\\uE000-\\uFFFF";
const PIECE = `(?:[${PLAIN}-]+|"(?:[${PLAIN} .(),<>[\\]:;@-]|\\\\[\\\\"])+")`;
const LOCAL_PART = new RegExp(`^${PIECE}(?:\\.${PIECE})*$`);
const DOMAIN_NAME = new RegExp(`^[${PLAIN}]+(?:(?:\\.|-+)[${PLAIN}]+)*$`);

const BEYOND_ASCII = /[\u0080-\uFFFF]/;
const QUOTED = /"(?:[^"\\]|\\.)+"/g;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{DI}\u2028\u2029\u2800\uFFFC]/u;

/** Joiners that spell a word (RFC 5892): after an Indic virama, or between Arabic letters that join. */
const SPELLING_JOINER =
  /(?<=[\u094D\u09CD\u0A4D\u0ACD\u0B4D\u0BCD\u0C4D\u0CCD\u0D4D\u0DCA])[\u200C\u200D](?=[\u0904-\u0DC6])|(?<=[\u0626\u0628\u062A-\u062E\u0633-\u063F\u0641-\u0647\u0649\u064A\u0678-\u0687\u069A-\u06BF\u06C1\u06C2\u06CC\u06CE\u06D0\u06D1])\u200C(?=[\u0622-\u064A\u0671-\u06D3])/g;

const IPV4_LITERAL = /^\[\d{1,3}(?:\.\d{1,3}){3}\]$/;
const IPV6_LITERAL = /^\[IPv6:([\da-f:.]+)(%[\da-z]+)?\]$/i;
const BEFORE_IPV4_TAIL = /^(?:::(?:ffff:(?:0:)?)?|(?:[\da-f]+:){1,4}:)\d+\./i;

/** A text must be an email address. The empty string is not one. */
export const Email = builtIn<string, ExtraPattern>(() => ({
  name: 'Email',
  attributes: EXTRA_PATTERN,
  ...checksText<ExtraPattern>((attributes) => withExtraPattern(attributes, isEmail)),
  inline: (js, value, { regexp }) =>
    regexp === undefined
      ? js`typeof ${value} === 'string' && ${value}.length <= ${SHORT_ADDRESS} && ${ORDINARY}.test(${value})`
      : undefined,
  jsonSchema: (attributes) => ({ format: 'email', ...patternKeyword(attributes) }),
}));

function isEmail(text: string): boolean {
  if (text.length <= SHORT_ADDRESS && ORDINARY.test(text)) return true;
  const at = text.lastIndexOf('@');
  if (at < 1 || at > LONGEST_LOCAL_PART || text.length - at > LONGEST_HOST) return false;
  if (!LOCAL_PART.test(text.slice(0, at))) return false;
  const domain = text.slice(at + 1);
  const isAscii = !BEYOND_ASCII.test(text);
  const hasDomain = domain.startsWith('[')
    ? isAddressLiteral(domain)
    : isDomainName(domain, isAscii);
  return hasDomain && (isAscii || !hidesCharacter(text));
}

/** Such characters come along when an address is pasted, and make two addresses look the same. */
function hidesCharacter(text: string): boolean {
  return INVISIBLE.test(text.replace(SPELLING_JOINER, '')) || /\s/.test(text.replace(QUOTED, ''));
}

function isAddressLiteral(domain: string): boolean {
  const [, address, zone] = IPV6_LITERAL.exec(domain) ?? [];
  if (address === undefined) return IPV4_LITERAL.test(domain);
  if (zone !== undefined && !/^fe80::/i.test(address)) return false;
  return isIpv6(address) && (!address.includes('.') || BEFORE_IPV4_TAIL.test(address));
}

function isDomainName(domain: string, isAscii: boolean): boolean {
  if (!DOMAIN_NAME.test(domain)) return false;
  const ascii = isAscii ? domain : domain.split('.').map(toAscii).join('.');
  return (
    ascii.length <= LONGEST_DOMAIN &&
    ascii.split('.').every((label) => label !== '' && label.length <= LONGEST_LABEL)
  );
}

/** A text as long as the label's IDNA form, or an empty one if the label has none. */
function toAscii(label: string): string {
  if (!BEYOND_ASCII.test(label)) return label;
  // The URL parser does the conversion. It refuses some marks that an address may hold, keeps
  // the characters that IDNA 2003 folds away, and reads a host that ends in a number as IPv4.
  const folded = label
    .replace(/[#%/?^|]/g, '_')
    .replaceAll('ß', 'ss')
    .replaceAll('ς', 'σ')
    .replace(/\u200C|\u200D/g, '');
  return parseUrl(`http://${folded}.a`)?.hostname.slice(0, -2) ?? '';
}
