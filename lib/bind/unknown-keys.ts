import { unknownEntries } from '../engine/run/binding-marks.js';
import type { UnknownKeys } from '../engine/run/passes.js';
import { prototypeChain, setOwn } from '../report/values.js';
import type { ClassModel } from '../shape/members.js';
import type { Converter } from './converter.js';

export type UnknownKeyHandler = (input: Record<string, unknown>, instance: object) => void;

export function unknownKeyHandler(
  mode: UnknownKeys | undefined,
  { type, properties }: ClassModel,
  keys: readonly string[],
  filled: readonly string[],
): UnknownKeyHandler | undefined {
  if (mode === undefined || mode === 'strip') return undefined;
  const declared = new Set(keys);
  const unknownIn = (input: Record<string, unknown>): string[] =>
    Object.keys(input).filter((key) => !declared.has(key) && input[key] !== undefined);
  if (mode === 'reject') {
    return (input, instance) => {
      const keys = unknownIn(input);
      if (keys.length > 0)
        unknownEntries.set(
          instance,
          keys.map((key) => [key, input[key]]),
        );
    };
  }
  // Input must not hide a method or getter, least of all one that carries rules.
  const members = new Set([
    ...prototypeChain(type.prototype as object).flatMap((level) =>
      Object.getOwnPropertyNames(level),
    ),
    ...properties.flatMap(({ name, wireName = name }) => [name, wireName]),
    ...filled,
  ]);
  members.delete('constructor');
  return (input, instance) => {
    for (const key of unknownIn(input)) if (!members.has(key)) setOwn(instance, key, input[key]);
  };
}

/** Takes back the rejection of the keys, at the top of an input, that someone else reads. */
export function sharingKeys(
  convert: Converter | undefined,
  isShared: ((key: string) => boolean) | undefined,
): Converter | undefined {
  if (convert === undefined || isShared === undefined) return convert;
  return (input, depth, holder) => {
    const instance = convert(input, depth, holder) as object;
    const unknown = unknownEntries.get(instance)?.filter(([key]) => !isShared(key));
    if (unknown !== undefined) unknownEntries.set(instance, unknown);
    return instance;
  };
}
