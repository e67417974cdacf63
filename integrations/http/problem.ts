import type { Violation } from '../../lib/index.js';
import type { Place, RequestPart } from './request-parts.js';
import { isMulterFile, keysOfField } from './uploads.js';

/** One violation in an error response. It never holds the rejected value. */
export interface ProblemError {
  /** `argument` for a violation of a service call, or of a rule on several parts. */
  readonly in: RequestPart | 'argument';
  /** A JSON Pointer as a URI fragment. */
  readonly pointer: string;
  readonly constraint: string;
  readonly attributes: Record<string, unknown>;
  readonly detail: string;
}

/** An RFC 9457 problem document. */
export interface Problem {
  readonly type: 'about:blank';
  readonly title: string;
  readonly status: number;
  readonly detail?: string;
  readonly errors?: readonly ProblemError[];
  /** Set if there were more violations than `errors` lists. */
  readonly truncated?: true;
}

// Keys come from the client, and messages may quote input, so both are cut.
const TOKEN_LENGTH = 100;
const POINTER_LENGTH = 500;
const DETAIL_LENGTH = 1000;

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

function fragmentOf(tokens: readonly string[]): string {
  let fragment = '#';
  for (const token of tokens) {
    // UTF-8 has no form for a lone surrogate.
    const wellFormed = cut(token, TOKEN_LENGTH).replace(/\p{Surrogate}/gu, '\uFFFD');
    const encoded = encodeURI(wellFormed).replaceAll('#', '%23');
    if (fragment.length + encoded.length > POINTER_LENGTH) return `${fragment}/${encodeURI('…')}`;
    fragment += `/${encoded}`;
  }
  return fragment;
}

export function isAboutResult({ path }: Violation): boolean {
  return path.length > 1 && path.at(1).kind === 'return-value';
}

/** Where the client put an argument. */
type Source = Omit<Place, 'key'> & {
  key?: string | readonly string[] | undefined;
};

/** A file knows its form field, however it has come to be an argument. */
function filePlace(argument: unknown, tokens: readonly string[]): Source | undefined {
  if (isMulterFile(argument)) return { in: 'body', key: keysOfField(argument.fieldname) };
  if (!Array.isArray(argument) || !argument.every(isMulterFile)) return undefined;
  const file = tokens.length > 1 ? argument[Number(tokens[1])] : undefined;
  if (file === undefined) {
    const [name, other] = new Set(argument.map(({ fieldname }) => fieldname));
    return name === undefined
      ? undefined
      : { in: 'body', key: other === undefined ? keysOfField(name) : [] };
  }
  const position = argument.filter(({ fieldname }) => fieldname === file.fieldname).indexOf(file);
  return { in: 'body', key: [...keysOfField(file.fieldname), String(position)], replaces: 2 };
}

/** For each parameter of a handler, where in the request it comes from; or that for a lone value. */
export type Places = readonly (Place | undefined)[] | Place;

export function problemError(violation: Violation, places: Places, locale: string): ProblemError {
  const { path, constraint } = violation;
  const index = path.length > 1 ? path.at(1).parameterIndex : null;
  const tokens = path.pointer.split('/').slice(1);
  let place: Source | undefined;
  if ('in' in places) place = { ...places, replaces: 0 };
  else if (index !== null) place = filePlace(path.at(1).value, tokens) ?? places[index];
  if (place !== undefined) {
    const keys = [place.key ?? []]
      .flat()
      .map((key) => key.replaceAll('~', '~0').replaceAll('/', '~1'));
    tokens.splice(0, place.replaces ?? 1, ...keys);
  }
  return {
    in: place?.in ?? 'argument',
    pointer: fragmentOf(tokens),
    constraint,
    attributes: violation.toJSON().attributes,
    detail: cut(violation.messageIn(locale), DETAIL_LENGTH),
  };
}
