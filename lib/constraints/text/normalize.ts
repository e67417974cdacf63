export const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'] as const;

export type NormalForm = 'NFC' | 'NFD' | 'NFKC' | 'NFKD';

const LONGEST_RUN = 100;

// The two half-width sound marks are letters that decompose to marks.
const RUN_OF_MARKS = new RegExp(`[\\uFF9E\\uFF9F\\p{M}]{1,${LONGEST_RUN + 1}}`, 'gu');

/**
 * Sorting a run of combining marks takes quadratic time, so text with a longer run than any
 * language has is refused: the result is `undefined`.
 */
export function normalize(text: string, form: NormalForm): string | undefined {
  if (text.length > LONGEST_RUN) {
    for (const [run] of text.matchAll(RUN_OF_MARKS)) {
      if (run.length > LONGEST_RUN && [...run].length > LONGEST_RUN) return undefined;
    }
  }
  return text.normalize(form);
}
