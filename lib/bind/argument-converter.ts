import { isObject } from '../report/values.js';
import type { Converter } from './converter.js';
import { matchKeyCase, nestKeys } from './text-keys.js';

interface KeyedInput {
  readonly key?: string | undefined;
  readonly source?: string | undefined;
  readonly ignoreKeyCase?: boolean | undefined;
}

/** Converts the one entry of an input that a parameter asks for, if it names a key. */
export function picking(
  { key, source, ignoreKeyCase }: KeyedInput = {},
  convert: Converter | undefined,
): Converter | undefined {
  if (key === undefined) return convert;
  return (input, depth) => {
    if (!isObject(input)) return undefined;
    const nested = source === 'text' ? nestKeys(input) : input;
    const entries = ignoreKeyCase ? matchKeyCase(nested, [key]) : nested;
    const entry = Object.hasOwn(entries, key) ? entries[key] : undefined;
    return entry === undefined || convert === undefined ? entry : convert(entry, depth, input);
  };
}

/** Converts each item of an argument list in its own way. */
export function argumentsOf(converters: readonly (Converter | undefined)[]): Converter {
  return (args, depth) =>
    (args as unknown[]).map((arg, index) => {
      const convert = converters[index];
      return arg === undefined || convert === undefined ? arg : convert(arg, depth);
    });
}
