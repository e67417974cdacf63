import type { ConstraintTarget } from '../declare/constraint-types.js';
import { builtIn, type Constraint, type ConstraintSpec } from '../declare/define-constraint.js';
import { EVALUATION } from '../engine/check/evaluate.js';
import type { Attributes } from '../report/values.js';

/**
 * Defines a custom constraint: by a function, by validator classes, or from other constraints.
 *
 * @example
 * ```ts
 * const Even = defineConstraint({
 *   name: 'Even',
 *   message: 'must be even',
 *   isValid: (value: number) => value % 2 === 0,
 * });
 * ```
 */
export function defineConstraint<
  Value = unknown,
  Given extends object = Attributes,
  Main extends keyof Given & string = never,
  Target extends ConstraintTarget = 'element',
>(spec: ConstraintSpec<Value, Given, Main, Target>): Constraint<Value, Given, Main, Target> {
  return builtIn<Value, Given, Main, Target>(() => ({ ...spec, code: EVALUATION }));
}
