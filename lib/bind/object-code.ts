// Writes the conversion of an object as code. `object-converter.ts` defines what it must do.
import type { Code } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';
import { depthError } from '../engine/run/graph.js';
import type { Blank } from './blank.js';
import { compiledConverter, conversionCode, type Converter } from './converter.js';
import {
  bindField,
  dropDefaults,
  isOrdinary,
  needsBinding,
  type FieldConversion,
  type ObjectConversion,
} from './object-converter.js';

export function compileObject(
  own: Program,
  conversion: ObjectConversion,
  blank: Blank | undefined,
): Converter {
  const { type, fields } = conversion;
  return compiledConverter(own, fields.length, (program, sent, { depth }) => {
    const { js } = program;
    const { maxDepth, normalize, unknownKeys } = conversion;
    const instance = program.variable(type.name);
    const input = normalize ? program.variable('input') : sent;
    const variables = { sent, input, instance, depth };
    return js`if (${sent}?.constructor === Object || ${needsBinding}(${sent}, ${type})) {
        if (${depth} >= ${maxDepth}) throw ${depthError}(${maxDepth});
        ${normalize ? js`const ${input} = ${normalize}(${sent});` : js``}
        ${blank ? filledBlank(program, conversion, variables, blank) : filledInstance(program, conversion, variables)}
        ${unknownKeys ? js`${unknownKeys}(${input}, ${instance});` : js``}
        ${sent} = ${instance};
      }`;
  });
}

type Variables = Record<'sent' | 'input' | 'instance' | 'depth', Code>;

/** `otherwise` is what takes the place of a value that was left out. */
function fieldCode(
  program: Program,
  { name, key, convert }: FieldConversion,
  { sent, input, instance, depth }: Variables,
  otherwise?: Code,
): Code {
  const { js } = program;
  const value = program.variable(name);
  return js`let ${value} = ${input}[${key}];
    ${conversionCode(program, convert, value, { depth: js`${depth} + 1`, holder: sent })}
    ${otherwise ? js`if (${value} === undefined) ${value} = ${otherwise};` : js``}
    if (${value} !== undefined) ${instance}[${name}] = ${value};`;
}

function filledInstance(
  program: Program,
  conversion: ObjectConversion,
  variables: Variables,
): Code {
  const { js } = program;
  const { type, fields, partial, preset, reader } = conversion;
  const { sent, input, instance, depth } = variables;
  const assign = (field: FieldConversion): Code =>
    isOrdinary(field)
      ? fieldCode(program, field, variables)
      : js`${bindField}(${field}, ${input}, ${instance}, ${depth}, ${sent});`;
  const drop = (name: string): Code =>
    js`if (${instance}[${name}] === undefined) Reflect.deleteProperty(${instance}, ${name});`;
  return js`const ${instance} = ${reader ? js`${reader}.read(${input}, ${depth})` : js`new ${type}()`};
    ${partial && !reader ? js`${dropDefaults}(${instance});` : js``}
    ${program.lines(fields.map(assign))}
    ${program.lines(preset.map(drop))}`;
}

function filledBlank(
  program: Program,
  { type }: ObjectConversion,
  variables: Variables,
  { make, slots }: Blank,
): Code {
  const { js } = program;
  const { instance } = variables;
  const defaults = program.variable('defaults');
  const assign = ({ name, field, takesDefault }: Blank['slots'][number]): Code => {
    const preset = js`(${defaults} ??= new ${type}())[${name}]`;
    return field
      ? fieldCode(program, field, variables, takesDefault ? preset : undefined)
      : js`if (${preset} !== undefined) ${instance}[${name}] = ${preset};`;
  };
  return js`let ${defaults};
    const ${instance} = new ${make}();
    ${program.lines(slots.map(assign))}`;
}
