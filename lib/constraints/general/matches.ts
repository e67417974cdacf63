import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ConstraintContext, ViolationBuilder } from '../../declare/constraint-types.js';
import { builtIn } from '../../declare/define-constraint.js';
import { EVALUATION } from '../../engine/check/evaluate.js';
import { ConstraintDeclarationError } from '../../report/errors.js';
import { isObject, isThenable, textOf } from '../../report/values.js';

interface MatchesAttributes {
  schema: StandardSchemaV1;
}

const UNEXPLAINED: StandardSchemaV1.Issue = { message: 'does not match the schema' };

const TRAITS = {
  code: EVALUATION,
  message: '{Matches.message}',
  mainAttribute: 'schema',
  checksType: true,
  attributes: { schema: { type: 'any', required: true } },
  checkAttributes({ schema }: MatchesAttributes): void {
    if (typeof schema['~standard']?.validate !== 'function') {
      throw new Error('schema must be a Standard Schema, such as one from zod or valibot.');
    }
  },
} as const;

/** The value must pass a Standard Schema. Each of its issues becomes a violation. */
export const Matches = builtIn<unknown, MatchesAttributes, 'schema'>(() => ({
  ...TRAITS,
  name: 'Matches',
  isValid(value, context) {
    const result = context.attributes.schema['~standard'].validate(value);
    if (!isThenable(result)) return report(result, context);
    // Nobody awaits it, and a rejection must not end the process.
    result.then(undefined, () => undefined);
    throw new ConstraintDeclarationError(
      'UNEXPECTED_PROMISE',
      'Matches was given an asynchronous schema. Use MatchesAsync(schema) and an async call.',
    );
  },
}));

/** `Matches` for a schema that may return a promise. It needs an async call. */
export const MatchesAsync = builtIn<unknown, MatchesAttributes, 'schema'>(() => ({
  ...TRAITS,
  name: 'MatchesAsync',
  async: true,
  isValid: async (value, context) =>
    report(await context.attributes.schema['~standard'].validate(value), context),
}));

function report(
  { issues }: StandardSchemaV1.Result<unknown>,
  context: ConstraintContext<MatchesAttributes>,
): boolean {
  if (!issues) return true;
  context.disableDefaultViolation();
  for (const { message, path = [] } of issues.length > 0 ? issues : [UNEXPLAINED]) {
    // An issue may quote the input, so it is a parameter and never a template.
    const violation = context.addMessageParameter('issue', message).buildViolation();
    follow(
      violation,
      path.map((segment) => (isObject(segment) ? segment.key : segment)),
    );
    violation.addViolation();
  }
  return false;
}

/** Builds the path that a cascade would: an index sits on the property after it, if there is one. */
function follow(violation: ViolationBuilder, keys: readonly unknown[]): void {
  for (const [position, key] of keys.entries()) {
    const previous = keys[position - 1];
    if (typeof key !== 'number') {
      violation.addPropertyNode(textOf(key));
      if (typeof previous === 'number') violation.inContainer(Array, 0).atIndex(previous);
    } else if (position === keys.length - 1 || typeof keys[position + 1] === 'number') {
      violation.addContainerElementNode('<list element>', Array, 0).atIndex(key);
    }
  }
}
