// All that the back ends know of an element. Only `lib/resolve` makes one.
import type { Carrier } from '../declare/carrier.js';
import type { WireNaming } from '../declare/declarations.js';
import type { Group } from '../declare/groups.js';
import type { Message } from '../messages/types.js';
import type { Class } from '../report/values.js';
import type { Conditional, Constraints } from './constraints.js';
import type { ScalarKind, ValueType } from './value-types.js';

/**
 * An element with all its rules resolved. Its form says what the value is, and is what binding,
 * `serialize` and JSON Schema go by. Its constraints and checks say what is tested. They stay as
 * the rules have them, so that each violation names the rule that was broken, and the form is the
 * narrowest that they all allow.
 */
export type Shape = Element & Form;

export type Form =
  | { readonly kind: 'any' }
  | { readonly kind: 'scalar'; readonly type: ScalarKind }
  /** Choices of several types. Those of one type are a scalar with a constraint. */
  | { readonly kind: 'enum'; readonly choices: readonly unknown[] }
  /** Without a class, it may have any properties. */
  | { readonly kind: 'object'; readonly type: Class | undefined }
  | ({ readonly kind: 'tagged' } & TaggedClasses)
  /** Without a type, it is a collection class, which input gives as an array. */
  | {
      readonly kind: 'list';
      readonly type?: 'array' | 'set' | undefined;
      readonly item?: Shape | undefined;
    }
  | { readonly kind: 'tuple'; readonly items: readonly Shape[] }
  | {
      readonly kind: 'record';
      readonly isMap: boolean;
      readonly key?: Shape | undefined;
      readonly value?: Shape | undefined;
    }
  | UnionForm
  /** No value has all the forms that the rules ask for. Of rivals one may, but no class could hold it. */
  | { readonly kind: 'never'; readonly hasRivals: boolean };

export type FormOf<Kind extends Form['kind']> = Extract<Form, { kind: Kind }>;

export interface UnionForm {
  readonly kind: 'union';
  /** What the element's other rules make of the value. */
  readonly common: Form;
  readonly anyOf: AnyOfCheck;
  /** The lists that a value can pass beside those rules, each narrowed by them. */
  readonly options: readonly { readonly index: number; readonly shape: Shape }[];
}

/** Anything that carries rules: a property, a parameter, a result, a class, a container's slot. */
export interface Element extends Conditional {
  readonly label: string;
  /** The type that `Type` or `Valid` names, or else the compiler. */
  readonly namedType: ValueType | undefined;
  readonly presence: Presence;
  readonly wire: Wire;
  readonly constraints: Constraints;
  /** In the order of their violations. */
  readonly checks: readonly Check[];
  readonly allowsAny: boolean;
  /** The compiler says that the property holds a promise. */
  readonly isPromised: boolean;
}

/** What the rules on presence say. `presence.ts` adds what the constraints of a group do. */
export interface Presence {
  /** It may be absent, whatever its constraints say. */
  readonly isOptional: boolean;
  readonly isNullable: boolean;
  /** `Required` covers it. What that asks is among the constraints. */
  readonly isRequired: boolean;
}

/** How the value is sent. The code is that of its transforms. */
export interface Wire extends Carrier {
  /** As its own `WireName` gives it. */
  readonly name?: WireNaming | undefined;
  /** The template of its `Label`. */
  readonly title?: string | undefined;
  readonly isReadOnly?: boolean | undefined;
  readonly isWriteOnly?: boolean | undefined;
  readonly transforms?: readonly ((value: unknown, context?: object) => unknown)[] | undefined;
  readonly separator?: string | undefined;
  readonly isJson?: boolean | undefined;
  readonly blankAs?: null | '' | undefined;
  /** For an upload, the media types that it may have. */
  readonly fileTypes?: readonly string[] | undefined;
}

/** What a rule other than a constraint tests. */
export type Check = TypeCheck | ContentsCheck | TupleCheck | AnyOfCheck | CascadeCheck;

export type CheckOf<Kind extends Check['kind']> = Extract<Check, { kind: Kind }>;

export interface TypeCheck extends Conditional {
  readonly kind: 'type';
  readonly type: ValueType;
  readonly message: Message | undefined;
}

/** `contents` stands for the elements of a list and the values of a map alike. */
export type Slot =
  'each' | 'keys' | 'values' | 'contents' | { readonly container: Class; readonly slot: number };

export interface ContentsCheck extends Conditional {
  readonly kind: 'contents';
  readonly slot: Slot;
  readonly item: Shape;
  /** Only `Required` has put it there, so it says nothing of what the items are. */
  readonly isImplied?: boolean;
}

export interface TupleCheck extends Conditional {
  readonly kind: 'tuple';
  readonly lists: readonly Shape[];
}

export interface AnyOfCheck extends Conditional, Carrier {
  readonly kind: 'anyOf';
  readonly lists: readonly Shape[];
  /**
   * For each object that it has bound, the index of the list that did. No other may pass or
   * serialize it: what one list has stripped might be just what another would refuse.
   */
  readonly chosen: WeakMap<object, number>;
}

export interface TaggedClasses {
  readonly discriminator: string;
  readonly types: ReadonlyMap<string, Class>;
}

export interface CascadeCheck extends Conditional {
  readonly kind: 'cascade';
  readonly target?: Class | undefined;
  readonly union?: TaggedClasses | undefined;
  readonly conversions: ReadonlyMap<Group, Group>;
  /** What becomes of a container: a violation, a cascade to its elements, or a check as a bean. */
  readonly containers: 'refuse' | 'descend' | 'bean';
  /** The legacy form's cascade to the container itself, whose contents are reached otherwise. */
  readonly containerOnly?: boolean;
  /** It comes from `Valid`, whose author expects the class to have rules. */
  readonly isWritten?: boolean;
}
