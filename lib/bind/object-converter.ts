import type { Code } from '../declare/constraint-types.js';
import type { Program } from '../engine/compile/code.js';
import { isStructure } from '../engine/plan/type-guards.js';
import { Refused } from '../engine/run/binding-marks.js';
import { depthError } from '../engine/run/graph.js';
import { setOwn, type Class } from '../report/values.js';
import type { SourceReader } from '../shape/rule-source.js';
import { compiledConverter, conversionCode, type Converter } from './converter.js';
import type { UnknownKeyHandler } from './unknown-keys.js';

type Entries = Record<string, unknown>;

export interface FieldConversion {
  readonly name: string;
  /** Its wire name. */
  readonly key: string;
  readonly hasSetter: boolean;
  readonly convert: Converter | undefined;
}

/** How to make an instance of one class from its input. Both back ends work from this. */
export interface ObjectConversion {
  readonly type: new () => Entries;
  readonly fields: readonly FieldConversion[];
  readonly partial: boolean;
  readonly maxDepth: number;
  /** Makes the instance, where the class has a rule source's properties too. */
  readonly reader: SourceReader | undefined;
  readonly normalize: ((input: Entries) => Entries) | undefined;
  readonly unknownKeys: UnknownKeyHandler | undefined;
}

/** An instance has been bound already, and input of the wrong kind is for validation to refuse. */
function needsBinding(input: unknown, type: Class): input is Entries {
  return isStructure(input) && !(input instanceof type);
}

/** The constructor still runs, since it sets up private fields. */
function dropDefaults(instance: Entries): void {
  for (const key of Object.keys(instance)) delete instance[key];
}

function isOrdinary({ name, key, hasSetter }: FieldConversion): boolean {
  return !hasSetter && !(name in Object.prototype) && !(key in Object.prototype);
}

function bindField(
  field: FieldConversion,
  input: Entries,
  instance: Entries,
  depth: number,
  holder: Entries,
): void {
  const { name, key, convert, hasSetter } = field;
  const sent = key in Object.prototype && !Object.hasOwn(input, key) ? undefined : input[key];
  const value =
    sent === undefined || convert === undefined ? sent : convert(sent, depth + 1, holder);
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

export function interpretObject(conversion: ObjectConversion): Converter {
  const { type, fields, partial, maxDepth, reader, normalize, unknownKeys } = conversion;
  return (sent, depth) => {
    if (!needsBinding(sent, type)) return sent;
    if (depth >= maxDepth) throw depthError(maxDepth);
    const input = normalize?.(sent) ?? sent;
    const instance = reader ? (reader.read(input, depth) as Entries) : new type();
    if (partial && !reader) dropDefaults(instance);
    for (const field of fields) bindField(field, input, instance, depth, sent);
    unknownKeys?.(input, instance);
    return instance;
  };
}

/** For a class whose rules are all a rule source's. */
export function foreignConverter(
  type: Class,
  reader: SourceReader,
  normalize: ObjectConversion['normalize'],
): Converter {
  return (sent, depth) =>
    needsBinding(sent, type) ? reader.read(normalize?.(sent) ?? sent, depth) : sent;
}

export function compileObject(own: Program, conversion: ObjectConversion): Converter {
  return compiledConverter(own, conversion.fields.length, (program, value, { depth }) =>
    objectCode(program, conversion, value, depth),
  );
}

function objectCode(program: Program, conversion: ObjectConversion, sent: Code, depth: Code): Code {
  const { js } = program;
  const { type, fields, partial, maxDepth, reader, normalize, unknownKeys } = conversion;
  const instance = program.variable(type.name);
  const input = normalize ? program.variable('input') : sent;
  const assign = (field: FieldConversion): Code => {
    const { name, key, convert } = field;
    if (!isOrdinary(field))
      return js`${bindField}(${field}, ${input}, ${instance}, ${depth}, ${sent});`;
    const value = program.variable(name);
    return js`let ${value} = ${input}[${key}];
      ${conversionCode(program, convert, value, { depth: js`${depth} + 1`, holder: sent })}
      if (${value} !== undefined) ${instance}[${name}] = ${value};`;
  };
  return js`if (${sent}?.constructor === Object || ${needsBinding}(${sent}, ${type})) {
    if (${depth} >= ${maxDepth}) throw ${depthError}(${maxDepth});
    ${normalize ? js`const ${input} = ${normalize}(${sent});` : js``}
    const ${instance} = ${reader ? js`${reader}.read(${input}, ${depth})` : js`new ${type}()`};
    ${partial && !reader ? js`${dropDefaults}(${instance});` : js``}
    ${program.lines(fields.map(assign))}
    ${unknownKeys ? js`${unknownKeys}(${input}, ${instance});` : js``}
    ${sent} = ${instance};
  }`;
}
