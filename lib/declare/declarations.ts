import type { ExpressionLanguage } from '../messages/expression/language.js';
import type { Message } from '../messages/types.js';
import type { Attributes, Class } from '../report/values.js';
import type { Carrier } from './carrier.js';
import type { ConstraintTarget, ConstraintTraits } from './constraint-types.js';
import type { Group } from './groups.js';

/** Marks the built-ins that mean more than their check. `notEmpty` also stands for `NotBlank`. */
export type Role = 'required' | 'notNull' | 'notEmpty' | 'null' | 'sameAs' | 'upload';

export interface ConstraintDefinition extends ConstraintTraits<unknown, Attributes>, Carrier {
  readonly role?: Role;
  readonly target?: ConstraintTarget;
  readonly mainAttribute?: string;
  composedOf?(attributes: Attributes): readonly unknown[];
}

/** One use of a constraint, as written. The model checks it, since it knows where it stands. */
export interface ConstraintUse {
  readonly kind: 'constraint';
  readonly definition: ConstraintDefinition;
  readonly attributes: Attributes;
  readonly message: Message | undefined;
  readonly groups: readonly Group[] | undefined;
  readonly payload: readonly unknown[] | undefined;
  /** For a constraint from Java's XML: its attributes as written, and the language of its message. */
  readonly shownAttributes?: Attributes | undefined;
  readonly messageSyntax?: ExpressionLanguage | undefined;
}

/** Classes by the value of the property that tells them apart. */
export interface TaggedUnion {
  readonly discriminator: string;
  readonly types: Readonly<Record<string, () => Class>>;
}

/** `each`, `keys` and `values` name built-in slots; a bare slot is resolved by the model. */
export type SlotSelector =
  | 'each'
  | 'keys'
  | 'values'
  | {
      readonly container: Class | undefined;
      readonly slot: number;
      /** No slot was named, which is right only where there is just one. */
      readonly isImplied?: boolean;
    };

/** What a rule says. */
export type Declaration = Carrier &
  (
    | ConstraintUse
    | { readonly kind: 'valid'; readonly target: (() => Class) | TaggedUnion | undefined }
    | { readonly kind: 'convert'; readonly from: Group; readonly to: Group }
    | { readonly kind: 'elements'; readonly selector: SlotSelector; readonly rules: Declarations }
    | { readonly kind: 'type'; readonly type: unknown; readonly message: Message | undefined }
    | { readonly kind: 'ifPresent' }
    | { readonly kind: 'required' }
    | { readonly kind: 'nullable' }
    | { readonly kind: 'allow' }
    | {
        readonly kind: 'when';
        readonly predicate: (holder: never) => boolean;
        readonly rules: Declarations;
      }
    | {
        readonly kind: 'anyOf';
        readonly lists: readonly Declarations[];
        readonly chosen: WeakMap<object, number>;
      }
    | { readonly kind: 'tuple'; readonly lists: readonly Declarations[] }
    | { readonly kind: 'wireName'; readonly name: WireNaming }
    | { readonly kind: 'separated'; readonly separator: string }
    | { readonly kind: 'json' }
    | { readonly kind: 'readOnly' }
    | { readonly kind: 'writeOnly' }
    | { readonly kind: 'label'; readonly text: string }
    | { readonly kind: 'blankAs'; readonly value: null | '' }
    | { readonly kind: 'transform'; readonly transform: (value: never, context: never) => unknown }
    | { readonly kind: 'returns'; readonly rules: Declarations }
    | { readonly kind: 'crossParameter'; readonly rules: Declarations }
    | { readonly kind: 'params'; readonly parameters: readonly (readonly [string, Declarations])[] }
    | { readonly kind: 'defaultSequence'; readonly groups: readonly Group[] }
    | { readonly kind: 'defaultSequenceProvider'; readonly provide: SequenceProvider }
  );

export type WireNaming = string | ((property: string) => string);

export type RuleKind = Declaration['kind'];
export type Declarations = readonly Declaration[];

export type SequenceProvider = (instance: never, type: Class) => readonly Group[];

/** The kinds of executable that interception can cover. */
export type ExecutableType =
  'CONSTRUCTORS' | 'NON_GETTER_METHODS' | 'GETTER_METHODS' | 'ALL' | 'NONE';

/** Which half of a call is validated. */
export type ValidationMode = 'BOTH' | 'PARAMETERS' | 'RETURN_VALUE' | 'NONE';

/** The settings of `@ValidateOnCall`. For each of them, the nearest one given wins. */
export interface ValidateOnCallSettings {
  readonly types?: readonly ExecutableType[];
  readonly mode?: ValidationMode;
  readonly groups?: readonly Group[];
}

export function ruleName(declaration: Declaration): string {
  const { kind } = declaration;
  if (kind === 'constraint') return declaration.definition.name;
  if (kind === 'elements') return 'Each, Keys, Values or Elements';
  return kind === 'convert' ? 'ConvertGroup' : kind.charAt(0).toUpperCase() + kind.slice(1);
}

/** The rules that a rule holds, such as those of `Each` or `AnyOf`. */
export function innerRules(declaration: Declaration): Declarations {
  if ('lists' in declaration) return declaration.lists.flat();
  return 'rules' in declaration ? declaration.rules : [];
}

export function redefinesDefault({ kind }: Declaration): boolean {
  return kind === 'defaultSequence' || kind === 'defaultSequenceProvider';
}

/** The rules that say how a value is read, sent and named, and test nothing. */
export const ON_WIRE: readonly RuleKind[] = [
  'readOnly',
  'writeOnly',
  'label',
  'transform',
  'wireName',
  'separated',
  'json',
  'blankAs',
];
