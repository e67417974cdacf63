/** The worth of a character: 0 to 9 for a digit, and its distance from `0` for any other. */
export function digitAt(text: string, index: number): number {
  return text.charCodeAt(index) - 48;
}

/** The sum of the first characters, one for each weight. */
export function weightedSum(text: string, weights: readonly number[]): number {
  return weights.reduce((sum, weight, index) => sum + weight * digitAt(text, index), 0);
}

/** The sum with the weights 2, 3, 4… from the right, which start again after `highestWeight`. */
export function risingSum(text: string, highestWeight = Infinity): number {
  let sum = 0;
  for (let index = text.length - 1, weight = 2; index >= 0; index--) {
    sum += weight * digitAt(text, index);
    weight = weight === highestWeight ? 2 : weight + 1;
  }
  return sum;
}

/** The digit that brings a sum to a multiple of 10. */
export function mod10Digit(sum: number): number {
  return (10 - (sum % 10)) % 10;
}

/** What brings a sum to a multiple of 11, with 0 in the place of 10. */
export function mod11Digit(sum: number): number {
  return ((11 - (sum % 11)) % 11) % 10;
}
