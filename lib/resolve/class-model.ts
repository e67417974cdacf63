import { codeOf } from '../declare/carrier.js';
import { targetOf } from '../declare/composition.js';
import { redefinesDefault, ruleName, type Declaration } from '../declare/declarations.js';
import { asWritten, classOfPrototype, type Class } from '../report/values.js';
import { hasRules } from '../shape/checks.js';
import { defaultSteps, groupError } from '../shape/groups.js';
import type {
  ClassModel,
  DefaultSequenceModel,
  ExecutableModel,
  PropertyModel,
} from '../shape/members.js';
import { emitted } from '../shape/value-types.js';
import type { Level, Levels } from '../sources/level.js';
import { memberKind, memberNames } from '../sources/member-lookup.js';
import type { Sources } from '../sources/sources.js';
import { Build, siblingCodeOf, type Layer, type ModelSettings } from './context.js';
import {
  conventionsOf,
  wireNameBy,
  withConventions,
  withDistinctWireNames,
} from './conventions.js';
import type { DerivationCode } from './derived.js';
import { buildElement } from './element.js';
import { buildExecutable } from './executable.js';
import { rulesOf } from './layers.js';
import { buildField, buildMethod, fieldRules, getterProperty } from './members.js';

export function buildClass(build: Build, prototype: object): ClassModel {
  const { sources } = build.settings;
  const type = classOfPrototype(prototype);
  const levels = sources.levels(prototype);
  const derivation = levels[0]?.declarations.derivation;
  const derived = derivation && codeOf<DerivationCode>(derivation).derivedClass(build, levels);
  const conventions = conventionsOf(levels, derived?.conventions ?? {});
  const declared: PropertyModel[] = [];
  const methods = new Map<string, ExecutableModel>();

  const names = [...(derived?.fields.keys() ?? []), ...memberNames(levels, 'members')];
  for (const name of new Set(names)) {
    if (memberKind(levels, 'members', name) === 'field') {
      const rules = fieldRules(levels, name, derived?.fields.get(name));
      const own = rules.conventions ? conventionsOf(levels, rules.conventions) : conventions;
      declared.push(withConventions(build, buildField(build, levels, name, rules), own));
      continue;
    }
    const method = buildMethod(build, levels, 'members', name);
    const property = getterProperty(levels, method);
    methods.set(name, method);
    if (property !== undefined) declared.push(withConventions(build, property, conventions));
  }
  const named = withDistinctWireNames(build, type, declared);
  const properties = siblingCodeOf(named)?.withPropertySiblings(build, levels, named) ?? named;

  const line = [...(derived?.levels ?? []), ...levels];
  const sorted = [...(derived?.checked ?? []), ...levels].map((level) =>
    sortClassRules(build, level),
  );
  const classLayers = sorted.map(({ classLevel }) => classLevel);
  const own = sorted.at(-1);
  const classLevel = buildElement(build, classLayers, { label: type.name });
  const hasOwnRules = properties.length > 0 || hasRules(classLevel);
  return {
    type,
    bases: derivation?.bases ?? [],
    classLevel,
    properties: properties.map(
      (property) => build.settings.withNodeName?.(build, type, property) ?? property,
    ),
    hasForeignRules: build.settings.ruleSource?.watch(type, hasOwnRules) ?? (() => false),
    wireNameOf(name) {
      const property = properties.find((each) => each.name === name);
      const wireName = property
        ? property.wireName
        : wireNameBy(conventions.wireName, name, `${type.name}.${name}`);
      return wireName ?? name;
    },
    methods,
    statics: buildStatics(build, type, levels),
    ctor: own && buildConstructor(build, own),
    defaultSequence: line
      .map((level) => build.attempt(() => defaultSequenceOf(sources, level, line)))
      .findLast((sequence) => sequence !== undefined),
    faults: build.faults,
  };
}

function buildStatics(build: Build, type: Class, levels: Levels): Map<string, ExecutableModel> {
  const statics = new Map<string, ExecutableModel>();
  for (const name of memberNames(levels, 'statics')) {
    if (memberKind(levels, 'statics', name) !== 'field') {
      statics.set(name, buildMethod(build, levels, 'statics', name));
    } else {
      build.settings.warn(
        'STATIC_FIELD_IGNORED',
        `${type.name}.${name}: rules on a static field are never checked. Put them on an instance field or a static getter.`,
      );
    }
  }
  return statics;
}

/** The rules that stand on a class, sorted by what they concern. */
interface ClassRules {
  readonly level: Level;
  readonly classLevel: Layer;
  readonly constructorRules: Declaration[];
}

function sortClassRules(build: Build, level: Level): ClassRules {
  const { type, declarations } = level;
  const classLevel: Declaration[] = [];
  const constructorRules: Declaration[] = [];
  for (const rule of declarations.own.rules) {
    if (rule.kind === 'constraint') {
      const target = build.attempt(() => targetOf(rule, type.name));
      if (target !== undefined)
        (target === 'parameters' ? constructorRules : classLevel).push(rule);
    } else if (['returns', 'crossParameter', 'params'].includes(rule.kind)) {
      constructorRules.push(rule);
    } else if (rule.kind === 'wireName') {
      if (typeof rule.name === 'string') {
        const text = 'on a class, WireName takes a function such as snakeCase';
        build.fault('INVALID_TARGET', type.name, text);
      }
    } else if (rule.kind !== 'required' && !redefinesDefault(rule)) {
      const text = `${ruleName(rule)} does not work on a class. Put it on a member, or in Returns for the constructor`;
      build.fault('INVALID_TARGET', type.name, text);
    }
  }
  return { level, classLevel: { declaredBy: type, rules: classLevel }, constructorRules };
}

function buildConstructor(
  build: Build,
  { level, constructorRules }: ClassRules,
): ExecutableModel | undefined {
  const { type, declarations } = level;
  const member = { ...declarations.own, rules: constructorRules };
  if (member.rules.length === 0 && member.parameters.length === 0) return undefined;
  const written = asWritten(member.written ?? type);
  const facts = {
    kind: 'constructor',
    type,
    name: type.name,
    label: `new ${type.name}`,
    isAccessor: false,
    written,
    parameterTypes: emitted('paramtypes', written) as unknown[] | undefined,
    returnType: undefined,
  } as const;
  return buildExecutable(build, facts, [{ declaredBy: type, member, overrides: undefined }]);
}

function defaultSequenceOf(
  sources: Sources,
  level: Level,
  line: Levels,
): DefaultSequenceModel | undefined {
  const { type, declarations } = level;
  const layers = [{ declaredBy: type, rules: declarations.own.rules }];
  const [rule, second] = [
    ...rulesOf(layers, 'defaultSequence'),
    ...rulesOf(layers, 'defaultSequenceProvider'),
  ];
  if (rule === undefined) return undefined;
  if (second !== undefined) {
    throw groupError(
      `${type.name} redefines Default twice. Keep one DefaultSequence or DefaultSequenceProvider`,
    );
  }
  return {
    owner: type,
    code: rule.code ?? sources.code,
    governed: new Set(line.slice(0, line.indexOf(level) + 1).map((each) => each.type)),
    steps: rule.kind === 'defaultSequence' ? defaultSteps(type.name, rule.groups) : rule.provide,
  };
}

/** Tells without building the model, and so without resolving lazy references. */
export function hasConstructorRules(settings: ModelSettings, level: Level): boolean {
  const { constructorRules } = sortClassRules(new Build(settings), level);
  return constructorRules.length + level.declarations.own.parameters.length > 0;
}
