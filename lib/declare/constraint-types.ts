import type { Message, MessageBundle } from '../messages/types.js';
import type { Attributes, Class } from '../report/values.js';
import type { Group } from './groups.js';

/** The options that every constraint takes beside its attributes. */
export interface ConstraintOptions {
  /** Replaces the default message. */
  readonly message?: Message;
  /** The groups that the constraint belongs to. Default: `[Default]`. */
  readonly groups?: readonly Group[];
  /** Markers, such as a severity, that reach the violation. */
  readonly payload?: readonly unknown[];
}

/** A JSON type, or `date` for a Date. */
export type ValueKind = 'string' | 'number' | 'bigint' | 'boolean' | 'date' | 'array' | 'object';

/** Describes an attribute, so that uses are checked and mapping files can be read. */
export interface AttributeSpec<Value = unknown> {
  /**
   * `numeric` is a number, a bigint or decimal text; `pattern` a RegExp or its source; a list
   * of strings names the allowed values.
   */
  readonly type: 'text' | 'boolean' | 'integer' | 'numeric' | 'pattern' | 'any' | readonly string[];
  /** The attribute is a list of that type. One value stands for a list of one. */
  readonly list?: boolean;
  readonly default?: Value;
  readonly required?: boolean;
}

/** What a validator may read when it is set up. */
export interface ConstraintSetup {
  readonly clock: () => Date;
  /** An IANA name or an offset; `undefined` for the system's zone. */
  readonly timeZone: string | undefined;
  /** In milliseconds, never negative. */
  readonly temporalTolerance: number;
  /** Data that all validators share. `create` runs once if the key is missing; else `null`. */
  sharedData<Data>(key: unknown, create?: () => Data): Data | null;
}

/** Builds the path of a custom violation. Position calls describe the node just added. */
export interface ViolationBuilder {
  addPropertyNode(name: string): ViolationBuilder;
  addBeanNode(): ViolationBuilder;
  addContainerElementNode(name: string, container?: Class, slot?: number): ViolationBuilder;
  /** For a cross-parameter constraint: puts the violation on one parameter. */
  addParameterNode(index: number): ViolationBuilder;
  inIterable(): ViolationBuilder;
  atIndex(index: number): ViolationBuilder;
  atKey(key: unknown): ViolationBuilder;
  inContainer(container: Class, slot?: number): ViolationBuilder;
  /** Lets `${name}` in the template read expression variables. */
  enableExpressions(): ViolationBuilder;
  /** Commits the violation; without this call it does not count. */
  addViolation(): void;
}

/** What a validator is given beside the value. It lives for one check. */
export interface ConstraintContext<Given = Attributes> {
  readonly attributes: Given;
  readonly clock: () => Date;
  /** The `context` option of the validating call. */
  readonly context: unknown;
  /**
   * The object that has the value, for a look at its other properties. For a parameter or a result
   * it is the receiver of the call. It is `null` where there is none, as in `validateValue`.
   */
  readonly holder: unknown;
  readonly locale: string;
  readonly validatorPayload: unknown;
  /** For a cross-parameter constraint; otherwise empty. */
  readonly parameterNames: readonly string[];
  /** Starts a custom violation, by default with the constraint's own message. */
  buildViolation(template?: string): ViolationBuilder;
  /** Leaves out the constraint's usual violation, in favour of those that are built. */
  disableDefaultViolation(): void;
  /** Sets `{name}` for the templates. This is the safe way to show input in a message. */
  addMessageParameter(name: string, value: unknown): ConstraintContext<Given>;
  addExpressionVariable(name: string, value: unknown): ConstraintContext<Given>;
  /** Attaches any value to the violation. */
  withDynamicPayload(payload: unknown): ConstraintContext<Given>;
}

/** A validator written as a class. One instance serves one use of the constraint. */
export interface ConstraintValidator<Value = unknown, Given = Attributes> {
  initialize?(attributes: Given, setup: ConstraintSetup): void;
  isValid(value: Value, context: ConstraintContext<Given>): boolean | PromiseLike<boolean>;
}

/** A class of validators. */
export interface ValidatorClass<Value = never, Given = never> {
  new (...args: never[]): ConstraintValidator<Value, Given>;
  /** Limits it to values of this class, such as `String` or `Date`. The most specific one runs. */
  readonly accepts?: Class | BigIntConstructor;
  /** In a constraint with two targets, limits it to one. */
  readonly target?: 'element' | 'parameters';
}

/** A piece of generated source. */
export interface Code {
  readonly source: string;
}

/** Writes source. What is put in is inserted if it is `Code`, and otherwise passed as a value. */
export type CodeTag = (parts: TemplateStringsArray, ...values: unknown[]) => Code;

/** What a constraint checks: one value, the arguments of a call, or either. */
export type ConstraintTarget = 'element' | 'parameters' | 'both';

/** How the parts of a composed constraint add up. */
export type Composition = 'AND' | 'OR' | 'ALL_FALSE';

/** What `defineConstraint` takes, apart from `composedOf`. */
export interface ConstraintTraits<Value, Given> {
  readonly name: string;
  /** Default: `{<name>.message}`. */
  readonly message?: Message;
  /** Picks a wording: for `'min'`, bundles are asked for `<key>.min` before `<key>`. */
  messageVariant?(attributes: Required<Given>): string | undefined;
  /** Bundles by locale that come with the constraint. The user's own bundles beat them. */
  readonly messages?: Readonly<Record<string, MessageBundle>>;
  /** If given, any other attribute is refused. */
  readonly attributes?: NoInfer<{ readonly [Name in keyof Given]-?: AttributeSpec<Given[Name]> }>;
  /** The kinds of value that can pass. Binding and JSON Schema use it where no type is declared. */
  readonly kinds?: readonly ValueKind[];
  /** The only values that can pass. Binding takes their kind, and reads a text as the one it spells. */
  choices?(attributes: Required<Given>): readonly unknown[];
  /** The check refuses values of a wrong type, so binding does not warn that the type is unknown. */
  readonly checksType?: boolean;
  /** Whether the check also sees `null` and `undefined`, which otherwise pass. */
  readonly acceptsNull?: boolean;
  readonly async?: boolean;
  isValid?(
    this: void,
    value: Value,
    context: ConstraintContext<Required<Given>>,
  ): boolean | PromiseLike<boolean>;
  readonly validatedBy?:
    ValidatorClass<Value, Required<Given>> | readonly ValidatorClass<never, Required<Given>>[];
  /**
   * The fastest form: runs once per use, throws if the attributes make no sense, and returns a
   * check that needs no context.
   */
  createCheck?(
    this: void,
    attributes: Required<Given>,
    setup: ConstraintSetup,
  ): (value: unknown) => boolean;
  /** Throws if the attributes make no sense, for a constraint that has no `createCheck`. */
  checkAttributes?(attributes: Required<Given>): void;
  /**
   * With `createCheck`: an expression that is true only for values that the check passes. It sees
   * any value, null too, and must not throw. Where it is false the check decides.
   */
  inline?(js: CodeTag, value: Code, attributes: Required<Given>): Code | undefined;
  /**
   * With `createCheck`: the check has no side effects and reads only the value, so it may be run
   * again. That is quicker than remembering its answer.
   */
  readonly pure?: boolean;
  /** JSON Schema 2020-12 keywords for a value of this kind, as it is written in JSON. */
  jsonSchema?(
    attributes: Required<Given>,
    kind: ValueKind | undefined,
  ): Record<string, unknown> | undefined;
  readonly composition?: Composition;
  readonly reportAsSingleViolation?: boolean;
}
