// The parts of a Java pattern that match one character.
import { classPart, javaProperty, javaScriptProperty, literal, SPACE } from './character-sets.js';
import { variantsOf, variantsOfRange } from './letter-case.js';
import type { PatternReader } from './reader.js';

/** The characters that `members` would match in a class, or all others. */
interface CharacterSet {
  readonly members: string;
  readonly isNegated?: boolean;
}

const CONTROLS: Readonly<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const HEX = /^\\(?:x\{([\da-fA-F]+)\}|x([\da-fA-F]{2})|u([\da-fA-F]{4}))/;
const SURROGATE_PAIR = /^\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/;

/** A character, an escape or a class, where the reader is outside any class. */
export function readCharacters(reader: PatternReader): string {
  if (reader.take(/^\[/)) return readClass(reader);
  const item = readItem(reader, false);
  if (typeof item !== 'number') return written(item);
  const variants = variantsOf(item, reader.caseMode);
  return variants.length === 0 ? literal(item) : `[${literal(item)}${classPart(variants)}]`;
}

function written({ members, isNegated }: CharacterSet): string {
  if (isNegated) return `[^${members}]`;
  return /^\\(?:\w|p\{[^}]*\})$/.test(members) ? members : `[${members}]`;
}

function readClass(reader: PatternReader): string {
  const isNegated = reader.take(/^\^/) !== undefined;
  const complements: string[] = [];
  let members = '';
  // First in a class, `]` is a character.
  do {
    const foreign = reader.take(/^(?:\[|&&)/);
    if (foreign) reader.unsupported(foreign[0]);
    for (const item of readRange(reader)) {
      if (item.isNegated) complements.push(written(item));
      else members += item.members;
    }
  } while (!reader.take(/^\]/));
  if (complements.length === 0) return `[${isNegated ? '^' : ''}${members}]`;
  // A look-ahead, since overlapping alternatives would backtrack in a loop.
  return `(?:(?${isNegated ? '!' : '='}${[`[${members}]`, ...complements].join('|')})[^])`;
}

function readRange(reader: PatternReader): CharacterSet[] {
  const { caseMode } = reader;
  const setOf = (item: number | CharacterSet): CharacterSet =>
    typeof item === 'number'
      ? { members: classPart([item]) + classPart(variantsOf(item, caseMode)) }
      : item;
  const first = readItem(reader, true);
  if (typeof first !== 'number' || !reader.take(/^-(?![[\]])/)) return [setOf(first)];
  const last = readItem(reader, true);
  if (typeof last !== 'number') {
    reader.tolerate('a range that ends in a set');
    return [setOf(first), setOf(0x2d), last];
  }
  if (last < first) reader.malformed('a range is out of order');
  const variants = classPart(variantsOfRange(first, last, caseMode));
  return [{ members: `${classPart([first])}-${classPart([last])}${variants}` }];
}

function readItem(reader: PatternReader, inClass: boolean): number | CharacterSet {
  const point = readNumbered(reader);
  if (point !== undefined) return point;
  const property = reader.take(/^\\([pP])(?:\{([^}]*)\}|(\w))/);
  if (property) {
    const [whole, letter, name = '', initial = name] = property;
    const members = propertyOf(reader, initial) ?? reader.unsupported(whole);
    return { members, isNegated: letter === 'P' };
  }
  const [whole, escape, character = ''] =
    reader.take(/^(\\?)([^])/u) ?? reader.malformed('a class is never closed');
  if (whole === '\\') reader.malformed('it ends in a backslash');
  if (!escape || !/[a-zA-Z\d]/.test(character)) return character.codePointAt(0) as number;
  if (/[dw]/i.test(character)) return { members: whole };
  if (/s/i.test(character)) return { members: SPACE, isNegated: character === 'S' };
  const control = CONTROLS[character];
  if (control !== undefined) return control;
  if (!(inClass ? /[bBkux1-9]/ : /[kux]/).test(character)) reader.unsupported(whole);
  reader.tolerate(whole);
  if (/[1-7]/.test(character)) return Number(character);
  return character === 'b' ? 8 : character.charCodeAt(0);
}

function readNumbered(reader: PatternReader): number | undefined {
  const [, high, low] = reader.take(SURROGATE_PAIR) ?? [];
  if (high && low) return String.fromCharCode(parseInt(high, 16), parseInt(low, 16)).codePointAt(0);
  const hex = reader.take(HEX);
  if (hex) {
    const point = parseInt(hex.slice(1).join(''), 16);
    return point <= 0x10ffff ? point : reader.malformed(`${hex[0]} is no character`);
  }
  const [, octal, control] = reader.take(/^\\(?:0([0-3]?[0-7]{1,2})|c([^]))/u) ?? [];
  if (octal !== undefined) return parseInt(octal, 8);
  return control === undefined ? undefined : (control.codePointAt(0) as number) ^ 64;
}

function propertyOf(reader: PatternReader, name: string): string | undefined {
  const members = javaProperty(name, reader.caseMode !== 'exact');
  if (members !== undefined) return members;
  const bare = name.replace(/^Is/, '');
  reader.tolerate(`\\p{${name}}`);
  return javaScriptProperty(bare) ?? javaScriptProperty(`Script=${bare}`);
}
