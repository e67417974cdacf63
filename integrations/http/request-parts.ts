import type { UnknownKeys } from '../../lib/index.js';
import type { ParameterInput } from '../../lib/spi.js';

/** Where in a request a value was sent. */
export type RequestPart = 'body' | 'query' | 'path' | 'header' | 'cookie';

/** Where an argument of a handler comes from: a whole part, or one key of it. */
export interface Place {
  readonly in: RequestPart;
  readonly key?: string | undefined;
  /** How many tokens of a pointer the key stands for. Default: that of the argument. */
  readonly replaces?: number;
}

export interface ReadOptions {
  readonly partial?: boolean | undefined;
  readonly unknownKeys?: UnknownKeys | undefined;
}

export interface ResultOptions {
  /** With `strip`, a result that has a declared class is sent with only that class's properties. Default: `keep`. */
  readonly responses?: 'keep' | 'strip' | undefined;
}

/** Forms send everything as text, so their bodies are converted like a query. */
export function isForm(contentType: string | undefined): boolean {
  if (contentType === 'application/json') return false;
  return /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i.test(
    contentType ?? '',
  );
}

/** Whether a part is written as a query string, where keys may have brackets and blank is absent. */
export function isFormText(part: RequestPart, bodyIsForm: boolean): boolean {
  return part === 'query' || (part === 'body' && bodyIsForm);
}

function unknownKeysOf(part: RequestPart, wanted: UnknownKeys | undefined): typeof wanted {
  // The application has named every key of a path, if only in a parent route.
  if (part === 'path') return 'keep';
  // Clients and proxies add headers and cookies that no route can list.
  return (part === 'header' || part === 'cookie') && wanted !== 'keep' ? 'strip' : wanted;
}

export function inputOf(
  { in: part, key }: Place,
  bodyIsForm: boolean,
  options: ReadOptions,
): ParameterInput {
  return {
    source: part === 'body' && !bodyIsForm ? 'json' : 'text',
    required: part === 'body' && key === undefined,
    partial: part === 'body' && options.partial,
    unknownKeys: unknownKeysOf(part, options.unknownKeys),
    ignoreKeyCase: part === 'header',
    keepBlank: !isFormText(part, bodyIsForm),
    presenceIsSettled: part === 'path',
    sentAs: key,
    mayBeAbsent: key !== undefined && part !== 'path' && !(part === 'body' && options.partial),
  };
}
