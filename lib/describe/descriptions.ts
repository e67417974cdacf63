import type { Composition } from '../declare/constraint-types.js';
import type { Group } from '../declare/groups.js';
import type { Message } from '../messages/types.js';
import type { Attributes, Class } from '../report/values.js';

/** One use of a constraint. */
export interface ConstraintDescription {
  readonly name: string;
  readonly attributes: Attributes;
  readonly messageTemplate: Message;
  readonly groups: readonly Group[];
  readonly payload: readonly unknown[];
  /** `null` unless the constraint has two possible targets. */
  readonly target: 'element' | 'parameters' | null;
  /** Its validator classes and functions. */
  readonly validators: readonly unknown[];
  readonly parts: readonly ConstraintDescription[];
  readonly composition: Composition;
  readonly reportAsSingleViolation: boolean;
  readonly async: boolean;
  readonly unwrap: 'default' | 'unwrap' | 'skip';
  readonly declaredBy: Class | null;
  readonly declaredOn: DeclarationPlace;
  /** Set if it stands within a `When`. */
  readonly conditional?: true;
}

/** Where a constraint is declared. */
export type DeclarationPlace =
  | 'class'
  | 'field'
  | 'getter'
  | 'parameter'
  | 'cross-parameter'
  | 'return-value'
  | 'container-element';

/** Narrows `findConstraints`. */
export interface ConstraintFilter {
  /** Keeps those that validating these groups would run. */
  readonly groups?: readonly Group[];
  /** `local` leaves out what ancestors declare. Default: `hierarchy`. */
  readonly scope?: 'local' | 'hierarchy';
  readonly declaredOn?: readonly DeclarationPlace[];
}

/** Anything that has constraints. */
export interface Constrained {
  readonly constraints: readonly ConstraintDescription[];
  readonly hasConstraints: boolean;
  findConstraints(filter?: ConstraintFilter): ConstraintDescription[];
}

/** A property, parameter, return value or container element. */
export interface ElementDescription extends Constrained {
  /** The class named by `Type` or `Valid`, else the emitted one. */
  readonly type: unknown;
  readonly ifPresent: boolean;
  readonly cascaded: boolean;
  readonly conversions: readonly { readonly from: Group; readonly to: Group }[];
  readonly containerElements: readonly ContainerElementDescription[];
  // Each of these is set only where its rule is.
  /** `Required` covers it. The `NotNull` that this adds is among the constraints. */
  readonly required?: true;
  readonly nullable?: true;
  readonly allow?: true;
  readonly readOnly?: true;
  readonly writeOnly?: true;
  /** As it was given to `Label`. */
  readonly label?: string;
  /** It has `Upload`. */
  readonly file?: true;
  /** The classes of a tagged union, by tag. */
  readonly union?: Readonly<Record<string, Class>>;
  /** The lists of its last `AnyOf`. */
  readonly anyOf?: readonly ElementDescription[];
  readonly tuple?: readonly ElementDescription[];
  readonly separator?: string;
  readonly json?: true;
  readonly blankAs?: null | '';
}

/** One slot of a container. */
export interface ContainerElementDescription extends ElementDescription {
  readonly container: Class;
  readonly slot: number;
}

/** A field, a getter, or both of one name. */
export interface PropertyDescription extends ElementDescription {
  readonly name: string;
  /** Set if a `WireName` gives it one. */
  readonly wireName?: string;
}

/** A parameter of a method or constructor. */
export interface ParameterDescription extends PropertyDescription {
  readonly index: number;
}

/** A method or constructor. Its constraints are those of its parts. */
export interface ExecutableDescription {
  readonly name: string;
  readonly kind: 'constructor' | 'getter' | 'method';
  readonly isStatic: boolean;
  readonly parameters: readonly ParameterDescription[];
  readonly crossParameter: Constrained;
  readonly returnValue: ElementDescription;
  readonly hasConstrainedParameters: boolean;
  readonly hasConstrainedReturnValue: boolean;
}

/** What a class declares. `constraints` are the class-level ones; members without rules are left out. */
export interface ClassDescription extends Constrained {
  readonly type: Class;
  /** Set if it comes from `PartialOf`, `PickOf`, `OmitOf` or `IntersectionOf`, or extends a class that does. */
  readonly derivedFrom?: readonly Class[];
  /** Whether the class or one of its properties has a constraint or a cascade. */
  readonly isBeanConstrained: boolean;
  readonly properties: readonly PropertyDescription[];
  readonly methods: readonly ExecutableDescription[];
  readonly ctor: ExecutableDescription | null;
  property(name: string): PropertyDescription | null;
  method(name: string): ExecutableDescription | null;
  /** The keys that binding reads: the wire names of all that input can set and that have a rule, if only `IfPresent`. */
  inputKeys(): string[];
}
