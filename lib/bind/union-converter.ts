import { taggedClass } from '../engine/traverse/cascade.js';
import type { UnionModel } from '../model/base/types.js';
import { isObject, type Class } from '../report/values.js';
import { conversionCode, withInline, type Converter } from './converter.js';

/** Converts an object as the class that its tag names. */
export function unionOf(
  union: UnionModel,
  members: ReadonlyMap<Class, Converter | undefined>,
): Converter {
  const convert: Converter = (input, depth) => {
    const type = isObject(input) ? taggedClass(union, input) : undefined;
    const member = type && members.get(type);
    return member === undefined ? input : member(input, depth);
  };
  return withInline(convert, (program, value, depth) => {
    const { js } = program;
    const cases = Array.from(
      union.types,
      ([tag, type]) => js`case ${tag}: {
        ${conversionCode(program, members.get(type), value, depth)}
        break;
      }`,
    );
    return js`switch (${value}?.[${union.discriminator}]) {
      ${program.lines(cases)}
      default: ${value} = ${convert}(${value}, ${depth});
    }`;
  });
}
