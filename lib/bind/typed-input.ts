// gRPC and GraphQL have typed each value by their own schema, and name fields as the code does.
import { Refused } from '../engine/run/binding-marks.js';
import { isObject, isPlainObject, setOwn, textOf } from '../report/values.js';
import type { ScalarKind } from '../shape/value-types.js';
import { chained, type Converter } from './converter.js';
import type { FieldConversion, ObjectConversion } from './object-converter.js';
import { jsonScalar } from './scalars.js';

/** protobuf's `Long`, which is how gRPC gives a 64-bit integer. */
function exact(input: unknown): unknown {
  return isObject(input) && input.__isLong__ === true ? BigInt(textOf(input)) : input;
}

/** A double is what was sent, however large. An integer may come as text, as a GraphQL `ID` does. */
function numberOf(given: unknown): unknown {
  const input = exact(given);
  const isInteger =
    typeof input === 'bigint' || (typeof input === 'string' && /^-?\d+$/.test(input));
  if (!isInteger) return input;
  return Number.isSafeInteger(Number(input)) ? Number(input) : new Refused(given, 'unsafeInteger');
}

/** `google.protobuf.Timestamp`, whose fields are left out where they are zero. */
function dateOf(input: unknown): unknown {
  if (
    !isPlainObject(input) ||
    !Object.keys(input).every((key) => key === 'seconds' || key === 'nanos')
  )
    return input;
  const { seconds = 0, nanos = 0 } = input;
  return new Date(Number(exact(seconds)) * 1000 + Math.floor(Number(nanos) / 1e6));
}

export function typedScalar(kind: ScalarKind): Converter | undefined {
  const asJson = jsonScalar(kind) as Converter;
  switch (kind) {
    case 'number':
      return numberOf;
    case 'bigint':
      return chained(exact, asJson);
    case 'date':
      return chained(dateOf, asJson);
    case 'string':
      return (input) => (exact(input) === input ? input : textOf(input));
    case 'boolean':
      return undefined;
  }
}

/** Puts what came under a property's name under its wire name, which is the one that is read. */
export function underWireNames(fields: readonly FieldConversion[]): ObjectConversion['normalize'] {
  const keys = fields.map(({ key }) => key);
  const renamed = fields.filter(({ name }) => !keys.includes(name));
  if (renamed.length === 0) return undefined;
  return (input) => {
    const entries = { ...input };
    for (const { name, key } of renamed) {
      if (!Object.hasOwn(input, name) || Object.hasOwn(input, key)) continue;
      setOwn(entries, key, input[name]);
      delete entries[name];
    }
    return entries;
  };
}
