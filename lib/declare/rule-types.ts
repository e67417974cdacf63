import type { Class } from '../report/values.js';

/** What a misplaced rule returns, so that the compiler refuses it and shows both types. */
export interface RuleMismatch<Types> {
  readonly types: Types;
}

/**
 * `unknown` if a rule for `Accepted` cannot stand on an `Actual`, and otherwise `never`. For a type
 * parameter the compiler leaves it open, and nothing can be assigned to it. An overload that asks for
 * this type is therefore taken only where the rule is plainly wrong.
 */
export type IfMisplaced<Actual, Accepted> = unknown extends Accepted
  ? never
  : unknown extends Actual
    ? never
    : [Actual] extends [Accepted | null | undefined | void | Promise<Accepted | null | undefined>]
      ? never
      : unknown;

/** What the constraints on a return value see: the content of a Promise or of a stream. */
export type Settled<Result> =
  Result extends PromiseLike<infer Value>
    ? Settled<Value>
    : Result extends AsyncIterable<infer Item>
      ? Item
      : Result extends { subscribe: unknown; forEach(next: (item: infer Item) => void): unknown }
        ? Item
        : Result;

/** What a rule sees on a method, a class or an accessor. */
export type Subject<Member, Target> = Member extends (...args: infer Args) => infer Result
  ? Target extends 'parameters'
    ? Required<Args>
    : Settled<Result>
  : Member extends abstract new (...args: infer Args) => infer Instance
    ? Target extends 'parameters'
      ? Required<Args>
      : Instance
    : Member;

/** The type of a member; `unknown` for a private one, which the compiler does not show. */
export type MemberType<Holder, Key> = Key extends keyof Holder ? Holder[Key] : unknown;

/** An Observable also counts as the list of its items, as a stream of gRPC messages does. */
export type Streamed<Value> = [Value] extends [
  { subscribe: unknown; forEach(next: (item: infer Item) => void): unknown },
]
  ? unknown extends Value
    ? Value
    : Value & readonly Item[]
  : Value;

/** The type of a parameter of a method, or of the constructor if there is no key. */
export type ParameterType<Holder, Key, Index extends number> = (
  Key extends undefined ? Holder : MemberType<Holder, Key>
) extends ((...args: infer Args) => unknown) | (abstract new (...args: infer Args) => unknown)
  ? `${Index}` extends keyof Args
    ? Streamed<Args[Index]>
    : unknown
  : unknown;

/** A value that is also a decorator, legacy or standard, for elements of type `Value`. */
export interface Rule<Value = unknown, Target extends 'element' | 'parameters' = 'element'> {
  <Type extends Class>(
    type: Type & IfMisplaced<Subject<Type, Target>, Value>,
    context?: ClassDecoratorContext,
  ): RuleMismatch<{ theMemberIs: Subject<Type, Target>; theRuleAccepts: Value }>;
  <Holder extends object, Key extends string | symbol | undefined, Index extends number>(
    holder: Holder,
    key: Key,
    index: Index & IfMisplaced<ParameterType<Holder, Key, Index>, Value>,
  ): RuleMismatch<{ theMemberIs: ParameterType<Holder, Key, Index>; theRuleAccepts: Value }>;
  <Member>(
    holder: object & IfMisplaced<Subject<Member, Target>, Value>,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Member>,
  ): RuleMismatch<{ theMemberIs: Subject<Member, Target>; theRuleAccepts: Value }>;
  <Member>(
    value: IfMisplaced<Subject<Member, Target>, Value>,
    context: { readonly kind: string; readonly access: { get(holder: never): Member } },
  ): RuleMismatch<{ theMemberIs: Subject<Member, Target>; theRuleAccepts: Value }>;
  (type: Class, context?: ClassDecoratorContext): void;
  (holder: object, key: string | symbol | undefined, index: number): void;
  <Member>(holder: object, key: string | symbol, descriptor: TypedPropertyDescriptor<Member>): void;
  (
    value: unknown,
    context: { readonly kind: string; readonly access: { get(holder: never): unknown } },
  ): void;
  // A method's decorator may take two arguments as well, so a property's overloads come last.
  <Holder extends object, Key extends string | symbol>(
    holder: Holder,
    key: Key & IfMisplaced<MemberType<Holder, Key>, Value>,
  ): RuleMismatch<{ theMemberIs: MemberType<Holder, Key>; theRuleAccepts: Value }>;
  (holder: object, key: string | symbol): void;
  /** Carries the accepted type for the compiler; absent at run time. */
  readonly '~accepts': (value: Value) => Target;
}

/** A rule for any type. */
export interface AnyRule {
  readonly '~accepts': (value: never) => unknown;
}

/** The type that all of these rules accept. */
export type AcceptedBy<Rules extends readonly AnyRule[]> = [Rules[number]] extends [never]
  ? unknown
  : Rules[number]['~accepts'] extends (value: infer Value) => unknown
    ? Value
    : never;
