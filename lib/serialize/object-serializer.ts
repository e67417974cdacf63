import {
  callCode,
  compiledConverter,
  conversionCode,
  withInline,
  type Converter,
} from '../bind/converter.js';
import type { Code } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';
import type { Inline } from '../engine/plan/ops.js';
import { setOwn, type Test } from '../report/values.js';
import { tooDeep } from './nesting.js';

export interface FieldOutput {
  readonly key: string;
  /** The name of a plain field, or a function of the object. */
  readonly read: string | ((holder: unknown) => unknown);
  readonly convert: Converter;
}

/** Makes plain data of an object, on whichever back end there is. */
export function objectSerializer(
  program: Program | undefined,
  fields: readonly FieldOutput[],
  maxDepth: number,
): Converter {
  if (program !== undefined)
    return compiledConverter(program, fields.length, (within, value, { depth }) =>
      objectCode(within, fields, maxDepth, value, depth),
    );
  return (object, depth) => {
    if (depth >= maxDepth) throw tooDeep(maxDepth);
    const data = {};
    for (const { key, read, convert } of fields) {
      const value =
        typeof read === 'string' ? (object as Record<string, unknown>)[read] : read(object);
      if (value !== undefined) setOwn(data, key, convert(value, depth + 1, object));
    }
    return data;
  };
}

function objectCode(
  program: Program,
  fields: readonly FieldOutput[],
  maxDepth: number,
  object: Code,
  depth: Code,
): Code {
  const { js } = program;
  const data = program.variable('data');
  const copy = ({ key, read, convert }: FieldOutput): Code => {
    const value = program.variable(key);
    return js`let ${value} = ${typeof read === 'string' ? js`${object}[${read}]` : js`${read}(${object})`};
      if (${value} !== undefined) {
        ${conversionCode(program, convert, value, { depth: js`${depth} + 1`, holder: object })}
        ${key in Object.prototype ? js`${setOwn}(${data}, ${key}, ${value});` : js`${data}[${key}] = ${value};`}
      }`;
  };
  return js`if (${depth} >= ${maxDepth}) throw ${tooDeep}(${maxDepth});
    const ${data} = {};
    ${program.lines(fields.map(copy))}
    ${object} = ${data};`;
}

/** Takes the `usual` way for values that pass the test, and otherwise the `rare` one. */
export function mostly(test: Test, inline: Inline, usual: Converter, rare: Converter): Converter {
  return withInline(
    (value, depth, holder) => (test(value) ? usual : rare)(value, depth, holder),
    (program, value, site) => program.js`if (${inline(program.js, value)}) {
      ${conversionCode(program, usual, value, site)}
    } else ${callCode(program, rare, value, site)}`,
  );
}
