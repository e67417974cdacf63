import { isStructure } from '../engine/plan/type-guards.js';
import { taggedClass } from '../engine/traverse/cascade.js';
import { isObject, type Class } from '../report/values.js';
import type { TaggedClasses } from '../shape/shape.js';
import { callCode, conversionCode, unchanged, withInline, type Converter } from './converter.js';

/** Converts an object as the class that its tag, under `key`, names. `otherwise` gets any other value. */
export function taggedConverter(
  union: TaggedClasses,
  key: string,
  members: ReadonlyMap<Class, Converter | undefined>,
  otherwise: Converter,
): Converter {
  const sent = { types: union.types, discriminator: key };
  const convert: Converter = (input, depth, holder) => {
    const type = isObject(input) ? taggedClass(sent, input) : undefined;
    return ((type && members.get(type)) ?? otherwise)(input, depth, holder);
  };
  return withInline(convert, (program, value, site) => {
    const { js } = program;
    const cases = Array.from(
      union.types,
      ([tag, type]) => js`case ${tag}: {
        ${conversionCode(program, members.get(type), value, site)}
        break;
      }`,
    );
    return js`switch (${value}?.[${key}]) {
      ${program.lines(cases)}
      default: if (${value} !== undefined) ${callCode(program, convert, value, site)}
    }`;
  });
}

/** Validation reads a tag by its name in code. Input that has a good one only there must not pass unbound. */
export function badTag({ discriminator, types }: TaggedClasses, key: string): Converter {
  if (key === discriminator) return unchanged;
  const classes = [...types.values()];
  return (input) =>
    isStructure(input) && !classes.some((type) => input instanceof type)
      ? { [discriminator]: Reflect.get(input as object, key) as unknown }
      : input;
}
