import { ValidationError } from '../report/errors.js';

/**
 * A rule, or what is made of one, with the code that only such rules need. The rule's module imports
 * that code and the engine does not, so a bundler keeps or drops the two together.
 */
export interface Carrier {
  readonly code?: object | undefined;
}

/** `Code` is the part that the caller needs, and that such a rule declares itself to bring. */
export function codeOf<Code>({ code }: Carrier): Code {
  if (code !== undefined) return code as Code;
  throw new ValidationError(
    'INVALID_DECLARATION',
    'A rule comes from an older copy of validate-on-call. Declare and check rules with one version.',
  );
}
