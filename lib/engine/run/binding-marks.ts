import { INSPECT } from '../../report/values.js';

/** Why input could not be converted. Each is a variant of the `Type` message. */
export type Refusal =
  | 'numberText'
  | 'booleanText'
  | 'bigintText'
  | 'dateText'
  | 'unsafeInteger'
  | 'single'
  | 'transform';

/** Left by the binder in place of input that it could not convert, for validation to report. */
export class Refused {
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

/** For each bound instance, the entries of its input that `unknownKeys: 'reject'` refuses. */
export const unknownEntries = new WeakMap<object, readonly (readonly [string, unknown])[]>();
