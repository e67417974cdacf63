import type { ParameterInput, UnknownKeys } from '../../lib/index.js';

/** Where in a request a value was sent. */
export type RequestPart = 'body' | 'query' | 'path' | 'header' | 'cookie';

/** Where an argument of a handler comes from: a whole part, or one key of it. */
export interface Place {
  readonly in: RequestPart;
  readonly key?: string | undefined;
}

export interface ReadOptions {
  readonly partial?: boolean | undefined;
  readonly unknownKeys?: UnknownKeys | undefined;
}

/** Forms send everything as text, so their bodies are converted like a query. */
export function isForm(contentType: string | undefined): boolean {
  return /^\s*(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i.test(
    contentType ?? '',
  );
}

export function inputOf(
  { in: part, key }: Place,
  bodyIsForm: boolean,
  options: ReadOptions,
): ParameterInput {
  // Clients and proxies add headers and cookies that no route can list.
  const isOpen = part === 'header' || part === 'cookie';
  return {
    source: part === 'body' && !bodyIsForm ? 'json' : 'text',
    required: part === 'body' && key === undefined,
    partial: part === 'body' && options.partial,
    unknownKeys: isOpen && options.unknownKeys === 'reject' ? 'strip' : options.unknownKeys,
    ignoreKeyCase: part === 'header',
  };
}
