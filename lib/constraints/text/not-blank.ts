import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import type { NoAttributes } from '../attributes.js';
import { checksText } from './text-check.js';

const VISIBLE = /\S/;

function notBlank(name: string, refusesNull: boolean): Constraint<string, NoAttributes> {
  return builtIn<string, NoAttributes>(() => ({
    name,
    attributes: {},
    ...(refusesNull && { acceptsNull: true, role: 'notEmpty' }),
    ...checksText(() => (text) => VISIBLE.test(text)),
    // Most text starts with a visible character below U+00A0, the first space after ASCII.
    inline: (js, value) =>
      js`typeof ${value} === 'string' && ${value}.length > 0 && ${value}.charCodeAt(0) - 33 >>> 0 < 127`,
    jsonSchema: () => ({ pattern: '\\S' }),
  }));
}

/** A text must be present and hold more than white space. */
export const NotBlank = /* @__PURE__ */ notBlank('NotBlank', true);

/** As `NotBlank`, but `null` and `undefined` pass. */
export const NullOrNotBlank = /* @__PURE__ */ notBlank('NullOrNotBlank', false);
