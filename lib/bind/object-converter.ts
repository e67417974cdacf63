import { isStructure } from '../engine/plan/type-guards.js';
import { Refused } from '../engine/run/binding-marks.js';
import { depthError } from '../engine/run/graph.js';
import { setOwn, type Class } from '../report/values.js';
import type { SourceReader } from '../shape/rule-source.js';
import type { Converter } from './converter.js';
import type { UnknownKeyHandler } from './unknown-keys.js';

export type Entries = Record<string, unknown>;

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
  /** The keys that the constructor makes, also for a field that has no value. */
  readonly preset: readonly string[];
  readonly maxDepth: number;
  /** Makes the instance, where the class has a rule source's properties too. */
  readonly reader: SourceReader | undefined;
  readonly normalize: ((input: Entries) => Entries) | undefined;
  readonly unknownKeys: UnknownKeyHandler | undefined;
}

/** An instance has been bound already, and input of the wrong kind is for validation to refuse. */
export function needsBinding(input: unknown, type: Class): input is Entries {
  return isStructure(input) && !(input instanceof type);
}

/** The constructor still runs, since it sets up private fields. */
export function dropDefaults(instance: Entries): void {
  for (const key of Object.keys(instance)) delete instance[key];
}

export function isOrdinary({ name, key, hasSetter }: FieldConversion): boolean {
  return !hasSetter && !(name in Object.prototype) && !(key in Object.prototype);
}

/** False if the input has no value for it. */
export function bindField(
  field: FieldConversion,
  input: Entries,
  instance: Entries,
  depth: number,
  holder: Entries,
): boolean {
  const { name, key, convert, hasSetter } = field;
  const sent = key in Object.prototype && !Object.hasOwn(input, key) ? undefined : input[key];
  const value =
    sent === undefined || convert === undefined ? sent : convert(sent, depth + 1, holder);
  if (value === undefined) return false;
  if (isOrdinary(field)) instance[name] = value;
  else if (!hasSetter || value instanceof Refused) setOwn(instance, name, value);
  else {
    try {
      instance[name] = value;
    } catch {
      setOwn(instance, name, new Refused(sent, 'transform'));
    }
  }
  return true;
}

/** Makes the instance for an input. `holder` is that input as it was sent. */
export type Filler = (input: Entries, depth: number, holder: Entries) => Entries;

function instanceFiller({ type, fields, partial, preset, reader }: ObjectConversion): Filler {
  return (input, depth, holder) => {
    const instance = reader ? (reader.read(input, depth) as Entries) : new type();
    if (partial && !reader) dropDefaults(instance);
    for (const field of fields) bindField(field, input, instance, depth, holder);
    // A key without a value would wipe what is stored, in an `Object.assign` or a spread.
    for (const key of preset)
      if (instance[key] === undefined) Reflect.deleteProperty(instance, key);
    return instance;
  };
}

export function interpretObject(
  conversion: ObjectConversion,
  fill = instanceFiller(conversion),
): Converter {
  const { type, maxDepth, normalize, unknownKeys } = conversion;
  return (sent, depth) => {
    if (!needsBinding(sent, type)) return sent;
    if (depth >= maxDepth) throw depthError(maxDepth);
    const input = normalize?.(sent) ?? sent;
    const instance = fill(input, depth, sent);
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
