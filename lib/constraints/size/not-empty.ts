import { decisiveFor } from '../../declare/decisive.js';
import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import { UNBOUNDED, type NoAttributes } from '../attributes.js';
import { SIZED_KINDS, sizeKeywords, sizeOf, type Sized } from './sized.js';

function notEmpty(name: string, refusesNull: boolean): Constraint<Sized, NoAttributes> {
  return builtIn<Sized, NoAttributes>(() => ({
    name,
    attributes: {},
    kinds: SIZED_KINDS,
    ...(refusesNull && { acceptsNull: true, role: 'notEmpty' }),
    pure: true,
    createCheck: () => (value) => sizeOf(value) > 0,
    inline: (js, value) =>
      decisiveFor(
        'string',
        js`(typeof ${value} === 'string' || ${Array.isArray}(${value})) && ${value}.length > 0`,
      ),
    jsonSchema: (_, kind) => sizeKeywords({ min: 1, max: UNBOUNDED }, kind),
  }));
}

/** A text, array, Set, Map or record must be present and not empty. */
export const NotEmpty = /* @__PURE__ */ notEmpty('NotEmpty', true);

/** As `NotEmpty`, but `null` and `undefined` pass. */
export const NullOrNotEmpty = /* @__PURE__ */ notEmpty('NullOrNotEmpty', false);
