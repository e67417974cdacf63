import { callbackError, calling } from '../../report/errors.js';
import { isObject, isPlainObject, type AnyFunction } from '../../report/values.js';
import { hasCascade, shapesWithin } from '../../shape/checks.js';
import type { PropertyModel } from '../../shape/members.js';
import { getterRead } from '../run/getter-read.js';
import type { TraversableResolver } from '../run/settings.js';

/** Reads a property from an instance, or from a plain object that stands for one. */
export function propertyReader(property: PropertyModel): (holder: unknown) => unknown {
  const { name, member, access, shape } = property;
  const isInherited = name in Object.prototype;
  return (holder) => {
    const data = holder as Record<string, unknown>;
    if (isInherited && !Object.hasOwn(data, name) && (access === 'field' || isPlainObject(data)))
      return undefined;
    const { holder: outerHolder, member: outerMember } = getterRead;
    getterRead.holder = holder;
    getterRead.member = member;
    try {
      const isCall = access === 'method' && typeof data[member] === 'function';
      return isCall ? (data[member] as AnyFunction).call(data) : data[name];
    } catch (error) {
      throw callbackError(`The getter ${shape.label}`, error);
    } finally {
      getterRead.holder = outerHolder;
      getterRead.member = outerMember;
    }
  };
}

/** Whether the property is a plain field, which needs no `propertyReader`. */
export function isPlainField({ name, access }: PropertyModel): boolean {
  return access === 'field' && !(name in Object.prototype);
}

export function askResolver<Answer>({ shape }: PropertyModel, ask: () => Answer): Answer {
  return calling(`The traversableResolver, asked about ${shape.label},`, ask);
}

export function loadTest(
  resolver: TraversableResolver,
  property: PropertyModel,
): (holder: unknown) => boolean {
  const isEntered = shapesWithin(property.shape).some(hasCascade);
  return (holder) =>
    !isObject(holder) ||
    askResolver(property, () => resolver.isLoaded?.(holder, property.name, isEntered) ?? true);
}

/** Like `propertyReader`, but the resolver comes first. */
export function resolvedReader(
  resolver: TraversableResolver,
  property: PropertyModel,
): (holder: unknown) => unknown {
  const read = propertyReader(property);
  return (holder) => {
    const given = askResolver(property, () => resolver.read?.(holder as object, property.name));
    return given === undefined ? read(holder) : given;
  };
}
