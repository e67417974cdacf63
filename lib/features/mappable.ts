import {
  alternatives,
  cascades,
  containers,
  customChecks,
  mappings,
  required,
  siblings,
  transforms,
} from './code.js';

/** A mapping can declare these without the exports that otherwise bring them. */
export const MAPPABLE = {
  alternatives,
  cascades,
  containers,
  customChecks,
  mappings,
  required,
  siblings,
  transforms,
};
