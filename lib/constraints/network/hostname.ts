import { builtIn } from '../../declare/define-constraint.js';
import type { NoAttributes } from '../attributes.js';
import { checksText } from '../text/text-check.js';

const LONGEST_NAME = 253;

// A last label of digits alone would let IPv4 addresses through.
const HOSTNAME =
  /^(?:[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?\.)*(?!\d+$)[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?$/;

/** A text must be a host name by RFC 1123: ASCII letters, digits and hyphens, joined by dots. */
export const Hostname = builtIn<string, NoAttributes>(() => ({
  name: 'Hostname',
  attributes: {},
  ...checksText(() => (text) => text.length <= LONGEST_NAME && HOSTNAME.test(text)),
  jsonSchema: () => ({ format: 'hostname', maxLength: LONGEST_NAME, pattern: HOSTNAME.source }),
}));
