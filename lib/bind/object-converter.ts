import type { Code } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';
import { isStructure } from '../engine/plan/type-guards.js';
import { Refused } from '../engine/run/binding-marks.js';
import { depthError } from '../engine/run/graph.js';
import { setOwn } from '../report/values.js';
import { conversionCode, withInline, type Converter } from './converter.js';
import type { UnknownKeyHandler } from './unknown-keys.js';

type Entries = Record<string, unknown>;

export interface FieldConversion {
  readonly name: string;
  readonly hasSetter: boolean;
  readonly convert: Converter | undefined;
}

/** How to make an instance of one class from its input. Both back ends work from this. */
export interface ObjectConversion {
  readonly type: new () => Entries;
  readonly fields: readonly FieldConversion[];
  readonly partial: boolean;
  readonly maxDepth: number;
  readonly normalize: ((input: Entries) => Entries) | undefined;
  readonly unknownKeys: UnknownKeyHandler | undefined;
}

/** An instance has been bound already, and input of the wrong kind is for validation to refuse. */
function needsBinding(input: unknown, type: ObjectConversion['type']): input is Entries {
  return isStructure(input) && !(input instanceof type);
}

/** The constructor still runs, since it sets up private fields. */
function dropDefaults(instance: Entries): void {
  for (const key of Object.keys(instance)) delete instance[key];
}

function isOrdinary({ name, hasSetter }: FieldConversion): boolean {
  return !hasSetter && !(name in Object.prototype);
}

function bindField(field: FieldConversion, input: Entries, instance: Entries, depth: number): void {
  const { name, convert, hasSetter } = field;
  const sent = name in Object.prototype && !Object.hasOwn(input, name) ? undefined : input[name];
  const value = sent === undefined || convert === undefined ? sent : convert(sent, depth + 1);
  if (value === undefined) return;
  if (isOrdinary(field)) instance[name] = value;
  else if (!hasSetter || value instanceof Refused) setOwn(instance, name, value);
  else {
    try {
      instance[name] = value;
    } catch {
      setOwn(instance, name, new Refused(sent, 'transform'));
    }
  }
}

export function interpretObject({
  type,
  fields,
  partial,
  maxDepth,
  normalize,
  unknownKeys,
}: ObjectConversion): Converter {
  return (sent, depth) => {
    if (!needsBinding(sent, type)) return sent;
    if (depth >= maxDepth) throw depthError(maxDepth);
    const input = normalize?.(sent) ?? sent;
    const instance = new type();
    if (partial) dropDefaults(instance);
    for (const field of fields) bindField(field, input, instance, depth);
    unknownKeys?.(input, instance);
    return instance;
  };
}

/** Stands in place where a function has room for it, and is otherwise a function of its own. */
export function compileObject(own: Program, conversion: ObjectConversion): Converter {
  let compiled: Converter | undefined;
  const compile = (): Converter =>
    (compiled ??= own.run<Converter>(own.js`function bind(value, depth) {
      ${objectCode(own, conversion, own.js`value`, own.js`depth`)}
      return value;
    }`));
  return withInline(
    (input, depth) => compile()(input, depth),
    (program, value, depth) =>
      program.reserve(conversion.fields.length)
        ? objectCode(program, conversion, value, depth)
        : program.js`${value} = ${program.lazy(compile)}(${value}, ${depth});`,
  );
}

function objectCode(
  program: Program,
  conversion: ObjectConversion,
  input: Code,
  depth: Code,
): Code {
  const { js } = program;
  const { type, fields, partial, maxDepth, normalize, unknownKeys } = conversion;
  const instance = program.variable(type.name);
  const assign = (field: FieldConversion): Code => {
    const { name, convert } = field;
    if (!isOrdinary(field)) return js`${bindField}(${field}, ${input}, ${instance}, ${depth});`;
    const value = program.variable(name);
    return js`let ${value} = ${input}[${name}];
      ${conversionCode(program, convert, value, js`${depth} + 1`)}
      if (${value} !== undefined) ${instance}[${name}] = ${value};`;
  };
  return js`if (${input}?.constructor === Object || ${needsBinding}(${input}, ${type})) {
    if (${depth} >= ${maxDepth}) throw ${depthError}(${maxDepth});
    ${normalize ? js`${input} = ${normalize}(${input});` : js``}
    const ${instance} = new ${type}();
    ${partial ? js`${dropDefaults}(${instance});` : js``}
    ${program.lines(fields.map(assign))}
    ${unknownKeys ? js`${unknownKeys}(${input}, ${instance});` : js``}
    ${input} = ${instance};
  }`;
}
