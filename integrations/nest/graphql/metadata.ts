// What `@nestjs/graphql` records of classes. It keeps one storage for the process, so it need not be loaded.
import type { Class } from '../../../lib/index.js';

export interface Field {
  readonly name: string;
  readonly target: object;
  readonly typeFn: () => unknown;
  readonly options: { readonly nullable?: unknown; readonly isArray?: boolean };
}

export interface ClassRecord {
  readonly target: Class;
  properties?: Field[];
}

interface ResolverRecord {
  readonly target: Class;
  readonly methodName: string;
  readonly methodArgs?: readonly (Pick<Field, 'typeFn'> & { readonly index: number })[];
}

export type Storage = Record<
  'getInputTypesMetadata' | 'getArgumentsMetadata',
  () => ClassRecord[]
> &
  Record<
    | 'getInputTypeMetadataByTarget'
    | 'getArgumentsMetadataByTarget'
    | 'getObjectTypeMetadataByTarget',
    (type: object) => ClassRecord | undefined
  > &
  Record<`get${'Queries' | 'Mutations' | 'Subscriptions'}Metadata`, () => ResolverRecord[]> & {
    readonly fieldResolvers?: ResolverRecord[];
  };

export function graphqlStorage(): Storage | undefined {
  return Reflect.get(globalThis, 'GqlTypeMetadataStorage') as Storage | undefined;
}

/** A class and its ancestors, the topmost first. */
export function lineOf(type: Class): Class[] {
  const parent = Object.getPrototypeOf(type) as Class;
  return parent.prototype === undefined ? [type] : [...lineOf(parent), type];
}

export function inputRecordOf(storage: Storage, type: Class): ClassRecord | undefined {
  return storage.getInputTypeMetadataByTarget(type) ?? storage.getArgumentsMetadataByTarget(type);
}

/** Of two with one name, the later stays. */
export function distinct(fields: readonly Field[]): Field[] {
  return [...new Map(fields.map((field) => [field.name, field])).values()];
}
