import { builtIn } from '../../declare/define-constraint.js';
import { listOf, refuseEmpty, type OneOrMore } from '../attributes.js';
import { checksText } from '../text/text-check.js';
import {
  EXTRA_PATTERN,
  patternKeyword,
  withExtraPattern,
  type ExtraPattern,
} from '../text/whole-match.js';
import { LONGEST_HOST, parseUrl } from './parse-url.js';

interface UrlAttributes extends ExtraPattern {
  protocol?: OneOrMore<string>;
  host?: string;
  port?: number;
}

const ANY_PORT = -1;
const WEB_PROTOCOLS = ['http', 'https', 'ftp'];
const SCHEME = /^[a-z][a-z\d+.-]*$/i;

/** What follows the protocol in a URL that the parser is sure to accept, so it need not run. */
const ORDINARY_REST =
  '://(?:(?!xn--)[a-z\\d-]{1,63}\\.){0,8}(?!xn--)[a-z][a-z\\d-]{0,62}(?::\\d{1,4})?(?:[/?#][!-~]*)?$';
const START = /^([^:/]+):\/\/([/\\]*)([^/?#]*)/;
const SPACE_OR_CONTROL = /[\s\p{Cc}]/u;

/** A text must be an absolute URL, by default with the protocol http, https or ftp. */
export const Url = builtIn<string, UrlAttributes>(() => ({
  name: 'Url',
  attributes: {
    protocol: { type: 'text', list: true, default: WEB_PROTOCOLS },
    host: { type: 'text', default: '' },
    port: { type: 'integer', default: ANY_PORT },
    ...EXTRA_PATTERN,
  },
  ...checksText<UrlAttributes>((attributes) => withExtraPattern(attributes, urlTest(attributes))),
  // The formats `uri` and `iri` refuse much that browsers send, such as `?filter[name]=1`.
  jsonSchema: (attributes) => ({
    pattern: '^[A-Za-z][A-Za-z0-9+.-]*://\\S*$',
    ...patternKeyword(attributes),
  }),
}));

function urlTest({ protocol, host, port }: Required<UrlAttributes>): (text: string) => boolean {
  const protocols = listOf(protocol).map((name) => name.toLowerCase());
  refuseEmpty('protocol', protocols);
  const malformed = protocols.find((name) => !SCHEME.test(name));
  if (malformed !== undefined) {
    throw new Error(`protocol must be a name such as "https", but is "${malformed}".`);
  }
  if (port < ANY_PORT || port > 65_535) throw new Error(`${port} is not a port number.`);

  const isPinned = host !== '' || port !== ANY_PORT;
  const web = protocols.filter((name) => WEB_PROTOCOLS.includes(name));
  const ordinary =
    isPinned || web.length === 0 ? undefined : new RegExp(`^(?:${web.join('|')})${ORDINARY_REST}`);

  return (text) => {
    if (ordinary?.test(text)) return true;
    const [, scheme = '', extraSlashes, authority = ''] = START.exec(text) ?? [];
    if (!protocols.includes(scheme.toLowerCase()) || SPACE_OR_CONTROL.test(text)) return false;
    // Parsers disagree on where a backslash ends the host, which makes it a way to forge one.
    if (authority.includes('\\') || (isPinned && extraSlashes !== '')) return false;
    const place = authority.slice(authority.lastIndexOf('@') + 1);
    if (place.length > LONGEST_HOST || parseUrl(text) === undefined) return false;
    // The parser changes the host's case and drops a default port, so both are read as written.
    const [suffix = '', digits = ''] = /:(\d*)$/.exec(place) ?? [];
    return (
      (host === '' || host === place.slice(0, place.length - suffix.length)) &&
      (port === ANY_PORT || (digits !== '' && Number(digits) === port))
    );
  };
}
