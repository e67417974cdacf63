/** No real host is near this long, and converting one to Punycode takes quadratic time. */
export const LONGEST_HOST = 1024;

// URL.canParse gives wrong answers for Latin-1 text in some versions of Node once it is optimised.
export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
