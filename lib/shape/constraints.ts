import type { Carrier } from '../declare/carrier.js';
import type {
  Composition,
  ConstraintContext,
  ValidatorClass,
  ValueKind,
} from '../declare/constraint-types.js';
import type { ConstraintDefinition, Role } from '../declare/declarations.js';
import type { ExpressionLanguage } from '../messages/expression/language.js';
import type { Message } from '../messages/types.js';
import type { Attributes, Class, Test } from '../report/values.js';
import type { Groups } from './groups.js';

/** One way to check a constraint, for the values of `accepts` or, without it, for all. */
export type ValidatorModel = { readonly accepts: Class | BigIntConstructor | undefined } & (
  | { readonly form: 'check'; readonly check: Test }
  | {
      readonly form: 'function';
      readonly isValid: (value: unknown, context: ConstraintContext) => unknown;
    }
  | { readonly form: 'class'; readonly type: ValidatorClass }
);

/** From `When`. It holds if all the predicates of one of its lists do. */
export type Condition = readonly (readonly ((holder: unknown) => boolean)[])[];

/** A part of an element that may stand in a `When` of its own. */
export interface Conditional {
  readonly condition?: Condition | undefined;
}

export interface ConstraintModel extends Conditional, Carrier {
  /** Where it stands, for errors. */
  readonly label: string;
  readonly definition: ConstraintDefinition;
  readonly attributes: Attributes;
  /** What violations and descriptions show, which differs where a Java file's pattern was rewritten. */
  readonly shownAttributes: Attributes;
  readonly message: Message;
  readonly messageSyntax: ExpressionLanguage | undefined;
  readonly groups: Groups;
  readonly payload: readonly unknown[];
  readonly target: 'element' | 'parameters';
  readonly validators: readonly ValidatorModel[];
  readonly parts: Constraints;
  readonly composition: Composition;
  readonly reportAsSingleViolation: boolean;
  /** True if it or one of its parts is asynchronous. */
  readonly async: boolean;
  readonly unwrap: 'default' | 'unwrap' | 'skip';
  readonly declaredBy: Class | undefined;
}

const SCALARS: readonly ValueKind[] = ['string', 'number', 'bigint', 'boolean'];

/** The kinds of value that can pass all of these; `undefined` if they do not say. */
export function kindsOfAll(constraints: Constraints): readonly ValueKind[] | undefined {
  return constraints
    .map(({ definition, attributes, parts, composition, validators, unwrap }) => {
      // A mapping may have added validators for further types.
      if (validators.length > 1 || unwrap === 'unwrap') return undefined;
      const choices = definition.choices?.(attributes);
      if (choices) return SCALARS.filter((kind) => choices.some((each) => typeof each === kind));
      return definition.kinds ?? (composition === 'AND' ? kindsOfAll(parts) : undefined);
    })
    .reduce(
      (common, kinds) =>
        common && kinds ? common.filter((kind) => kinds.includes(kind)) : (common ?? kinds),
      undefined,
    );
}

/** The constraints that a value must pass each by itself, with the parts of composed ones. */
export function conjunctsOf(constraints: Constraints): ConstraintModel[] {
  return constraints
    .filter((each) => !isUnwrapped(each))
    .flatMap((each) => [each, ...(each.composition === 'AND' ? conjunctsOf(each.parts) : [])]);
}

/** The built-ins among the conjuncts that have one of these roles. */
export function withRole(constraints: Constraints, ...roles: Role[]): ConstraintModel[] {
  return conjunctsOf(constraints).filter(({ definition }) =>
    roles.includes(definition.role as Role),
  );
}

export function isUnwrapped({ unwrap }: ConstraintModel): boolean {
  return unwrap === 'unwrap';
}

/** Whether it reads nothing but the value, and so may be run at any time. */
export function isPure({ definition, validators, parts }: ConstraintModel): boolean {
  return validators.every(({ form }) => form === 'check' && definition.pure) && parts.every(isPure);
}

export function comparesSibling({ definition }: ConstraintModel): boolean {
  return definition.role === 'sameAs';
}

export type Constraints = readonly ConstraintModel[];
