/**
 * The characters that a global pattern matches, up to one more than `limit`. That is enough to
 * see that there are too many, and spares a copy of a long text.
 */
export function firstMatches(text: string, wanted: RegExp, limit: number): string {
  let kept = '';
  for (const [character] of text.matchAll(wanted)) {
    kept += character;
    if (kept.length > limit) break;
  }
  return kept;
}
