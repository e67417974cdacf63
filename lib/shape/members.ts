import type { Carrier } from '../declare/carrier.js';
import type { SequenceProvider } from '../declare/declarations.js';
import type { ValidationError } from '../report/errors.js';
import type { Class } from '../report/values.js';
import type { Groups } from './groups.js';
import type { Shape } from './shape.js';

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
  readonly shape: Shape;
}

export interface ParameterModel {
  readonly index: number;
  readonly name: string;
  readonly wireName: string | undefined;
  readonly rest: boolean;
  readonly shape: Shape;
}

export interface ExecutableModel {
  readonly kind: 'method' | 'constructor';
  readonly name: string;
  readonly label: string;
  readonly getter: 'accessor' | 'method' | undefined;
  readonly parameters: readonly ParameterModel[];
  readonly parameterTypes: readonly unknown[];
  readonly crossParameter: Shape;
  readonly returnValue: Shape;
  /** How a failure reaches the caller. For an Observable, `returnType` is its class. */
  readonly delivery: 'throw' | 'promise' | 'observable' | 'async-iterator';
  readonly returnType: unknown;
  readonly hasParameterRules: boolean;
  readonly hasReturnRules: boolean;
}

export type CallModel = Pick<ExecutableModel, 'parameters' | 'crossParameter'>;

/** A redefined `Default`. */
export interface DefaultSequenceModel extends Carrier {
  readonly owner: Class;
  /** The classes whose constraints it orders: the owner and its ancestors. */
  readonly governed: ReadonlySet<Class | undefined>;
  readonly steps: Groups | SequenceProvider;
}

export interface ClassModel {
  readonly type: Class;
  /** The classes that it, or its topmost ancestor, is derived from. */
  readonly bases: readonly Class[];
  readonly classLevel: Shape;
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

/** Whether input can set the property. */
export function isBound({ writable, shape }: PropertyModel): boolean {
  return writable && !shape.wire.isReadOnly;
}
