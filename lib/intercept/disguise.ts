import { WRAPPED } from '../report/values.js';

interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata?(key: unknown, target: object): unknown;
  defineMetadata?(key: unknown, value: unknown, target: object): void;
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
  const api = Reflect as MetadataApi;
  for (const key of api.getOwnMetadataKeys?.(original) ?? []) {
    api.defineMetadata?.(key, api.getOwnMetadata?.(key, original), wrapper);
  }
  return Object.defineProperty(wrapper, WRAPPED, { value: original });
}

export function disguiseFunction<Wrapper extends object>(
  wrapper: Wrapper,
  original: object,
): Wrapper {
  const keys = Reflect.ownKeys(original).filter((key) => key !== 'arguments' && key !== 'caller');
  return disguise(wrapper, original, keys);
}
