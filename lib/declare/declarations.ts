import type { Message } from '../messages/types.js';
import type { Attributes, Class } from '../report/values.js';
import type { ConstraintTarget, ConstraintTraits } from './constraint-types.js';
import type { Group } from './groups.js';

export interface ConstraintDefinition extends ConstraintTraits<unknown, Attributes> {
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

/** What a rule says, as plain data. */
export type Declaration =
  | ConstraintUse
  | { readonly kind: 'valid'; readonly target: (() => Class) | TaggedUnion | undefined }
  | { readonly kind: 'convert'; readonly from: Group; readonly to: Group }
  | { readonly kind: 'elements'; readonly selector: SlotSelector; readonly rules: Declarations }
  | { readonly kind: 'type'; readonly type: unknown; readonly message: Message | undefined }
  | { readonly kind: 'ifPresent' }
  | { readonly kind: 'when'; readonly predicate: (holder: never) => boolean }
  | { readonly kind: 'transform'; readonly transform: (value: never) => unknown }
  | { readonly kind: 'returns'; readonly rules: Declarations }
  | { readonly kind: 'crossParameter'; readonly rules: Declarations }
  | { readonly kind: 'params'; readonly parameters: readonly (readonly [string, Declarations])[] }
  | { readonly kind: 'defaultSequence'; readonly groups: readonly Group[] }
  | { readonly kind: 'defaultSequenceProvider'; readonly provide: SequenceProvider };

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

const RULE_NAMES = {
  valid: 'Valid',
  convert: 'ConvertGroup',
  elements: 'Each, Keys, Values or Elements',
  type: 'Type',
  ifPresent: 'IfPresent',
  when: 'When',
  transform: 'Transform',
  returns: 'Returns',
  crossParameter: 'CrossParameter',
  params: 'Params',
  defaultSequence: 'DefaultSequence',
  defaultSequenceProvider: 'DefaultSequenceProvider',
};

export function ruleName(declaration: Declaration): string {
  return declaration.kind === 'constraint'
    ? declaration.definition.name
    : RULE_NAMES[declaration.kind];
}
