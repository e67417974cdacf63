import type { Class, Code, CodeTag } from '../../../lib/index.js';
import type { ReadingHost } from '../../../lib/spi.js';
import { lines } from '../code.js';
import type { Finding } from '../finding.js';
import type { Field, Fields } from './fields.js';

/** The state of one conversion. */
export interface Reading {
  readonly id: number;
  /** Each leads to a value that could not be converted, from the object or list at hand. */
  readonly failures: Finding[];
  /** Whether unknown keys may be left out of the object at hand. */
  strips: boolean;
}

export type Make = (reading: Reading, input: Record<string, unknown>, depth: number) => object;

/** What generated code leaves to the interpreter. */
type Assign = (
  reading: Reading,
  field: Field | undefined,
  input: Record<string, unknown>,
  instance: Record<string, unknown>,
  depth: number,
) => void;

const KINDS = new Map<unknown, string>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
]);

/** Copies in place the primitives that need no conversion, which most values are. */
export function compileMake(
  host: ReadingHost,
  type: Class,
  fields: Fields,
  assign: Assign,
): Make | undefined {
  const read = [...fields.known.values()].filter((field) => field !== undefined);
  const isCollection = type.prototype instanceof Map || type.prototype instanceof Array;
  if (read.length === 0 || isCollection) return undefined;
  return host.compile(`${type.name} read`, (js) => {
    const eachKey =
      fields.readsAll && fields.exposed.length === 0
        ? js`for (const key in input) if (Object.prototype.hasOwnProperty.call(input, key))`
        : js`for (const key of ${fields}.keysIn(input))`;
    return js`function make(reading, input, depth) {
      if (depth >= ${host.limits.depth}) throw ${host}.depthError();
      const instance = new ${type}();
      ${host.partial ? js`for (const key of Object.keys(instance)) delete instance[key];` : js``}
      ${eachKey} {
        switch (key) {
          ${lines(
            js,
            read.map((field) => fieldCode(js, type, field, assign)),
          )}
          default:
            if (!reading.strips) ${assign}(reading, ${fields}.of(key), input, instance, depth);
        }
      }
      return instance;
    }`;
  });
}

function fieldCode(js: CodeTag, type: Class, field: Field, assign: Assign): Code {
  const { key, property, declared, implied, transforms } = field;
  const general = js`${assign}(reading, ${field}, input, instance, depth);`;
  const kind = KINDS.get(implied);
  const isPlain =
    !declared &&
    transforms.length === 0 &&
    !(property in type.prototype) &&
    (kind || !implied || implied === Object);
  if (!isPlain)
    return js`case ${key}:
      ${general}
      break;`;
  const isReady = kind
    ? js`typeof value === ${kind}`
    : js`typeof value !== 'object' && value !== undefined`;
  return js`case ${key}: {
    const value = input[${key}];
    if (${isReady} && typeof instance[${property}] !== 'function') instance[${property}] = value;
    else ${general}
    break;
  }`;
}
