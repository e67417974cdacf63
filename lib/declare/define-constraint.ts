import { ConstraintDefinitionError } from '../report/errors.js';
import { argumentError, isPlainObject, type Attributes } from '../report/values.js';
import type { Carrier } from './carrier.js';
import type { ConstraintOptions, ConstraintTarget, ConstraintTraits } from './constraint-types.js';
import type { ConstraintDefinition, Role } from './declarations.js';
import type { AnyRule, Rule } from './rule-types.js';
import { createRule, refuseBareUse } from './rule.js';

/** What `defineConstraint` takes. `Given` is the type of the attributes as users write them. */
export interface ConstraintSpec<Value, Given, Main, Target> extends ConstraintTraits<Value, Given> {
  /** `'parameters'` makes a cross-parameter constraint, whose value is the argument list. */
  readonly target?: Target;
  /** The attribute that may be given first, as in `Min(1)`. */
  readonly mainAttribute?: Main;
  /** The constraints that this one is made of. */
  composedOf?(attributes: Required<Given>): readonly AnyRule[];
}

/** The arguments of a constraint: its options, or its main attribute and then the others. */
export type ConstraintArguments<Given, Main extends keyof Given> =
  | (Partial<Given> extends Given
      ? [options?: Given & ConstraintOptions]
      : [options: Given & ConstraintOptions])
  | ([Main] extends [never]
      ? never
      : [main: Exclude<Given[Main], undefined>, options?: Omit<Given, Main> & ConstraintOptions]);

/** A constraint. Calling it makes a rule. */
export type Constraint<
  Value = unknown,
  Given = Attributes,
  Main extends keyof Given = never,
  Target extends ConstraintTarget = 'element',
> = (
  ...args: ConstraintArguments<Given, Main>
) => Target extends 'both' ? Rule : Rule<Value, Exclude<Target, 'both'>>;

/** A constraint with any attributes, for any type. */
export type AnyConstraint = (...args: never) => AnyRule;

const DEFINITION = Symbol.for('validate-on-call.definition');

/** What every constraint takes beside its attributes. */
export const OPTION_NAMES = ['message', 'groups', 'payload'];

/**
 * Makes a constraint that brings only the code that its spec names: one without `createCheck` needs
 * `EVALUATION`. The spec is a function so that a bundler can drop it, whatever it spreads or calls.
 */
/* @__NO_SIDE_EFFECTS__ */
export function builtIn<
  Value = unknown,
  Given extends object = Attributes,
  Main extends keyof Given & string = never,
  Target extends ConstraintTarget = 'element',
>(
  spec: () => ConstraintSpec<Value, Given, Main, Target> & Carrier & { readonly role?: Role },
): Constraint<Value, Given, Main, Target> {
  const definition = Object.freeze(spec()) as ConstraintDefinition;
  checkDefinition(definition);
  const constraint = (...given: unknown[]): AnyRule => {
    refuseBareUse(definition.name, given);
    const [first, second] = given;
    const { message, groups, payload, ...attributes } = optionsOf(definition, first, second);
    return createRule({ kind: 'constraint', definition, attributes, message, groups, payload });
  };
  Object.defineProperties(constraint, {
    name: { value: definition.name },
    [DEFINITION]: { value: definition },
  });
  return constraint as unknown as Constraint<Value, Given, Main, Target>;
}

export function definitionOf(constraint: unknown): ConstraintDefinition | undefined {
  return typeof constraint === 'function'
    ? (Reflect.get(constraint, DEFINITION) as ConstraintDefinition | undefined)
    : undefined;
}

function optionsOf(
  definition: ConstraintDefinition,
  first: unknown,
  second: unknown,
): Attributes & ConstraintOptions {
  if (first === undefined) return { ...(second as object) };
  if (second === undefined && isOptions(definition, first)) return first;
  if (second !== undefined && !isPlainObject(second)) {
    throw argumentError(`${definition.name} takes its options as an object, as in { message }.`);
  }
  return { ...(second as object), [definition.mainAttribute ?? 'value']: first };
}

/** The main attribute may itself be a plain object, such as an enum or a schema. */
function isOptions(
  { mainAttribute, attributes }: ConstraintDefinition,
  first: unknown,
): first is Attributes {
  if (!isPlainObject(first)) return false;
  if (mainAttribute === undefined || attributes?.[mainAttribute]?.type !== 'any') return true;
  return Object.keys(first).every(
    (name) => Object.hasOwn(attributes, name) || OPTION_NAMES.includes(name),
  );
}

function checkDefinition(definition: ConstraintDefinition): void {
  const fault = faultOf(definition);
  if (fault === undefined) return;
  throw new ConstraintDefinitionError(
    'INVALID_DEFINITION',
    `Constraint ${definition.name}: ${fault}.`,
  );
}

function faultOf(definition: ConstraintDefinition): string | undefined {
  const { name, target = 'element', composition = 'AND', attributes = {} } = definition;
  const checks = (['isValid', 'validatedBy', 'createCheck'] as const).filter(
    (form) => definition[form] !== undefined,
  );
  if (typeof name !== 'string' || name === '') return 'give it a name';
  if (checks.length > 1) return `it has ${checks.join(' and ')}; keep one of them`;
  if (checks.length === 0 && definition.composedOf === undefined) {
    return 'it checks nothing; give it isValid, validatedBy, createCheck or composedOf';
  }
  if (definition.composedOf !== undefined && typeof definition.composedOf !== 'function') {
    return 'composedOf must be a function that returns the parts';
  }
  if (definition.async && checks[0] === 'createCheck') {
    return 'createCheck cannot be async; use isValid or validatedBy';
  }
  if (!['element', 'parameters', 'both'].includes(target)) {
    return "target must be 'element', 'parameters' or 'both'";
  }
  if (!['AND', 'OR', 'ALL_FALSE'].includes(composition)) {
    return "composition must be 'AND', 'OR' or 'ALL_FALSE'";
  }
  const reserved = OPTION_NAMES.find((option) => Object.hasOwn(attributes, option));
  return reserved && `every constraint takes ${reserved}; give the attribute another name`;
}
