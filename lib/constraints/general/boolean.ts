import { decisiveFor } from '../../declare/decisive.js';
import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import type { NoAttributes } from '../attributes.js';

function booleanConstraint(name: string, wanted: boolean): Constraint<boolean, NoAttributes> {
  return builtIn<boolean, NoAttributes>(() => ({
    name,
    attributes: {},
    kinds: ['boolean'],
    pure: true,
    createCheck: () => (value) => value === wanted,
    inline: (js, value) => decisiveFor('any', js`${value} === ${wanted}`),
    jsonSchema: () => ({ const: wanted }),
  }));
}

/** The value must be `true`. */
export const AssertTrue = /* @__PURE__ */ booleanConstraint('AssertTrue', true);

/** The value must be `false`. */
export const AssertFalse = /* @__PURE__ */ booleanConstraint('AssertFalse', false);
