import { ClassConverters } from '../bind/by-class.js';
import { jsonList } from '../bind/collection-converters.js';
import { conversionCode, unchanged, type Converter } from '../bind/converter.js';
import { choosing, passTest } from '../bind/list-choice.js';
import { unionOf } from '../bind/union-converter.js';
import type { Code, CodeTag } from '../declare/constraint-types.js';
import type { Group } from '../declare/groups.js';
import type { Engine } from '../engine/engine.js';
import { fitTest, isStructure } from '../engine/plan/type-guards.js';
import { PLAIN } from '../engine/run/passes.js';
import type { TraversableResolver } from '../engine/run/settings.js';
import { taggedClass } from '../engine/traverse/cascade.js';
import {
  isPlainField,
  loadTest,
  propertyReader,
  resolvedReader,
} from '../engine/traverse/read-property.js';
import { ValidationError } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import { classOf, isMap, isObject, isPlainObject, type Class } from '../report/values.js';
import { hasOwnRules, tagKeyOf, type Models } from '../resolve/models.js';
import { warnOfIdleRules } from '../resolve/unchecked.js';
import { boundTypeOf } from '../shape/bound-type.js';
import { declaredContainers, elementsWithin, hasTypeCheck, isUpload } from '../shape/elements.js';
import { groupsPassedOn, reach } from '../shape/groups.js';
import type {
  ContainerModel,
  ElementModel,
  ListsModel,
  PropertyModel,
  UnionModel,
} from '../shape/types.js';
import type { SerializeFunction } from './arrival.js';
import { refusingCycles } from './nesting.js';
import { mostly, objectSerializer, type FieldOutput } from './object-serializer.js';
import { plainData, recordOf, type PlainDataSteps } from './plain-data.js';

type Groups = ReadonlySet<Group>;

/** The class that an element names, if that has properties to go by. */
function declaredClass(models: Models, element: ElementModel): Class | undefined {
  const type = boundTypeOf(element);
  const named = type?.kind === 'class' ? (element.cascade?.target ?? type.type) : undefined;
  return named && hasOwnRules(models.of(named)) ? named : undefined;
}

/** Whether the element, or what it holds, is of a class by which it can be serialized. */
export function declaresClass(models: Models, element: ElementModel): boolean {
  return elementsWithin(element).some((each) => each.cascade ?? declaredClass(models, each));
}

/** As `declaresClass`, but a bare `Valid()` does not count: it fixes no shape. */
function namesClass(models: Models, element: ElementModel): boolean {
  return elementsWithin(element).some((each) => each.cascade?.union ?? declaredClass(models, each));
}

function unserializable(label: string, reason: string): ValidationError {
  return new ValidationError('INVALID_ARGUMENT', `${label} cannot be serialized, since ${reason}.`);
}

function isScalar(value: unknown): boolean {
  return typeof value === 'object' ? value === null : typeof value !== 'bigint';
}

/** Makes the functions that turn objects into plain data, with only what their classes declare. */
export class Serializer {
  readonly #byGroups = new Map<string, ClassConverters>();
  readonly #ownClasses = new WeakMap<Converter, Converter>();

  constructor(private readonly engine: Engine) {}

  of(element: ElementModel, groups: readonly Group[]): SerializeFunction {
    const convert = this.#element(element, new Set(groups.flatMap(reach)));
    const program = this.engine.program(`${element.label} serialized`);
    const serialize =
      program?.run<Converter>(program.js`function serialize(value, depth) {
        ${conversionCode(program, convert, program.js`value`, { depth: program.js`depth`, holder: program.js`undefined` })}
        return value;
      }`) ?? convert;
    // A class that is first met at run time may have an `AnyOf`, so this cannot be left out.
    return (value, options) => choosing(options, () => serialize(value, 0));
  }

  #element(element: ElementModel, groups: Groups): Converter {
    const { cascade, tuple } = element;
    const { models, settings } = this.engine;
    const within = groupsPassedOn(groups, cascade);
    const rare = (classOf: PlainDataSteps['classOf']): Converter =>
      plainData({
        label: element.label,
        limits: settings.limits,
        classOf,
        onUndeclared: (value) => warnOfUndeclared(models, element, value),
        settled: (...call) => convert(...call),
      });
    const byOwnClass = rare((value) => {
      const own = isPlainObject(value) ? undefined : classOf(value);
      return own && hasOwnRules(models.of(own)) ? this.#ownClass(own, within) : undefined;
    });
    // Sent whole, an object of the wrong shape would give away what the named class leaves out.
    const misshapen = (shape: string): Converter =>
      namesClass(models, element)
        ? rare(() => {
            throw unserializable(element.label, `it is not ${shape}`);
          })
        : byOwnClass;

    const type = declaredClass(models, element);
    const anyOf = element.anyOf.at(-1);
    const contents = declaredContainers(element).find(({ slot }) => slot !== 'keys');
    let convert: Converter;
    if (cascade?.union !== undefined) convert = this.#union(element, cascade.union, within, rare);
    else if (type !== undefined) {
      const object = this.#object(type, within);
      const isObjectOf = (value: unknown): boolean => value instanceof type || isStructure(value);
      convert = mostly(
        isObjectOf,
        (js, value) =>
          js`${value}?.constructor === ${type} || ${value}?.constructor === Object || ${isObjectOf}(${value})`,
        object,
        rare((value) => (isObjectOf(value) ? object : undefined)),
      );
    } else if (anyOf && !declaresClass(models, { ...element, anyOf: [] }))
      convert = this.#anyOf(anyOf, groups, misshapen('of a type that its AnyOf allows'));
    else if (tuple) {
      const otherwise = misshapen(`a tuple of length ${tuple.lists.length}`);
      convert = this.#tuple(tuple, contents?.element, groups, otherwise);
    } else if (contents) {
      const otherwise = misshapen(contents.slot === 'values' ? 'a record' : 'a list');
      convert = this.#container(element, contents, groups, otherwise);
    } else {
      const inline = (js: CodeTag, value: Code): Code =>
        js`typeof ${value} === 'object' ? ${value} === null : typeof ${value} !== 'bigint'`;
      convert = mostly(isScalar, inline, unchanged, byOwnClass);
    }
    return convert;
  }

  #container(
    { label }: ElementModel,
    { slot, element }: ContainerModel,
    groups: Groups,
    otherwise: Converter,
  ): Converter {
    if (typeof slot !== 'string') {
      if (!declaresClass(this.engine.models, element)) return otherwise;
      const text = `serialize knows no form for the contents of ${slot.container.name}. Declare them as its properties`;
      throw declarationError('NO_EXTRACTOR', label, text);
    }
    const item = this.#element(element, groups);
    const { accepts, extract } = this.engine.containers.reader(slot, label);
    if (slot === 'values') {
      return (value, depth, holder) =>
        isMap(value) || isPlainObject(value)
          ? recordOf(value, depth, holder, item)
          : otherwise(value, depth, holder);
    }
    const list = jsonList(item);
    return mostly(
      Array.isArray,
      (js, value) => js`Array.isArray(${value})`,
      list,
      (value, depth, holder) =>
        accepts(value)
          ? list(extract(value).values, depth, holder)
          : otherwise(value, depth, holder),
    );
  }

  #tuple(
    { lists }: ListsModel,
    each: ElementModel | undefined,
    groups: Groups,
    otherwise: Converter,
  ): Converter {
    const common =
      each && declaresClass(this.engine.models, each) ? this.#element(each, groups) : undefined;
    const items = lists.map((list) =>
      common && !declaresClass(this.engine.models, list) ? common : this.#element(list, groups),
    );
    return (value, depth, holder) =>
      Array.isArray(value)
        ? Array.from(value, (item, index) =>
            (items[index] ?? common ?? otherwise)(item, depth, holder),
          )
        : otherwise(value, depth, holder);
  }

  /** Of the lists that fit, that of the value's class comes first, and then the first that it passes. */
  #anyOf({ lists }: ListsModel, groups: Groups, otherwise: Converter): Converter {
    const { engine } = this;
    const choices = lists.map((list) => ({
      type: declaredClass(engine.models, list),
      convert: this.#element(list, groups),
      fits: fitTest(engine, list, false),
      passes: passTest(engine, list, groups, PLAIN),
    }));
    return (value, depth, holder) => {
      const fitting = isObject(value) ? choices.filter(({ fits }) => fits(value)) : [];
      const [first, second] = fitting;
      const chosen =
        second &&
        (fitting.find(({ type }) => classOf(value as object) === type) ??
          fitting.find(({ passes }) => passes(value, holder)));
      return ((chosen ?? first)?.convert ?? otherwise)(value, depth, holder);
    };
  }

  #union(
    { label }: ElementModel,
    union: UnionModel,
    groups: Groups,
    rare: (classOf: PlainDataSteps['classOf']) => Converter,
  ): Converter {
    const { discriminator, types } = union;
    tagKeyOf(this.engine.models, union, label);
    const tagged = [...types].reverse();
    const members = new Map(
      tagged.map(([tag, type]) => [type, this.#object(type, groups, [discriminator, tag])]),
    );
    const byInstance = rare((value) => {
      if (!isStructure(value)) return undefined;
      const isUntagged = Reflect.get(value, discriminator) === undefined;
      const type = isUntagged
        ? [...types.values()].find((each) => value instanceof each)
        : taggedClass(union, value);
      if (type !== undefined) return members.get(type);
      const tags = [...types.keys()].join(', ');
      throw unserializable(label, `its ${discriminator} is none of ${tags}`);
    });
    return unionOf(union, discriminator, members, byInstance);
  }

  /** Any class may turn up within itself where only the value tells it. */
  #ownClass(type: Class, groups: Groups): Converter {
    const object = this.#object(type, groups);
    if (!this.#ownClasses.has(object))
      this.#ownClasses.set(object, refusingCycles(type.name, object));
    return this.#ownClasses.get(object) as Converter;
  }

  /** A union's tag is sent even if the class has no rule for it, or the instance no value. */
  #object(type: Class, groups: Groups, tag?: readonly [name: string, value: string]): Converter {
    const { engine } = this;
    const model = engine.models.of(type);
    const key = Array.from(groups, ({ id }) => id)
      .sort()
      .join();
    if (!this.#byGroups.has(key)) this.#byGroups.set(key, new ClassConverters());
    const make = (): Converter => {
      warnOfIdleRules(engine.models, type, false);
      if (model.hasForeignRules()) warnOfForeignRules(engine.models, type);
      const fields = model.properties
        .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
        .filter(({ name }) => name !== tag?.[0])
        .map((property): FieldOutput => ({
          key: property.wireName ?? property.name,
          read: readerOf(engine.settings.traversableResolver, property),
          convert: this.#element(property.element, groups),
        }));
      if (tag !== undefined) {
        const [name, value] = tag;
        fields.unshift({
          key: model.wireNameOf(name),
          read: (object) => (object as Record<string, unknown>)[name] ?? value,
          convert: unchanged,
        });
      }
      return objectSerializer(
        engine.program(`${type.name} serialized`),
        fields,
        engine.settings.limits.depth,
      );
    };
    const converters = this.#byGroups.get(key) as ClassConverters;
    return converters.of(model, tag && JSON.stringify(tag), make, (convert) =>
      refusingCycles(type.name, convert),
    );
  }
}

function readerOf(
  resolver: TraversableResolver | undefined,
  property: PropertyModel,
): FieldOutput['read'] {
  if (!resolver?.isLoaded && !resolver?.read)
    return isPlainField(property) ? property.name : propertyReader(property);
  const [isLoaded, read] = [loadTest(resolver, property), resolvedReader(resolver, property)];
  return (holder) => (isLoaded(holder) ? read(holder) : undefined);
}

function warnOfForeignRules({ settings }: Models, { name }: Class): void {
  settings.warn(
    'CLASS_VALIDATOR_DECORATORS',
    `${name} has rules of ${settings.ruleSource?.name}, which serialize does not go by. ` +
      'Give each property that is to be sent a rule of validate-on-call.',
  );
}

/** Only a value shows whether an element without a class holds objects, so this warns at run time. */
function warnOfUndeclared(models: Models, element: ElementModel, value: object): void {
  const named = element.cascade?.target;
  if (named && models.of(named).hasForeignRules()) return warnOfForeignRules(models, named);
  const { label, allowsAny, declaredType } = element;
  const isMeant =
    declaredType?.kind === 'class'
      ? value instanceof declaredType.type
      : declaredType?.kind === 'object';
  if (allowsAny || isMeant || (hasTypeCheck(element) && !isUpload(element))) return;
  models.settings.warn(
    'UNKNOWN_TYPE',
    `${label} holds an object of no declared class, so all its properties are sent. Add Valid(() => Class), or Allow().`,
  );
}
