import { emptyMember } from '../declare/store.js';
import { callbackError } from '../report/errors.js';
import { asWritten, type AnyFunction, type Class } from '../report/values.js';
import type { Build, Layer } from './context.js';
import { buildElement } from './element.js';
import { buildExecutable, GETTER_NAME, type MethodLayer } from './executable.js';
import type { Level } from './sources.js';
import type { ExecutableModel, PropertyModel } from './types.js';
import { emitted, emittedValueType } from './value-types.js';

export type Side = 'members' | 'statics';

interface Descriptor {
  readonly value?: unknown;
  readonly get?: unknown;
  readonly set?: unknown;
}

/** What holds a level's members: its prototype and mixins, or the class and any that it wraps. */
function holdersOf({ type, prototype, mixins }: Level, side: Side): object[] {
  if (side === 'members') return [prototype, ...mixins];
  const holders: object[] = [];
  for (
    let each = type;
    each.prototype === prototype;
    each = Object.getPrototypeOf(each) as typeof type
  ) {
    holders.push(each);
  }
  return holders;
}

export function ownDescriptor(level: Level, side: Side, name: string): Descriptor | undefined {
  // A field named `constructor` is data, not the class.
  if (name === 'constructor') return undefined;
  return holdersOf(level, side)
    .map((holder) => Object.getOwnPropertyDescriptor(holder, name))
    .find((descriptor) => descriptor !== undefined);
}

function nearest<Found>(
  levels: readonly Level[],
  find: (level: Level) => Found | undefined,
): Found | undefined {
  return levels.map(find).findLast((found) => found !== undefined);
}

function emittedOn(levels: readonly Level[], side: Side, key: string, name: string): unknown {
  return nearest(levels, (level) =>
    holdersOf(level, side)
      .map((holder) => emitted(key, holder, name))
      .find((found) => found !== undefined),
  );
}

/** An override such as `save(...args)` names no types, and so leaves the inherited ones standing. */
function parameterTypesOn(line: readonly Level[], side: Side, name: string): unknown[] | undefined {
  const lists = line.flatMap((level) => {
    const types = emittedOn([level], side, 'paramtypes', name) as unknown[] | undefined;
    return types === undefined ? [] : [types];
  });
  if (lists.length < 2) return lists[0];
  return Array.from({ length: Math.max(...lists.map(({ length }) => length)) }, (_, index) => {
    const types = lists.filter(({ length }) => index < length).map((list) => list[index]);
    return types.findLast((type) => emittedValueType(type) !== undefined) ?? types.at(-1);
  });
}

export function memberNames(levels: readonly Level[], side: Side): Set<string> {
  return new Set(levels.flatMap(({ declarations }) => [...declarations[side].keys()]));
}

export function memberKind(
  levels: readonly Level[],
  side: Side,
  name: string,
): 'field' | 'accessor' | 'method' {
  const descriptor = nearest(levels, (level) => ownDescriptor(level, side, name));
  if (descriptor?.get ?? descriptor?.set) return 'accessor';
  return typeof descriptor?.value === 'function' ? 'method' : 'field';
}

/** The model of a method or accessor, with or without rules. */
export function buildMethod(
  build: Build,
  levels: readonly Level[],
  side: Side,
  name: string,
): ExecutableModel {
  const { type } = levels.at(-1) as Level;
  const isAccessor = memberKind(levels, side, name) === 'accessor';
  const declares = (level: Level): boolean =>
    level.declarations[side].has(name) || ownDescriptor(level, side, name) !== undefined;
  const declaring = levels.filter(declares).filter(
    // A class may hold nothing but our wrapper of what it inherits.
    (level, index, all) =>
      index === 0 ||
      level.declarations[side].has(name) ||
      functionOf(level, side, name) !== functionOf(all[index - 1] as Level, side, name),
  );
  const sourceOf = (level: Level): AnyFunction | undefined => {
    const descriptor = ownDescriptor(level, side, name);
    const source =
      level.declarations[side].get(name)?.source ?? descriptor?.value ?? descriptor?.set;
    return typeof source === 'function' ? asWritten(source as AnyFunction) : undefined;
  };
  // A static method hides its ancestor's rather than overriding it.
  const line = side === 'statics' ? declaring.slice(-1) : declaring;
  const layers = line.map((level, index): MethodLayer => ({
    declaredBy: level.type,
    member: level.declarations[side].get(name) ?? emptyMember(),
    overrides: index === 0 ? undefined : line[0]?.type,
    source: sourceOf(level),
  }));
  const site = {
    kind: 'method',
    type,
    name,
    label: `${type.name}.${name}`,
    isAccessor,
    source: nearest(line, sourceOf),
    parameterTypes: parameterTypesOn(line, side, name),
    returnType: emittedOn(line, side, isAccessor ? 'type' : 'returntype', name),
  } as const;
  const method = buildExecutable(build, site, layers);
  if (isAccessor && method.hasReturnRules && !hasGetter(levels, side, name)) {
    build.fault(
      'INVALID_TARGET',
      site.label,
      "it has no getter, so its rules would never be checked. Add one, or put them on the setter's parameter",
    );
  }
  return method;
}

function functionOf(level: Level, side: Side, name: string): unknown {
  const { value, get, set } = ownDescriptor(level, side, name) ?? {};
  const member = value ?? get ?? set;
  return typeof member === 'function' ? asWritten(member) : member;
}

function hasGetter(levels: readonly Level[], side: Side, name: string): boolean {
  return levels.some((level) => ownDescriptor(level, side, name)?.get !== undefined);
}

/** A field's rules, the topmost class first. A derived class starts with those of its base. */
export interface FieldRules {
  readonly layers: readonly Layer[];
  readonly emittedType: unknown;
}

export function fieldRules(
  levels: readonly Level[],
  name: string,
  derived?: FieldRules,
): FieldRules {
  const layers = levels.flatMap((level): Layer[] => {
    const member = level.declarations.members.get(name);
    return member === undefined ? [] : [{ declaredBy: level.type, rules: member.rules }];
  });
  return {
    layers: [...(derived?.layers ?? []), ...layers],
    emittedType: emittedOn(levels, 'members', 'type', name) ?? derived?.emittedType,
  };
}

export function buildField(
  build: Build,
  type: Class,
  name: string,
  rules: FieldRules,
): PropertyModel {
  const element = buildElement(build, rules.layers, {
    label: `${type.name}.${name}`,
    emittedType: emittedValueType(rules.emittedType),
  });
  return { name, member: name, access: 'field', writable: true, element };
}

export function withNodeName(build: Build, type: Class, property: PropertyModel): PropertyModel {
  const provide = build.settings.propertyNodeNameProvider;
  if (provide === undefined) return property;
  const nodeName = build.attempt(() => {
    try {
      const provided = provide(property.name, type);
      if (typeof provided === 'string') return provided;
      throw new TypeError('it must return a name');
    } catch (error) {
      const who = `The propertyNodeNameProvider, asked for ${type.name}.${property.name},`;
      throw callbackError(who, error);
    }
  });
  return { ...property, nodeName };
}

export function hasSetter(levels: readonly Level[], name: string): boolean {
  return nearest(levels, (level) => ownDescriptor(level, 'members', name))?.set !== undefined;
}

/** The property that a getter's rules also describe, if it has one. */
export function getterProperty(
  levels: readonly Level[],
  method: ExecutableModel,
): PropertyModel | undefined {
  const { name: member, getter, returnValue: element } = method;
  if (getter === 'accessor') {
    if (!hasGetter(levels, 'members', member)) return undefined;
    return {
      name: member,
      member,
      access: 'accessor',
      writable: hasSetter(levels, member),
      element,
    };
  }
  // Reading a property must not start asynchronous work.
  if (getter === undefined || method.delivery !== 'throw' || !method.hasReturnRules)
    return undefined;
  const name = member
    .replace(GETTER_NAME, '')
    .replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());
  return { name, member, access: 'method', writable: false, element };
}
