import type { ConstraintTraits } from '../../declare/constraint-types.js';
import { decisiveFor } from '../../declare/decisive.js';
import { builtIn, definitionOf } from '../../declare/define-constraint.js';
import type { NoAttributes } from '../attributes.js';

/** The value must be `null` or `undefined`. */
export const Null = builtIn<unknown, NoAttributes>(() => ({
  name: 'Null',
  role: 'null',
  checksType: true,
  attributes: {},
  pure: true,
  createCheck: () => (value) => value === null || value === undefined,
  inline: (js, value) => decisiveFor('any', js`${value} === null || ${value} === undefined`),
  jsonSchema: () => ({ const: null }),
}));

/** The value must be neither `null` nor `undefined`. */
export const NotNull = builtIn<unknown, NoAttributes>(() => ({
  name: 'NotNull',
  role: 'notNull',
  attributes: {},
  acceptsNull: true,
  pure: true,
  createCheck: () => (value) => value !== null && value !== undefined,
  inline: (js, value) => decisiveFor('any', js`${value} !== null && ${value} !== undefined`),
}));

/** What `Required` adds to an element. */
export const RequiredValue = builtIn<unknown, NoAttributes>(() => ({
  ...(definitionOf(NotNull) as ConstraintTraits<unknown, NoAttributes>),
  role: 'required',
}));

/** What it adds to one that is `Nullable`. */
export const RequiredKey = builtIn<unknown, NoAttributes>(() => ({
  ...(definitionOf(RequiredValue) as ConstraintTraits<unknown, NoAttributes>),
  messageVariant: () => 'absent',
  createCheck: () => (value) => value !== undefined,
  inline: (js, value) => decisiveFor('any', js`${value} !== undefined`),
}));
