import { argumentError, isObject, type Class } from '../report/values.js';
import type { Carrier } from './carrier.js';
import type { ConstraintContext, ValidatorClass } from './constraint-types.js';
import type {
  ConstraintDefinition,
  Declaration,
  SlotSelector,
  ValidateOnCallSettings,
} from './declarations.js';

/** What a mapping says, as written. The model checks it when a validator is made. */
export interface MappingData extends Carrier {
  readonly origin: 'file' | 'code';
  readonly types: MappedType[];
  readonly definitions: MappedDefinition[];
}

export interface Placed {
  /** `file:line`, for what comes from a file. */
  readonly place?: string | undefined;
}

export interface MappedRules extends Placed {
  readonly rules: Declaration[];
}

export interface MappedContainer extends MappedRules {
  /** The slots that lead to it, the outermost first. */
  readonly path: readonly SlotSelector[];
}

export interface MappedElement extends MappedRules {
  ignoresAnnotations?: boolean | undefined;
  readonly containers: MappedContainer[];
}

/** A parameter is given by its index or its name. */
export type MappedPart = MappedElement &
  (
    | { readonly kind: 'returnValue' | 'crossParameter' }
    | { readonly kind: 'parameter'; readonly key: number | string }
  );

export interface MappedMember extends MappedElement {
  /** A `property` is a Java getter, for which JavaScript may have a getter or a field. */
  readonly kind: 'field' | 'getter' | 'property' | 'method' | 'static method' | 'constructor';
  readonly name: string;
  readonly undeclared?: boolean | undefined;
  settings?: ValidateOnCallSettings | undefined;
  readonly parts: MappedPart[];
}

export interface MappedType extends MappedRules {
  readonly type: Class;
  ignoresAnnotations?: boolean | undefined;
  ignoresClassAnnotations?: boolean | undefined;
  settings?: ValidateOnCallSettings | undefined;
  readonly members: MappedMember[];
}

export type MappedValidator =
  | { readonly type: ValidatorClass }
  | {
      readonly accepts: Class | BigIntConstructor;
      isValid?: (value: unknown, context: ConstraintContext) => unknown;
    };

export interface MappedDefinition extends Placed {
  readonly definition: ConstraintDefinition;
  includesExisting: boolean;
  readonly validators: MappedValidator[];
}

export const MAPPING = Symbol.for('validate-on-call.mapping');

export function dataOf(mapping: unknown): MappingData {
  if (isObject(mapping) && MAPPING in mapping) return mapping[MAPPING] as MappingData;
  throw argumentError('mappings must list what createMapping returns.');
}

/** The only slot of a container, which is an error for one that has several. */
export const ONLY_SLOT = { container: undefined, slot: 0, isImplied: true } as const;
