import type { Code } from './constraint-types.js';

/** A result of `typeof`, or all values. */
export type DecidedKind = 'string' | 'number' | 'boolean' | 'any';

interface Decisive extends Code {
  decides?: DecidedKind;
}

/** Says of an inline form that a value of this kind which fails it also fails the check. */
export function decisiveFor(kind: DecidedKind, inline: Decisive): Code {
  inline.decides = kind;
  return inline;
}

export function decidedKind(inline: Decisive | undefined): DecidedKind | undefined {
  return inline?.decides;
}
