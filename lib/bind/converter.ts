import type { Code } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';

/** Statements that convert a variable in place. They also meet `undefined`, and must leave it. */
type InlineConversion = (program: Program, value: Code, depth: Code) => Code;

/** Converts input that is not `undefined`. What it cannot read it leaves for validation to refuse. */
export interface Converter {
  (input: unknown, depth: number): unknown;
  /** The same conversion as code, where a call would cost more than the work. */
  readonly inline?: InlineConversion;
}

export const unchanged = withInline(
  (input) => input,
  ({ js }) => js``,
);

export function withInline(convert: Converter, inline: InlineConversion): Converter {
  return Object.assign(convert, { inline });
}

export function conversionCode(
  program: Program,
  convert: Converter | undefined,
  value: Code,
  depth: Code,
): Code {
  const { js } = program;
  if (convert === undefined) return js``;
  return (
    convert.inline?.(program, value, depth) ??
    js`if (${value} !== undefined) ${value} = ${convert}(${value}, ${depth});`
  );
}
