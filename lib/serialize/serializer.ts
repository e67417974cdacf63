import { ClassConverters } from '../bind/by-class.js';
import { jsonList } from '../bind/collection-converters.js';
import { choosing } from '../bind/conversion-call.js';
import { conversionCode, unchanged, type Converter } from '../bind/converter.js';
import { taggedConverter } from '../bind/tagged-converter.js';
import type { Engine } from '../engine/engine.js';
import type { Inline } from '../engine/plan/ops.js';
import { isArrayCode, isStructure } from '../engine/plan/type-guards.js';
import { checkRequest } from '../engine/run/passes.js';
import type { TraversableResolver } from '../engine/run/settings.js';
import { memberClass } from '../engine/traverse/cascade.js';
import {
  isPlainField,
  loadTest,
  propertyReader,
  resolvedReader,
} from '../engine/traverse/read-property.js';
import { Variants } from '../engine/variants.js';
import { ValidationError } from '../report/errors.js';
import { declarationError } from '../report/faults.js';
import { memo } from '../report/memo.js';
import { classOf, isMap, isPlainObject, type Class } from '../report/values.js';
import { hasOwnRules, tagKeyOf, type Models } from '../resolve/models.js';
import { refuseRivals, warnOfIdleRules } from '../resolve/unchecked.js';
import { checksOf, groupsWithin } from '../shape/checks.js';
import { idsOf, reach, type Groups, type GroupSet } from '../shape/groups.js';
import type { PropertyModel } from '../shape/members.js';
import type { Element, Shape, TaggedClasses } from '../shape/shape.js';
import type { SerializeFunction } from './arrival.js';
import { asSent, type Finisher, type SentField } from './as-sent.js';
import { declaredClass, declaresClass, namesClass } from './classes.js';
import { refusingCycles } from './nesting.js';
import { mostly, objectSerializer, type FieldOutput } from './object-serializer.js';
import { plainData, recordOf, type PlainDataSteps } from './plain-data.js';
import { unionSerializer } from './union-serializer.js';
import { warnOfForeignRules, warnOfUndeclared } from './warnings.js';

type Rare = (classOf: PlainDataSteps['classOf']) => Converter;

function unserializable(label: string, reason: string): ValidationError {
  return new ValidationError('INVALID_ARGUMENT', `${label} cannot be serialized, since ${reason}.`);
}

function isScalar(value: unknown): boolean {
  return typeof value === 'object' ? value === null : typeof value !== 'bigint';
}

const isScalarCode: Inline = (js, value) =>
  js`typeof ${value} === 'object' ? ${value} === null : typeof ${value} !== 'bigint'`;

/** Makes the functions that turn objects into plain data, with only what their classes declare. */
export class Serializer {
  readonly #made = new Variants((_: object, groups, _flags, shapeFor: () => Shape) =>
    this.#make(shapeFor(), groups),
  );
  readonly #byGroups = new Map<string, ClassConverters>();
  readonly #ownClasses = new WeakMap<Converter, Converter>();

  /** With `sending`, it is for the results of handlers. */
  constructor(
    private readonly engine: Engine,
    private readonly sending?: { readonly finish: Finisher | undefined },
  ) {}

  /** Kept for each `target`, whose shape is asked for only once. */
  of(target: object, groups: Groups | undefined, shapeFor: () => Shape): SerializeFunction {
    return this.#made.of(target, groups, 0, shapeFor);
  }

  #make(shape: Shape, groups: Groups | undefined): SerializeFunction {
    const convert = this.#shape(shape, new Set(checkRequest(groups).flatMap(reach)));
    const program = this.engine.program(`${shape.label} serialized`);
    const serialize =
      program?.run<Converter>(program.js`function serialize(value, depth) {
        ${conversionCode(program, convert, program.js`value`, { depth: program.js`depth`, holder: program.js`undefined` })}
        return value;
      }`) ?? convert;
    // A class that is first met at run time may have an `AnyOf`, so this cannot be left out.
    return (value, options) => choosing(options, () => serialize(value, 0));
  }

  #shape(shape: Shape, groups: GroupSet): Converter {
    const { models, settings } = this.engine;
    const convert: Converter = this.#form(shape, groups, (classOf) =>
      plainData({
        label: shape.label,
        limits: settings.limits,
        classOf,
        onUndeclared: (value) => warnOfUndeclared(models, shape, value),
        settled: (...call) => convert(...call),
      }),
    );
    return convert;
  }

  /** `rare` makes the converter for the values that the form does not expect. */
  #form(shape: Shape, groups: GroupSet, rare: Rare): Converter {
    const { models } = this.engine;
    const cascades = checksOf(shape, 'cascade');
    const within = cascades.length > 0 ? groupsWithin(cascades, groups) : groups;
    const byOwnClass = rare((value) => {
      const own = isPlainObject(value) ? undefined : classOf(value);
      return own && hasOwnRules(models.of(own)) ? this.#ownClass(own, within) : undefined;
    });
    const byValue = mostly(isScalar, isScalarCode, unchanged, byOwnClass);
    // Sent whole, an object of the wrong form would give away what the named class leaves out.
    const misshapen = (form: string): Converter =>
      namesClass(models, shape)
        ? rare(() => {
            throw unserializable(shape.label, `it is not ${form}`);
          })
        : byOwnClass;
    const inner = (item: Shape): Converter => this.#shape(item, groups);
    if (!declaredClass(models, shape)) refuseCustomContents(models, shape);

    switch (shape.kind) {
      case 'any':
      case 'scalar':
      case 'enum':
        return byValue;
      case 'object': {
        const type = declaredClass(models, shape);
        return type ? objectOf(type, this.#object(type, within), rare) : byValue;
      }
      case 'tagged':
        return this.#tagged(shape, within, rare);
      case 'list':
        return shape.item
          ? this.#list(shape.label, inner(shape.item), misshapen('a list'))
          : byValue;
      case 'tuple':
        return tupleOf(
          shape.items.map(inner),
          misshapen(`a tuple of length ${shape.items.length}`),
        );
      case 'record':
        return shape.value ? entriesOf(inner(shape.value), misshapen('a record')) : byValue;
      case 'union': {
        const otherwise = misshapen('of a type that its AnyOf allows');
        return unionSerializer(this.engine, shape, groups, inner, otherwise);
      }
      case 'never':
        refuseRivals(shape);
        return misshapen('of a type that all its rules allow');
    }
  }

  #list(label: string, item: Converter, otherwise: Converter): Converter {
    const { accepts, extract } = this.engine.containers.reader('each', label);
    const list = jsonList(item);
    const rare: Converter = (value, depth, holder) =>
      accepts(value) ? list(extract(value).values, depth, holder) : otherwise(value, depth, holder);
    return mostly(Array.isArray, isArrayCode, list, rare);
  }

  #tagged(union: Element & TaggedClasses, groups: GroupSet, rare: Rare): Converter {
    const { discriminator, types, label } = union;
    tagKeyOf(this.engine.models, union, label);
    const members = new Map(
      [...types]
        .reverse()
        .map(([tag, type]) => [type, this.#object(type, groups, [discriminator, tag])]),
    );
    const byInstance = rare((value) => {
      if (!isStructure(value)) return undefined;
      const type = memberClass(union, value);
      if (type !== undefined) return members.get(type);
      const tags = [...types.keys()].join(', ');
      throw unserializable(label, `its ${discriminator} is none of ${tags}`);
    });
    return taggedConverter(union, discriminator, members, byInstance);
  }

  /** Any class may turn up within itself where only the value tells it. */
  #ownClass(type: Class, groups: GroupSet): Converter {
    const object = this.#object(type, groups);
    return memo(this.#ownClasses, object, () => refusingCycles(type.name, object));
  }

  /** A union's tag is sent even if the class has no rule for it, or the instance no value. */
  #object(type: Class, groups: GroupSet, tag?: readonly [name: string, value: string]): Converter {
    const { engine } = this;
    const model = engine.models.of(type);
    const key = idsOf(groups).sort().join();
    const converters = memo(this.#byGroups, key, () => new ClassConverters());
    const make = (): Converter => {
      warnOfIdleRules(engine.models, type, false);
      if (model.hasForeignRules()) warnOfForeignRules(engine.models, type);
      const unsent = model.properties.filter(({ shape }) => shape.wire.isWriteOnly);
      const fields = model.properties
        .filter(({ name }, index, all) => all.findIndex((other) => other.name === name) === index)
        .filter(({ name }) => name !== tag?.[0] && !unsent.some((each) => each.name === name))
        .map((property): SentField => ({
          name: property.name,
          hasClass: this.sending !== undefined && declaresClass(engine.models, property.shape),
          key: property.wireName ?? property.name,
          read: readerOf(engine.settings.traversableResolver, property),
          convert: this.#shape(property.shape, groups),
        }));
      if (tag !== undefined) {
        const [name, value] = tag;
        fields.unshift({
          name,
          hasClass: false,
          isTag: true,
          key: model.wireNameOf(name),
          read: (object) => (object as Record<string, unknown>)[name] ?? value,
          convert: unchanged,
        });
      }
      const program = engine.program(`${type.name} serialized`);
      const { depth } = engine.settings.limits;
      const usual = objectSerializer(program, fields, depth);
      return this.sending ? asSent(usual, fields, depth, this.sending.finish) : usual;
    };
    return converters.of(model, tag && JSON.stringify(tag), make, (convert) =>
      refusingCycles(type.name, convert),
    );
  }
}

function objectOf(type: Class, object: Converter, rare: Rare): Converter {
  const isObjectOf = (value: unknown): boolean => value instanceof type || isStructure(value);
  const inline: Inline = (js, value) =>
    js`${value}?.constructor === ${type} || ${value}?.constructor === Object || ${isObjectOf}(${value})`;
  const otherwise = rare((value) => (isObjectOf(value) ? object : undefined));
  return mostly(isObjectOf, inline, object, otherwise);
}

function tupleOf(items: readonly Converter[], otherwise: Converter): Converter {
  return (value, depth, holder) =>
    Array.isArray(value)
      ? Array.from(value, (item, index) => (items[index] ?? otherwise)(item, depth, holder))
      : otherwise(value, depth, holder);
}

function entriesOf(item: Converter, otherwise: Converter): Converter {
  return (value, depth, holder) =>
    isMap(value) || isPlainObject(value)
      ? recordOf(value, depth, holder, item)
      : otherwise(value, depth, holder);
}

function refuseCustomContents(models: Models, shape: Shape): void {
  const { slot, item } = checksOf(shape, 'contents').find(({ slot }) => slot !== 'keys') ?? {};
  if (typeof slot !== 'object' || !declaresClass(models, item as Shape)) return;
  const text = `serialize knows no form for the contents of ${slot.container.name}. Declare them as its properties`;
  throw declarationError('NO_EXTRACTOR', shape.label, text);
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
