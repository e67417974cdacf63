import { emptyMember } from '../declare/store.js';
import { asWritten, type AnyFunction } from '../report/values.js';
import type { ExecutableModel, PropertyModel } from '../shape/members.js';
import { emittedValueType } from '../shape/value-types.js';
import type { Level, Levels } from '../sources/level.js';
import {
  emittedOn,
  hasGetter,
  hasSetter,
  memberKind,
  nearest,
  ownDescriptor,
  propertyOfGetter,
  type Side,
} from '../sources/member-lookup.js';
import type { Build, Layer, Layers } from './context.js';
import type { Conventions } from './conventions.js';
import { buildElement } from './element.js';
import { buildExecutable, type MethodLayer } from './executable.js';

/** An override such as `save(...args)` names no types, and so leaves the inherited ones standing. */
function parameterTypesOn(line: Levels, side: Side, name: string): unknown[] | undefined {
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

/** The model of a method or accessor, with or without rules. */
export function buildMethod(
  build: Build,
  levels: Levels,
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
  const writtenOn = (level: Level): AnyFunction | undefined => {
    const descriptor = ownDescriptor(level, side, name);
    const written =
      level.declarations[side].get(name)?.written ?? descriptor?.value ?? descriptor?.set;
    return typeof written === 'function' ? asWritten(written as AnyFunction) : undefined;
  };
  // A static method hides its ancestor's rather than overriding it.
  const line = side === 'statics' ? declaring.slice(-1) : declaring;
  const layers = line.map((level, index): MethodLayer => ({
    declaredBy: level.type,
    member: level.declarations[side].get(name) ?? emptyMember(),
    overrides: index === 0 ? undefined : line[0]?.type,
    written: writtenOn(level),
  }));
  const facts = {
    kind: 'method',
    type,
    name,
    label: `${type.name}.${name}`,
    isAccessor,
    written: nearest(line, writtenOn),
    parameterTypes: parameterTypesOn(line, side, name),
    returnType: emittedOn(line, side, isAccessor ? 'type' : 'returntype', name),
  } as const;
  const method = buildExecutable(build, facts, layers);
  if (isAccessor && method.hasReturnRules && !hasGetter(levels, side, name)) {
    const text =
      "it has no getter, so its rules would never be checked. Add one, or put them on the setter's parameter";
    build.fault('INVALID_TARGET', facts.label, text);
  }
  return method;
}

function functionOf(level: Level, side: Side, name: string): unknown {
  const { value, get, set } = ownDescriptor(level, side, name) ?? {};
  const member = value ?? get ?? set;
  return typeof member === 'function' ? asWritten(member) : member;
}

/** A field's rules, the topmost class first. A derived class starts with those of its base. */
export interface FieldRules {
  readonly layers: Layers;
  readonly emittedType: unknown;
  /** Those of the class that a derived one has the field from. */
  readonly conventions?: Conventions | undefined;
  /** Why the bases of an intersection cannot share it. */
  readonly clash?: string | undefined;
}

export function fieldRules(levels: Levels, name: string, derived?: FieldRules): FieldRules {
  const layers = levels.flatMap((level): Layer[] => {
    const member = level.declarations.members.get(name);
    return member === undefined ? [] : [{ declaredBy: level.type, rules: member.rules }];
  });
  return {
    layers: [...(derived?.layers ?? []), ...layers],
    emittedType: emittedOn(levels, 'members', 'type', name) ?? derived?.emittedType,
    conventions: derived?.conventions,
    clash: derived?.clash,
  };
}

export function buildField(
  build: Build,
  levels: Levels,
  name: string,
  rules: FieldRules,
): PropertyModel {
  const { type } = levels.at(-1) as Level;
  const shape = buildElement(build, rules.layers, {
    label: `${type.name}.${name}`,
    emittedType: emittedValueType(rules.emittedType),
    member: 'property',
    isPromised: rules.emittedType === Promise,
  });
  const isGuarded = hasSetter(levels, name);
  return { name, member: name, access: 'field', writable: true, hasSetter: isGuarded, shape };
}

/** The property that a getter's rules also describe, if it has one. */
export function getterProperty(levels: Levels, method: ExecutableModel): PropertyModel | undefined {
  const { name: member, getter, returnValue: shape } = method;
  if (getter === 'accessor') {
    if (!hasGetter(levels, 'members', member)) return undefined;
    const writable = hasSetter(levels, member);
    return { name: member, member, access: 'accessor', writable, hasSetter: writable, shape };
  }
  // Reading a property must not start asynchronous work.
  const { name: wireName, isReadOnly } = shape.wire;
  const isDeclared = method.hasReturnRules || shape.allowsAny || wireName || isReadOnly;
  if (getter === undefined || method.delivery !== 'throw' || !isDeclared) return undefined;
  const name = propertyOfGetter(member);
  return { name, member, access: 'method', writable: false, hasSetter: false, shape };
}
