import type { Code } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';

/** The expressions for a converter's other arguments. */
export interface Site {
  readonly depth: Code;
  readonly holder: Code;
}

/** Statements that convert a variable in place. They also meet `undefined`, and must leave it. */
type InlineConversion = (program: Program, value: Code, site: Site) => Code;

/**
 * Converts a value that is not `undefined`. `depth` counts the objects above it, and `holder` is the
 * nearest of them, unconverted.
 */
export interface Converter {
  (input: unknown, depth: number, holder?: unknown): unknown;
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

/** The statement that converts a variable by a call. */
export function callCode(
  { js }: Program,
  convert: Converter | Code,
  value: Code,
  { depth, holder }: Site,
): Code {
  return js`${value} = ${convert}(${value}, ${depth}, ${holder});`;
}

export function conversionCode(
  program: Program,
  convert: Converter | undefined,
  value: Code,
  site: Site,
): Code {
  const { js } = program;
  if (convert === undefined) return js``;
  return (
    convert.inline?.(program, value, site) ??
    js`if (${value} !== undefined) ${callCode(program, convert, value, site)}`
  );
}

/** One converter after another. */
export function chained(first: Converter | undefined, second: Converter): Converter {
  if (first === undefined) return second;
  return (input, depth, holder) => {
    const value = first(input, depth, holder);
    return value === undefined ? value : second(value, depth, holder);
  };
}

/**
 * The converter of an object, whose `code` stands in place where a function has room for so many
 * properties, and is otherwise a function of its own.
 */
export function compiledConverter(
  own: Program,
  properties: number,
  code: InlineConversion,
): Converter {
  const { js } = own;
  let compiled: Converter | undefined;
  const compile = (): Converter =>
    (compiled ??= own.run<Converter>(js`function convert(value, depth) {
      ${code(own, js`value`, { depth: js`depth`, holder: js`undefined` })}
      return value;
    }`));
  return withInline(
    (input, depth) => compile()(input, depth),
    (program, value, site) =>
      program.reserve(properties)
        ? code(program, value, site)
        : program.js`${value} = ${program.lazy(compile)}(${value}, ${site.depth});`,
  );
}
