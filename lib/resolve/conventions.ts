import { codeOf } from '../declare/carrier.js';
import type { WireNaming } from '../declare/declarations.js';
import { calling } from '../report/errors.js';
import type { Class } from '../report/values.js';
import type { PropertyModel } from '../shape/members.js';
import type { Levels } from '../sources/level.js';
import type { Build } from './context.js';
import { requirementIn, type RequiredCode, type Requirement } from './element.js';
import { rulesOf } from './layers.js';

/** What a class says of all its properties. Subclasses and derived classes keep it. */
export interface Conventions {
  readonly required?: Requirement | undefined;
  readonly wireName?: WireNaming | undefined;
}

/** `inherited` is what the top of the hierarchy is derived from. */
export function conventionsOf(levels: Levels, inherited: Conventions): Conventions {
  const layers = levels.map(({ type, declarations }) => ({
    declaredBy: type,
    rules: declarations.own.rules,
  }));
  return {
    required: inherited.required ?? requirementIn(layers),
    wireName: rulesOf(layers, 'wireName').at(-1)?.name ?? inherited.wireName,
  };
}

export function wireNameBy(
  naming: WireNaming | undefined,
  name: string,
  label: string,
): string | undefined {
  if (typeof naming !== 'function') return naming;
  return calling(`The WireName function, asked for ${label},`, () => {
    const made = naming(name);
    if (typeof made === 'string' && made !== '') return made;
    throw new TypeError('it must return a name');
  });
}

export function withConventions(
  build: Build,
  property: PropertyModel,
  conventions: Conventions,
): PropertyModel {
  const { name, shape } = property;
  const { required } = conventions;
  const naming = shape.wire.name ?? conventions.wireName;
  if (naming === undefined && required === undefined) return property;
  return {
    ...property,
    wireName: build.attempt(() => wireNameBy(naming, name, shape.label)),
    shape: required
      ? codeOf<RequiredCode>(required).underRequired(build, shape, { ...required, isOnClass: true })
      : shape,
  };
}

/** A field and a getter of one name are one property, and have one key. */
export function withDistinctWireNames(
  build: Build,
  type: Class,
  properties: readonly PropertyModel[],
): readonly PropertyModel[] {
  if (properties.every(({ wireName }) => wireName === undefined)) return properties;
  const owners = new Map<string, string>();
  return properties.map((property) => {
    const { name } = property;
    const twins = properties.filter((other) => other.name === name);
    const { wireName } = twins.find(({ shape }) => shape.wire.name !== undefined) ?? property;
    const key = wireName ?? name;
    const owner = owners.get(key) ?? name;
    owners.set(key, owner);
    if (owner !== name) {
      const text = `its wire name ${key} is also that of ${owner}. Give one of them another WireName`;
      build.fault('INVALID_DECLARATION', `${type.name}.${name}`, text);
    }
    return { ...property, wireName };
  });
}
