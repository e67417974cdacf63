import { ConstraintDefinitionError, messageOf } from '../report/errors.js';
import type { Attributes } from '../report/values.js';
import { resolveAttributes } from './attributes.js';
import type { ConstraintTarget } from './constraint-types.js';
import { ruleName, type ConstraintDefinition, type ConstraintUse } from './declarations.js';
import { declarationsOf } from './rule.js';

export function definitionError(
  label: string,
  name: string,
  text: string,
): ConstraintDefinitionError {
  return new ConstraintDefinitionError('INVALID_DEFINITION', `${label}: ${name} ${text}.`);
}

export function partsOf(
  { definition }: ConstraintUse,
  attributes: Attributes,
  label: string,
  within: readonly ConstraintDefinition[],
): ConstraintUse[] {
  if (definition.composedOf === undefined) return [];
  const fail = (text: string): never => {
    throw definitionError(label, definition.name, text);
  };
  if (within.includes(definition)) fail('is composed of itself. Break the circle');
  let parts;
  try {
    parts = declarationsOf(definition.composedOf(attributes), 'composedOf');
    for (const part of parts) if (part.kind === 'constraint') resolveAttributes(part, 'a part');
  } catch (error) {
    return fail(`could not make its parts: ${messageOf(error).replace(/\.$/, '')}`);
  }
  return parts.map((part) =>
    part.kind === 'constraint'
      ? part
      : fail(`has ${ruleName(part)} as a part. Use only constraints`),
  );
}

/** What a constraint can check. One that is only composed and names no target goes by its parts. */
export function targetOf(
  use: ConstraintUse,
  label: string,
  within: readonly ConstraintDefinition[] = [],
): ConstraintTarget {
  const { definition } = use;
  const checksItself = definition.isValid ?? definition.validatedBy ?? definition.createCheck;
  const own = definition.target ?? (checksItself === undefined ? 'both' : 'element');
  if (definition.composedOf === undefined) return own;
  const parts = partsOf(use, resolveAttributes(use, label), label, within);
  const targets = new Set([
    own,
    ...parts.map((part) => targetOf(part, label, [...within, definition])),
  ]);
  targets.delete('both');
  if (targets.size < 2) return [...targets][0] ?? 'both';
  const text = 'mixes constraints on one value with cross-parameter constraints. Split it in two';
  throw definitionError(label, definition.name, text);
}
