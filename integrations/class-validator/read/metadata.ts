import {
  Expose,
  TransformationType,
  type ClassTransformOptions,
  type ExcludeMetadata,
  type ExposeMetadata,
  type TransformMetadata,
  type TypeHelpOptions,
  type TypeMetadata,
} from 'class-transformer';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';
import type { Class } from '../../../lib/index.js';
import { isClass, isObject } from '../../http/origin.js';
import { asDecorated, lineOf } from '../classes.js';
import { optionError } from '../options.js';
import type { Snapshot } from '../tables.js';

const MAPS = [
  '_typeMetadatas',
  '_transformMetadatas',
  '_exposeMetadatas',
  '_excludeMetadatas',
] as const;

interface Storage extends Record<
  (typeof MAPS)[number],
  Map<Class, Map<string | undefined, unknown>>
> {
  findTypeMetadata(type: Class, property: string): TypeMetadata | undefined;
  findTransformMetadatas(
    type: Class,
    property: string,
    way: TransformationType,
  ): TransformMetadata[];
  findExposeMetadata(type: Class, property: string): ExposeMetadata | undefined;
  findExcludeMetadata(type: Class, property: string): ExcludeMetadata | undefined;
  findExposeMetadataByCustomName(type: Class, key: string): ExposeMetadata | undefined;
  getExposedProperties(type: Class, way: TransformationType): string[];
  getExcludedProperties(type: Class, way: TransformationType): string[];
  getStrategy(type: Class): 'excludeAll' | 'exposeAll' | 'none';
}

export const storage = defaultMetadataStorage as Storage;
export const INWARD = TransformationType.PLAIN_TO_CLASS;

/** A bundler may give the decorators another copy of the storage, and all of them would be missed. */
export function checkTransformerStorage(): void {
  class Probe {}
  Expose()(Probe);
  if (MAPS.every((name) => storage[name] instanceof Map) && storage._exposeMetadatas.delete(Probe))
    return;
  throw optionError(
    'the decorators of class-transformer cannot be read. Install version 0.5, and keep it out of the bundle',
  );
}

export function transformerTables(): ReadonlyMap<Class, unknown>[] {
  return MAPS.map((name) => storage[name]);
}

export function noteTransformerMetadata(snapshot: Snapshot, type: Class): void {
  for (const each of lineOf(type)) for (const name of MAPS) snapshot.note(storage[name], each);
}

/** The properties that have one of the library's decorators. */
export function decoratedProperties(type: Class): string[] {
  const names = lineOf(type).flatMap((each) =>
    MAPS.flatMap((name) => [...(storage[name].get(each)?.keys() ?? [])]),
  );
  return [...new Set(names)].filter((name) => typeof name === 'string');
}

export function wireNameOf(type: Class, property: string): string | undefined {
  return storage.findExposeMetadata(asDecorated(type), property)?.options?.name || undefined;
}

/** The type of a property that has no `Type`, if the options give it one. */
export function impliedTypeOf(
  type: Class,
  property: string,
  options: ClassTransformOptions = {},
): unknown {
  if (options.targetMaps) {
    const map = options.targetMaps.findLast(
      ({ target, properties }) => target === type && properties[property],
    );
    return map?.properties[property];
  }
  if (!options.enableImplicitConversion) return undefined;
  const { getMetadata } = Reflect as { getMetadata?: (...args: unknown[]) => unknown };
  return getMetadata?.('design:type', type.prototype, property);
}

export function namedTypeOf(
  metadata: TypeMetadata,
  help: Omit<TypeHelpOptions, 'object'> & { object: unknown },
): unknown {
  return metadata.typeFunction
    ? metadata.typeFunction(help as TypeHelpOptions)
    : metadata.reflectedType;
}

/** The class that a discriminator chooses for a value. */
export function taggedTypeOf({ options }: TypeMetadata, value: unknown): Class | undefined {
  const { property, subTypes } = options?.discriminator ?? {};
  if (!property || !isObject(value)) return undefined;
  return subTypes?.find(({ name }) => name === value[property])?.value;
}

/** The class that reading would make of an object in a property. */
export function declaredTypeOf(
  type: Class,
  property: string,
  holder: object,
  value: object,
  options: ClassTransformOptions | undefined,
): Class | undefined {
  const metadata = storage.findTypeMetadata(asDecorated(type), property);
  const declared = metadata
    ? (taggedTypeOf(metadata, value) ??
      namedTypeOf(metadata, { newObject: holder, object: holder, property }))
    : impliedTypeOf(type, property, options);
  return isUserClass(declared) ? declared : undefined;
}

const BUILT_IN: readonly unknown[] = [
  Object,
  Array,
  Set,
  Map,
  String,
  Number,
  Boolean,
  Date,
  Promise,
];

export function isUserClass(type: unknown): type is Class {
  return isClass(type) && !BUILT_IN.includes(type);
}
