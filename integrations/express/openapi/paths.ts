/** An OpenAPI path, and the names of its parameters. */
export interface Template {
  readonly path: string;
  readonly names: readonly string[];
  /** Those that stand for the rest of the path. */
  readonly wildcards: readonly string[];
}

const NAME = String.raw`"[^"]*"|[$\p{ID_Start}_][$\p{ID_Continue}]*`;
/** An escape, a parameter with the pattern that Express 4 allows, a wildcard, or a character. */
const TOKEN = new RegExp(String.raw`\\(.)|:(${NAME})(?:\([^)]*\))?|\*(${NAME})?|(.)`, 'gsu');
/** Express 5's `{/:id}` and Express 4's `/:id?`. */
const OPTIONAL = new RegExp(
  String.raw`(?<!\\)\{([^{}]*)\}|([/.]?:(?:${NAME})(?:\([^)]*\))?)\?`,
  'u',
);

function withoutOptionals(path: string): string[] {
  const match = OPTIONAL.exec(path);
  if (match === null) return [path];
  const [before, after] = [path.slice(0, match.index), path.slice(match.index + match[0].length)];
  return ['', match[1] ?? match[2]].flatMap((part) => withoutOptionals(before + part + after));
}

/** The OpenAPI paths that an Express path stands for: one with each optional part, and one without. */
export function templatesOf(route: string): Template[] {
  return [...new Set(withoutOptionals(route))].map((variant) => {
    const names: string[] = [];
    const wildcards: string[] = [];
    const path = variant.replace(
      TOKEN,
      (_, escaped?: string, named?: string, wildcard?: string, plain?: string) => {
        const literal = escaped ?? plain;
        if (literal !== undefined)
          return literal === '{' || literal === '}' ? encodeURI(literal) : literal;
        const name = (named ?? wildcard ?? String(wildcards.length)).replaceAll('"', '');
        names.push(name);
        if (named === undefined) wildcards.push(name);
        return `{${name}}`;
      },
    );
    return { path: path.replace(/(?<=.)\/+$/, '') || '/', names, wildcards };
  });
}

/** A path that a request for this one might have. */
export function sampleOf(route: string): string {
  return (
    templatesOf(route)
      .at(-1)
      ?.path.replace(/\{[^}]*\}/g, '1') ?? route
  );
}
