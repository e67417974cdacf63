import type { Code } from './constraint-types.js';

/** A result of `typeof`, or all values. */
export type DecidedKind = 'string' | 'number' | 'boolean' | 'any';

const kinds = new WeakMap<Code, DecidedKind>();

/** Says of an inline form that a value of this kind which fails it also fails the check. */
export function decisiveFor(kind: DecidedKind, inline: Code): Code {
  kinds.set(inline, kind);
  return inline;
}

export function decidedKind(inline: Code | undefined): DecidedKind | undefined {
  return inline && kinds.get(inline);
}
