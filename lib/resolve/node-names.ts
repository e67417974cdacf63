import { calling } from '../report/errors.js';
import type { Class } from '../report/values.js';
import type { PropertyModel } from '../shape/members.js';
import type { Build } from './context.js';

/** Asks the validator's `propertyNodeNameProvider`, if it has one. */
export function withNodeName(build: Build, type: Class, property: PropertyModel): PropertyModel {
  const provide = build.settings.propertyNodeNameProvider;
  if (provide === undefined) return property;
  const who = `The propertyNodeNameProvider, asked for ${type.name}.${property.name},`;
  const ask = (): string => {
    const provided = provide(property.name, type);
    if (typeof provided === 'string') return provided;
    throw new TypeError('it must return a name');
  };
  return { ...property, nodeName: build.attempt(() => calling(who, ask)) };
}
