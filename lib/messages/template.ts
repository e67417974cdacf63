/** Plain text, or what stands in `{...}` or `${...}`, with its escapes removed. */
export type Token =
  string | { readonly content: string; readonly hasDollar: boolean; readonly written: string };

const MARKS = /(\\[{}$\\]|\$?\{|\})/;

/** Splits a template. Gives `undefined` if its braces are unbalanced or nested. */
export function parseTemplate(template: string): Token[] | undefined {
  const tokens: Token[] = [];
  let opening: string | undefined;
  let text = '';
  for (const [index, piece] of template.split(MARKS).entries()) {
    if (index % 2 === 0) text += piece;
    else if (piece.startsWith('\\')) text += piece.slice(1);
    else if (piece === '}') {
      if (opening === undefined) return undefined;
      tokens.push({ content: text, hasDollar: opening === '${', written: `${opening}${text}}` });
      [opening, text] = [undefined, ''];
    } else {
      if (opening !== undefined) return undefined;
      tokens.push(text);
      [opening, text] = [piece, ''];
    }
  }
  return opening === undefined ? [...tokens, text] : undefined;
}
