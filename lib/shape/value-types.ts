import type { ValueKind } from '../declare/constraint-types.js';
import { messageOf } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import { isClass, isDate, textOf, type Class } from '../report/values.js';

export type ScalarKind = 'string' | 'number' | 'boolean' | 'bigint' | 'date';

export type BuiltInKind = ScalarKind | 'array' | 'set' | 'map' | 'object';

export type ValueType =
  | { readonly kind: BuiltInKind; readonly type: unknown }
  | { readonly kind: 'class'; readonly type: Class };

const BUILT_INS = new Map<unknown, BuiltInKind>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [BigInt, 'bigint'],
  [Date, 'date'],
  [Array, 'array'],
  [Set, 'set'],
  [Map, 'map'],
  [Object, 'object'],
]);

export function valueTypeOf(type: Class): ValueType {
  const kind = BUILT_INS.get(type);
  return kind === undefined ? { kind: 'class', type } : { kind, type };
}

/** A compiler emits `Object` for whatever it cannot name, so that says nothing. */
export function emittedValueType(type: unknown): ValueType | undefined {
  const vague: unknown[] = [Object, Function, Symbol, Promise];
  return typeof type !== 'function' || vague.includes(type)
    ? undefined
    : valueTypeOf(type as Class);
}

/** Reads `design:type` and its like, if reflect-metadata is loaded. */
export function emitted(key: string, holder: object, member?: string): unknown {
  const { getOwnMetadata } = Reflect as { getOwnMetadata?: (...args: unknown[]) => unknown };
  return getOwnMetadata?.(`design:${key}`, holder, member);
}

function isLazy(reference: unknown): reference is () => unknown {
  if (typeof reference !== 'function') return false;
  return (
    !('prototype' in reference) || (reference.name === '' && !/^class\b/.test(String(reference)))
  );
}

/** The class that `() => Class`, or the class itself, stands for. */
export function resolveClass(reference: unknown, rule: string, label: string): Class {
  const cure = `Write ${rule}(() => Class), and use it only after its module has loaded`;
  let type: unknown;
  try {
    type = isLazy(reference) ? reference() : reference;
  } catch (error) {
    throw declarationError('UNKNOWN_CLASS', label, `${messageOf(error)}. ${cure}`, error);
  }
  if (isClass(type)) return type;
  const text = `${rule} got ${textOf(type)}, not a class. ${cure}`;
  throw declarationError('UNKNOWN_CLASS', label, text);
}

export function valueKindOf(value: unknown): ValueKind {
  return Array.isArray(value) ? 'array' : isDate(value) ? 'date' : (typeof value as ValueKind);
}
