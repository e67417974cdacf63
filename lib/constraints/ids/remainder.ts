import { digitAt, weightedSum } from '../check-digit/sums.js';

/** Whether the digit after the weighted ones is their sum modulo 11, with 0 for 10. */
export function hasRemainderDigit(digits: string, weights: readonly number[]): boolean {
  return digitAt(digits, weights.length) === (weightedSum(digits, weights) % 11) % 10;
}
