import { builtIn, type Constraint } from '../../declare/define-constraint.js';
import type { NoAttributes } from '../attributes.js';
import { weightedSum } from '../check-digit/sums.js';
import { checksText } from '../text/text-check.js';

const SHAPE = /^(?:\d{11}|\d\d-\d{8}-\d)$/;
const PERSONS = ['20', '23', '24', '25', '26', '27'];
const COMPANIES = ['30', '33', '34'];

// With the check digit, at weight 1, the sum is a multiple of 11.
const WEIGHTS = [5, 4, 3, 2, 7, 6, 5, 4, 3, 2, 1];

function argentineKey(name: string, prefixes: readonly string[]): Constraint<string, NoAttributes> {
  return builtIn<string, NoAttributes>(() => ({
    name,
    attributes: {},
    ...checksText(
      () => (text) =>
        SHAPE.test(text) &&
        prefixes.includes(text.slice(0, 2)) &&
        weightedSum(text.replaceAll('-', ''), WEIGHTS) % 11 === 0,
    ),
  }));
}

/** A text must be a CUIL, the Argentine labour number of a person. */
export const CUIL = argentineKey('CUIL', PERSONS);

/** A text must be a CUIT, the Argentine tax number of a person or company. */
export const CUIT = argentineKey('CUIT', [...PERSONS, ...COMPANIES]);
