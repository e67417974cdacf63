import { ValidationTypes, type ValidatorConstraintInterface } from 'class-validator';
import type { Class } from '../../../lib/index.js';
import type { Place } from '../finding.js';
import { wireNameOf } from '../read/metadata.js';
import { constraintsOf, type ConstraintMetadata, type Metadata } from './metadata.js';

/** One decorator, with one of its validators. */
export interface Rule {
  readonly name: string;
  readonly metadata: Metadata;
  /** Set if the validator is the same at each use. Otherwise the application's container has it. */
  readonly fixed: ValidatorConstraintInterface | undefined;
  readonly constraint: ConstraintMetadata;
  readonly property: PropertyRules;
}

/** The decorators of a property, in the order of their turns. */
export interface PropertyRules {
  readonly holder: Class;
  readonly name: string;
  readonly place: Place;
  readonly all: readonly Metadata[];
  readonly awaits: boolean;
  readonly conditions: readonly ((object: object, value: unknown) => unknown)[];
  /** `IsDefined`, which the options that skip missing values do not skip. */
  readonly presence: Rule[];
  readonly rules: Rule[];
  readonly nested: readonly Metadata[];
}

/**
 * `registerDecorator` wraps an object with `validate` in a class of its own, which has no state and
 * which no container knows. The library would look for its instance in a list of all of them.
 */
function fixedValidator({ target }: ConstraintMetadata): ValidatorConstraintInterface | undefined {
  const source = Function.prototype.toString.call(target);
  const isWrapper =
    source.startsWith('class CustomConstraint {') &&
    source.includes('return validator.validate(value, validationArguments);');
  return isWrapper ? (Reflect.construct(target, []) as ValidatorConstraintInterface) : undefined;
}

export function mergedContext(contexts: readonly unknown[]): unknown {
  const given = contexts.filter(Boolean);
  return given.length > 1 ? Object.assign({}, ...given) : given[0];
}

/** A fault gets the contexts of all the property's decorators of its name, but none without a message. */
export function contextOf({ all }: PropertyRules, name: string, message: string): unknown {
  const nameOf = (each: Metadata): string =>
    (each.type === ValidationTypes.CUSTOM_VALIDATION && constraintsOf(each)[0]?.name) || each.type;
  const named = message ? all.filter((each) => each.context && nameOf(each) === name) : [];
  return mergedContext(named.map(({ context }): unknown => context));
}

export function propertyRules(
  holder: Class,
  name: string,
  all: readonly Metadata[],
): PropertyRules {
  const ofType = (type: string): Metadata[] => all.filter((each) => each.type === type);
  const property: PropertyRules = {
    holder,
    name,
    place: { property: name, wireName: wireNameOf(holder, name) },
    all,
    awaits: ofType(ValidationTypes.PROMISE_VALIDATION).length > 0,
    conditions: ofType(ValidationTypes.CONDITIONAL_VALIDATION).map(
      ({ constraints }) => constraints[0] as PropertyRules['conditions'][number],
    ),
    presence: [],
    rules: [],
    nested: ofType(ValidationTypes.NESTED_VALIDATION),
  };
  const rulesOf = (type: string): Rule[] =>
    ofType(type).flatMap((metadata) =>
      constraintsOf(metadata).map((constraint) => ({
        name: constraint.name || type,
        metadata,
        fixed: fixedValidator(constraint),
        constraint,
        property,
      })),
    );
  property.presence.push(...rulesOf(ValidationTypes.IS_DEFINED));
  property.rules.push(...rulesOf(ValidationTypes.CUSTOM_VALIDATION));
  return property;
}
