import { sharedState } from '../../report/shared-state.js';
import { INSPECT } from '../../report/values.js';
import type { BuiltInKind } from '../../shape/value-types.js';

/** Why input could not be converted. Each is a variant of the `Type` message. */
export type Refusal =
  | BuiltInKind
  | 'iterable'
  | 'record'
  | 'numberText'
  | 'booleanText'
  | 'bigintText'
  | 'dateText'
  | 'jsonText'
  | 'file'
  | 'unsafeInteger'
  | 'single'
  | 'transform';

/** Left by the binder in place of input that it could not convert, for validation to report. */
class RefusedInput {
  readonly #input: unknown;

  constructor(
    input: unknown,
    readonly reason: Refusal,
  ) {
    this.#input = input;
  }

  get input(): unknown {
    return this.#input;
  }

  toJSON(): null {
    return null;
  }

  [INSPECT](): string {
    return `[refused: ${this.reason}]`;
  }
}

// A rule's code may come from another copy of the library, and must leave marks that this one knows.
export const Refused = sharedState('Refused', () => RefusedInput);
export type Refused = RefusedInput;

/** For each bound instance, the entries of its input that `unknownKeys: 'reject'` refuses. */
export const unknownEntries = sharedState(
  'unknownEntries',
  () => new WeakMap<object, readonly (readonly [string, unknown])[]>(),
);
