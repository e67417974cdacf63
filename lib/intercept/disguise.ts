import { WRAPPED } from '../report/values.js';

interface MetadataApi {
  getOwnMetadataKeys?(target: object, member?: string): unknown[];
  getOwnMetadata?(key: unknown, target: object, member?: string): unknown;
  defineMetadata?(key: unknown, value: unknown, target: object, member?: string): void;
}

export function copyMetadata(from: object, to: object, member?: string): void {
  const api = Reflect as MetadataApi;
  for (const key of api.getOwnMetadataKeys?.(from, member) ?? [])
    api.defineMetadata?.(key, api.getOwnMetadata?.(key, from, member), to, member);
}

/** Gives a wrapper the name, length and metadata of what it wraps, and these other properties. */
export function disguise<Wrapper extends object>(
  wrapper: Wrapper,
  original: object,
  keys: readonly PropertyKey[],
): Wrapper {
  for (const key of new Set(['name', 'length', ...keys])) {
    const descriptor = Object.getOwnPropertyDescriptor(original, key);
    if (descriptor !== undefined && key !== 'prototype' && key !== WRAPPED) {
      Object.defineProperty(wrapper, key, descriptor);
    }
  }
  copyMetadata(original, wrapper);
  return Object.defineProperty(wrapper, WRAPPED, { value: original });
}

export function disguiseFunction<Wrapper extends object>(
  wrapper: Wrapper,
  original: object,
): Wrapper {
  const keys = Reflect.ownKeys(original).filter((key) => key !== 'arguments' && key !== 'caller');
  // Another library's wrapper may inherit the metadata, guards included, from what it wraps.
  const parent: unknown = Object.getPrototypeOf(original);
  if (typeof parent === 'function' && Object.getPrototypeOf(wrapper) !== parent)
    Object.setPrototypeOf(wrapper, parent);
  return disguise(wrapper, original, keys);
}
