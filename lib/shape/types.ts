import type {
  Composition,
  ConstraintContext,
  ValidatorClass,
} from '../declare/constraint-types.js';
import type {
  ConstraintDefinition,
  SequenceProvider,
  WireNaming,
} from '../declare/declarations.js';
import type { Group } from '../declare/groups.js';
import type { ExpressionLanguage } from '../messages/expression/language.js';
import type { Message } from '../messages/types.js';
import type { ValidationError } from '../report/errors.js';
import type { Attributes, Class } from '../report/values.js';
import type { TransformContext } from '../rules/wire.js';

export type BuiltInKind =
  'string' | 'number' | 'boolean' | 'bigint' | 'date' | 'array' | 'set' | 'map' | 'object';

export type ValueType =
  | { readonly kind: BuiltInKind; readonly type: unknown }
  | { readonly kind: 'class'; readonly type: Class };

/** One way to check a constraint, for the values of `accepts` or, without it, for all. */
export type ValidatorModel = { readonly accepts: Class | BigIntConstructor | undefined } & (
  | { readonly form: 'check'; readonly check: (value: unknown) => boolean }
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

export interface ConstraintModel extends Conditional {
  /** Where it stands, for errors. */
  readonly label: string;
  readonly definition: ConstraintDefinition;
  readonly attributes: Attributes;
  /** What violations and descriptions show, which differs where a Java file's pattern was rewritten. */
  readonly shownAttributes: Attributes;
  readonly message: Message;
  readonly messageSyntax: ExpressionLanguage | undefined;
  readonly groups: readonly Group[];
  readonly payload: readonly unknown[];
  readonly target: 'element' | 'parameters';
  readonly validators: readonly ValidatorModel[];
  readonly parts: readonly ConstraintModel[];
  readonly composition: Composition;
  readonly reportAsSingleViolation: boolean;
  /** True if it or one of its parts is asynchronous. */
  readonly async: boolean;
  readonly unwrap: 'default' | 'unwrap' | 'skip';
  readonly declaredBy: Class | undefined;
}

export interface UnionModel {
  readonly discriminator: string;
  readonly types: ReadonlyMap<string, Class>;
}

export interface CascadeModel extends Conditional {
  readonly target: Class | undefined;
  readonly union: UnionModel | undefined;
  readonly conversions: ReadonlyMap<Group, Group>;
  /** What becomes of a container: a violation, a cascade to its elements, or a check as a bean. */
  readonly containers: 'refuse' | 'descend' | 'bean';
  /** The legacy form's cascade to the container itself, whose contents are reached otherwise. */
  readonly containerOnly: boolean;
  /** It comes from `Valid`, whose author expects the class to have rules. */
  readonly isWritten?: boolean;
}

/** `contents` stands for the elements of a list and the values of a map alike. */
export type Slot =
  'each' | 'keys' | 'values' | 'contents' | { readonly container: Class; readonly slot: number };

export interface ContainerModel extends Conditional {
  readonly slot: Slot;
  readonly element: ElementModel;
  /** Only `Required` has put it there, so it says nothing of what the items are. */
  readonly isImplied?: boolean;
}

/** The lists of rules of an `AnyOf` or a `Tuple`, each as an element. */
export interface ListsModel extends Conditional {
  readonly lists: readonly ElementModel[];
}

/** Anything that carries rules: a property, a parameter, a result, a class, a container's slot. */
export interface ElementModel extends Conditional {
  readonly label: string;
  readonly constraints: readonly ConstraintModel[];
  /** From `Type`, and so always checked. */
  readonly declaredType: ValueType | undefined;
  readonly typeMessage: Message | undefined;
  readonly typeCondition: Condition | undefined;
  /** From the compiler, and so only used by binding. */
  readonly emittedType: ValueType | undefined;
  /** The compiler says that the property holds a promise. */
  readonly isPromised: boolean;
  readonly ifPresent: boolean;
  /** `Required` covers it. What that asks is among the constraints. */
  readonly required: boolean;
  readonly nullable: boolean;
  readonly allowsAny: boolean;
  readonly transforms: readonly ((
    value: unknown,
    context?: TransformContext<unknown>,
  ) => unknown)[];
  /** As its own `WireName` gives it. */
  readonly wireName: WireNaming | undefined;
  readonly separator: string | undefined;
  readonly isJson: boolean;
  readonly blankAs: null | '' | undefined;
  readonly cascade: CascadeModel | undefined;
  readonly containers: readonly ContainerModel[];
  readonly anyOf: readonly ListsModel[];
  readonly tuple: ListsModel | undefined;
}

export interface PropertyModel {
  readonly name: string;
  /** What paths call it, if a `propertyNodeNameProvider` says. */
  readonly nodeName?: string | undefined;
  /** Its key in input and output, if a `WireName` says. */
  readonly wireName?: string | undefined;
  /** The member that is read: `getTotal` for the property `total`. */
  readonly member: string;
  readonly access: 'field' | 'accessor' | 'method';
  readonly writable: boolean;
  readonly hasSetter: boolean;
  readonly element: ElementModel;
}

export interface ParameterModel {
  readonly index: number;
  readonly name: string;
  readonly wireName: string | undefined;
  readonly rest: boolean;
  readonly element: ElementModel;
}

export interface ExecutableModel {
  readonly kind: 'method' | 'constructor';
  readonly name: string;
  readonly label: string;
  readonly getter: 'accessor' | 'method' | undefined;
  readonly parameters: readonly ParameterModel[];
  readonly parameterTypes: readonly unknown[];
  readonly crossParameter: ElementModel;
  readonly returnValue: ElementModel;
  /** How a failure reaches the caller. For an Observable, `returnType` is its class. */
  readonly delivery: 'throw' | 'promise' | 'observable' | 'async-iterator';
  readonly returnType: unknown;
  readonly hasParameterRules: boolean;
  readonly hasReturnRules: boolean;
}

/** A redefined `Default`. */
export interface DefaultSequenceModel {
  readonly owner: Class;
  /** The classes whose constraints it orders: the owner and its ancestors. */
  readonly governed: ReadonlySet<Class | undefined>;
  readonly steps: readonly Group[] | SequenceProvider;
}

export interface ClassModel {
  readonly type: Class;
  /** The classes that it, or its topmost ancestor, is derived from. */
  readonly bases: readonly Class[];
  readonly classLevel: ElementModel;
  readonly properties: readonly PropertyModel[];
  /** Whether it has the rules of the validator's rule source, by now. */
  readonly hasForeignRules: () => boolean;
  /** The key of a property in input and output, be it one with rules or not. */
  readonly wireNameOf: (property: string) => string;
  readonly methods: ReadonlyMap<string, ExecutableModel>;
  readonly statics: ReadonlyMap<string, ExecutableModel>;
  readonly ctor: ExecutableModel | undefined;
  readonly defaultSequence: DefaultSequenceModel | undefined;
  readonly faults: readonly ValidationError[];
}
