import type { ConstraintContext, ValidatorClass } from '../declare/constraint-types.js';
import type { TaggedUnion, ValidateOnCallSettings } from '../declare/declarations.js';
import type { AnyConstraint } from '../declare/define-constraint.js';
import type { Group } from '../declare/groups.js';
import type { AnyRule, Settled } from '../declare/rule-types.js';
import type { Class } from '../report/values.js';
import type { TypedBy } from './structure.js';

type Method = (...args: never) => unknown;

type MethodName<Holder> = {
  [Key in keyof Holder & string]-?: NonNullable<Holder[Key]> extends Method ? Key : never;
}[keyof Holder & string];

type PropertyName<Holder> = {
  [Key in keyof Holder & string]-?: unknown extends Holder[Key]
    ? Key
    : Exclude<Key, MethodName<Holder>>;
}[keyof Holder & string];

type Arguments<Member> = Member extends
  ((...args: infer Args) => unknown) | (abstract new (...args: infer Args) => unknown)
  ? Required<Args>
  : never;

type Result<Member> = Member extends (...args: never) => infer Value ? Settled<Value> : never;

/** The values of getters, by the name of the accessor, of the method, or of the method's property. */
type Getters<Holder> = Pick<Holder, PropertyName<Holder>> & {
  [
    Key in MethodName<Holder> as Key extends `${'get' | 'is'}${infer Name}`
      ? Key | Uncapitalize<Name> | Name
      : never
  ]: Result<Holder[Key]>;
};

type ParameterIndex<Args extends readonly unknown[]> = number extends Args['length']
  ? number
  : keyof Args extends infer Key
    ? Key extends `${infer Index extends number}`
      ? Index
      : never
    : never;

type RuleFor<Value, Target = 'element'> = unknown extends Value
  ? AnyRule
  : { readonly '~accepts': (value: NonNullable<Value>) => Target | 'element' };

type Slot = number | 'keys' | 'values';

type InSlot<Container, Step> =
  Container extends ReadonlyMap<infer Key, infer Value>
    ? Step extends 0 | 'keys'
      ? Key
      : Value
    : Container extends Iterable<infer Item>
      ? Item
      : Step extends 'keys'
        ? string
        : string extends keyof Container
          ? Step extends 0
            ? string
            : Container[keyof Container]
          : unknown;

type AtPath<Container, Path> = Path extends readonly [infer Step, ...infer Rest]
  ? AtPath<InSlot<NonNullable<Container>, Step>, Rest>
  : Container;

type ValueOf<Token> = [object, Token] extends [TypedBy<Token>, Class<infer Instance>]
  ? Instance
  : TypedBy<Token>;

/** Rules for classes that have no decorators, or other rules than theirs. */
export interface Mapping {
  /** Starts on a class. Each class is described once. */
  type<Type extends Class>(type: Type): TypeMapping<Type>;
  /** Starts on the validators of a constraint. */
  constraintDefinition(constraint: AnyConstraint): DefinitionMapping;
}

/** The steps that lead to a member of the class in hand. */
export interface MemberSteps<Type extends Class, Instance = InstanceType<Type>> extends Mapping {
  field<Name extends PropertyName<Instance>>(name: Name): PropertyMapping<Type, Instance[Name]>;
  /** For a field that the class does not show: one that is private, inherited or only declared. */
  field<Name extends string>(
    name: Name,
    options: { readonly undeclared: true },
  ): PropertyMapping<Type, Name extends keyof Instance ? Instance[Name] : unknown>;
  /** A `get` accessor, or a method such as `getTotal`, for which `total` may stand. */
  getter<Name extends keyof Getters<Instance> & string>(
    name: Name,
  ): PropertyMapping<Type, Getters<Instance>[Name]> & SettingsStep;
  method<Name extends MethodName<Instance>>(
    name: Name,
  ): MethodMapping<Type, Arguments<Instance[Name]>, Result<Instance[Name]>>;
  staticMethod<Name extends MethodName<Type>>(
    name: Name,
  ): MethodMapping<Type, Arguments<Type[Name]>, Result<Type[Name]>>;
  ctor(): ExecutableSteps<Type, Arguments<Type>, Instance> & IgnoreStep;
}

/** The step of a mapping that drops decorators. */
export interface IgnoreStep {
  /** Drops what decorators declare here and below. `false` keeps it, whatever is said above. */
  ignoreAnnotations(ignore?: boolean): this;
}

/** The step of a mapping that sets interception. */
export interface SettingsStep {
  /** Overrides the settings of `@ValidateOnCall`, one by one. */
  validateOnCall(settings?: ValidateOnCallSettings): this;
}

/** The mapping of a class. */
export interface TypeMapping<Type extends Class>
  extends MemberSteps<Type>, IgnoreStep, SettingsStep {
  /** Takes the rules that may decorate a class. */
  constraint(...rules: RuleFor<InstanceType<Type>>[]): this;
  /** Replaces the class's default sequence. It must list `Self`. */
  defaultGroupSequence(...groups: Group[]): this;
  /** Like `ignoreAnnotations`, for the class-level constraints and the default sequence alone. */
  ignoreClassAnnotations(ignore?: boolean): this;
}

/** The steps on a value. `Owner` is the type of the member, and `Next` has the ways onward. */
export interface ElementMapping<Value, Owner, Next> {
  /** Takes any rule that may decorate the value. */
  constraint(...rules: RuleFor<Value>[]): this;
  /** The same as the rule `Valid`. */
  valid(target?: (() => Class) | TaggedUnion): this;
  convertGroup(from: Group): Conversion<this>;
  /**
   * Goes to the contents of the field, parameter or result, one slot for each level: none for
   * a list, `'keys'` or `'values'` for a map, or the index of a type parameter.
   */
  containerElementType<const Path extends Slot[]>(
    ...path: Path
  ): ElementMapping<AtPath<Owner, Path extends [] ? [0] : Path>, Owner, Next> & Next;
}

interface Conversion<Step> {
  to(group: Group): Step;
}

/** The mapping of a field or getter. */
export type PropertyMapping<Type extends Class, Value> = ElementMapping<
  Value,
  Value,
  MemberSteps<Type>
> &
  MemberSteps<Type> &
  IgnoreStep;

/** The steps that lead to a part of the method or constructor in hand. */
export interface ExecutableSteps<
  Type extends Class,
  Args extends readonly unknown[],
  Value,
> extends MemberSteps<Type> {
  parameter<Index extends ParameterIndex<Args>>(
    index: Index,
  ): ElementMapping<
    Args[Index & number],
    Args[Index & number],
    ExecutableSteps<Type, Args, Value>
  > &
    ExecutableSteps<Type, Args, Value> &
    IgnoreStep;
  crossParameter(): CrossParameterMapping<Args> & ExecutableSteps<Type, Args, Value>;
  returnValue(): ElementMapping<Value, Value, ExecutableSteps<Type, Args, Value>> &
    ExecutableSteps<Type, Args, Value> &
    IgnoreStep;
}

/** The mapping of an argument list. */
export interface CrossParameterMapping<Args> extends IgnoreStep {
  constraint(...rules: RuleFor<Args, 'parameters'>[]): this;
}

/** The mapping of a method. */
export interface MethodMapping<Type extends Class, Args extends readonly unknown[], Value>
  extends ExecutableSteps<Type, Args, Value>, IgnoreStep, SettingsStep {
  /** Takes the rules that may decorate a method, such as `Params` and `Returns`. */
  constraint(...rules: AnyRule[]): this;
}

/** The mapping of a constraint's validators. */
export interface DefinitionMapping extends Mapping {
  /** With `false`, the validators given here replace the constraint's own. Default: `true`. */
  includeExistingValidators(include: boolean): this;
  validatedBy(validator: ValidatorClass): this;
  /** Adds a function for the values of one class. */
  validateType<Token extends Class | BigIntConstructor>(
    type: Token,
  ): {
    with(
      isValid: (
        value: ValueOf<Token>,
        context: ConstraintContext,
      ) => boolean | PromiseLike<boolean>,
    ): DefinitionMapping;
  };
}
