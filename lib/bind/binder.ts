import { Default, type Group } from '../declare/groups.js';
import type { Engine } from '../engine/engine.js';
import type { UnknownKeys } from '../engine/run/passes.js';
import { declarationError } from '../report/faults.js';
import { feature } from '../report/feature.js';
import { isIterable, type Class } from '../report/values.js';
import { declaresData, hasOwnRules, tagKeyOf, type Models } from '../resolve/models.js';
import { warnOfIdleRules } from '../resolve/unchecked.js';
import { boundTypeOf, conjunctsOf } from '../shape/bound-type.js';
import { isUpload, slotElement } from '../shape/elements.js';
import { groupsPassedOn } from '../shape/groups.js';
import type { RuleSource } from '../shape/rule-source.js';
import type { ClassModel, ElementModel, UnionModel } from '../shape/types.js';
import { ClassConverters } from './by-class.js';
import { entriesOf, jsonList, setOf, textList, tupleOf } from './collection-converters.js';
import { chained, unchanged, type Converter } from './converter.js';
import {
  compileObject,
  foreignConverter,
  interpretObject,
  type FieldConversion,
  type ObjectConversion,
} from './object-converter.js';
import { blankAs, jsonScalar, jsonText, textChoice, textScalar, uploadedFile } from './scalars.js';
import { matchKeyCase, nestKeys } from './text-keys.js';
import { unknownKeyHandler } from './unknown-keys.js';
import {
  refuseOpenPresence,
  warnOfFields,
  warnOfTwoReaders,
  warnOfUncheckedClass,
  warnOfUnknownType,
} from './warnings.js';

export interface BindSettings {
  readonly isText: boolean;
  /** A form sends its empty fields, and a link its empty keys. There, blank text is absent. */
  readonly dropsBlank: boolean;
  readonly partial: boolean;
  readonly unknownKeys: UnknownKeys | undefined;
  readonly ignoreKeyCase: boolean;
  readonly presenceIsSettled: boolean;
  /** The plain groups that the value will be checked in, by which an `AnyOf` chooses. */
  readonly groups: ReadonlySet<Group>;
}

/** What a binder needs of the others that its validator has. */
export interface BinderFamily {
  readonly engine: Engine;
  mayChoose: boolean;
  of(settings: BindSettings): Binder;
}

interface Standing {
  /** It is a whole input, whose class's rules apply without `Valid`. */
  readonly isInput?: boolean;
  /** It is a list of an `AnyOf` whose element has a type. */
  readonly isTyped?: boolean;
}

/**
 * Makes the functions that turn plain input into instances. They report nothing: what cannot be
 * converted stays in place, and the validation that follows reports it in its turn.
 */
export class Binder {
  readonly #objects = new ClassConverters();
  readonly #models: Models;
  readonly #readerOf: ReturnType<RuleSource['readers']> | undefined;

  constructor(
    private readonly family: BinderFamily,
    private readonly settings: BindSettings,
  ) {
    this.#models = family.engine.models;
    this.#readerOf = this.#models.settings.ruleSource?.readers({
      ...feature('ruleSources').walkingHost(family.engine, settings.partial),
      stripsByDefault:
        settings.unknownKeys === 'strip' &&
        settings.groups.size === 1 &&
        settings.groups.has(Default),
      bind: (type, input, depth) => this.#object(type)?.(input, depth),
    });
  }

  /** The converter for a whole input, such as a request body; `undefined` if it needs none. */
  input(element: ElementModel): Converter | undefined {
    return this.#element(element, { isInput: true });
  }

  #with(change: Partial<BindSettings>): Binder {
    return this.family.of({ ...this.settings, ...change });
  }

  #element(element: ElementModel, standing: Standing = {}): Converter | undefined {
    const { isText, dropsBlank } = this.settings;
    const hasTransform = element.transforms.length > 0;
    if (!standing.isTyped) warnOfUnknownType(this.#models, element);
    const readsBlank = dropsBlank || (isText && element.blankAs !== undefined);
    const blanked = (convert: Converter | undefined): Converter | undefined =>
      readsBlank ? blankAs(element.blankAs, convert) : convert;

    const isJson = isText && element.isJson;
    const convert = isJson
      ? chained(
          jsonText(hasTransform),
          this.#with({ isText: false, dropsBlank: false }).#value(element, standing) ?? unchanged,
        )
      : this.#value(element, standing);
    if (!hasTransform) return blanked(convert);
    const decoded =
      dropsBlank && !isJson
        ? (this.#with({ dropsBlank: false }).#value(element, standing) ?? unchanged)
        : undefined;
    return blanked(feature('transforms').transforming(element, blanked(convert), decoded));
  }

  #value(element: ElementModel, standing: Standing): Converter | undefined {
    const { groups, partial, unknownKeys, dropsBlank } = this.settings;
    if (isUpload(element)) return uploadedFile(dropsBlank);
    return element.anyOf.reduce(
      (convert, anyOf) => {
        const isTyped =
          standing.isTyped === true || element.allowsAny || boundTypeOf(element) !== undefined;
        const lists = anyOf.lists.map((list) => this.#element(list, { isTyped }));
        const mode = { partial, bound: true, unknownKeys };
        this.family.mayChoose = true;
        const { anyOfConverter } = feature('alternatives');
        return chained(convert, anyOfConverter(this.family.engine, anyOf, lists, groups, mode));
      },
      this.#byType(element, standing),
    );
  }

  #byType(element: ElementModel, { isInput = false }: Standing): Converter | undefined {
    const { cascade, label } = element;
    const within = (): Binder => {
      if (cascade?.conversions.size === 0 || (!cascade && isInput)) return this;
      return this.#with({
        groups: cascade ? groupsPassedOn(this.settings.groups, cascade) : new Set(),
      });
    };
    if (cascade?.union !== undefined) return within().#union(cascade.union, label);
    const type = boundTypeOf(element);
    if (cascade !== undefined && !cascade.containerOnly && type?.kind !== 'class') {
      throw declarationError(
        'UNKNOWN_CLASS',
        label,
        'binding knows no class for it. Write Valid(() => Class)',
      );
    }
    if (type === undefined || type.kind === 'object')
      return this.#contents(element) ?? this.#choice(element);
    switch (type.kind) {
      case 'class': {
        const named = cascade?.target ?? type.type;
        warnOfUncheckedClass(this.#models, element, named, isInput);
        return within().#object(named) ?? this.#contents(element);
      }
      case 'array':
        return this.#list(element);
      case 'set':
        return setOf(this.#list(element));
      case 'map':
        return this.#entries(element, true);
      default:
        return this.settings.isText
          ? textScalar(type.kind, this.#models.settings.setup.timeZone)
          : jsonScalar(type.kind);
    }
  }

  /** For a container whose type says nothing of how it is sent, as a record or a collection class. */
  #contents(element: ElementModel): Converter | undefined {
    const slots = element.containers.map(({ slot }) => slot);
    if (slots.includes('each')) return plainOnly(this.#list(element));
    return slots.some((slot) => typeof slot === 'string')
      ? this.#entries(element, false)
      : undefined;
  }

  #choice({ constraints }: ElementModel): Converter | undefined {
    if (!this.settings.isText) return undefined;
    return textChoice(
      conjunctsOf(constraints).flatMap(
        ({ definition, attributes }) => definition.choices?.(attributes) ?? [],
      ),
    );
  }

  #list(element: ElementModel): Converter {
    const { tuple, separator } = element;
    const inner = slotElement(element, 'each');
    // Where the positions have their types, the rules for all items need none.
    const each = jsonList(
      inner && this.#element(inner, { isTyped: tuple !== undefined || element.anyOf.length > 0 }),
    );
    const isTyped = inner !== undefined && boundTypeOf(inner) !== undefined;
    const list = tuple
      ? chained(each, tupleOf(tuple.lists.map((item) => this.#element(item, { isTyped }))))
      : each;
    if (!this.settings.isText) return list;
    return textList(list, { separator, dropsBlank: !tuple && this.#dropsBlankOf(inner) });
  }

  #dropsBlankOf(item: ElementModel | undefined): boolean {
    return this.settings.dropsBlank && item?.blankAs === undefined;
  }

  #entries(element: ElementModel, isMap: boolean): Converter {
    const keys = slotElement(element, 'keys');
    const values = slotElement(element, 'values');
    // Keys are text even in JSON.
    const key =
      isMap && keys && boundTypeOf(keys)
        ? this.#with({ isText: true, dropsBlank: false }).#element(keys)
        : undefined;
    return entriesOf({
      isMap,
      isText: this.settings.isText,
      dropsBlank: this.#dropsBlankOf(values),
      key,
      value: values && this.#element(values),
    });
  }

  #union(union: UnionModel, label: string): Converter {
    const types = [...union.types.values()];
    for (const type of types) warnOfIdleRules(this.#models, type, false);
    const members = new Map(types.map((type) => [type, this.#object(type, union.discriminator)]));
    const key = tagKeyOf(this.#models, union, label);
    const { badTag, unionOf } = feature('cascades');
    return unionOf(union, key, members, badTag(union, key));
  }

  /** A union's tag is kept even if the class has no rule for it. */
  #object(type: Class, tag?: string): Converter | undefined {
    const model = this.#models.of(type);
    if (!declaresData(model) && tag === undefined) return undefined;
    return this.#objects.of(model, tag, () => this.#build(model, tag));
  }

  #build(model: ClassModel, tag: string | undefined): Converter {
    const { type, properties } = model;
    const { engine } = this.family;
    const { isText, partial, unknownKeys, ignoreKeyCase, presenceIsSettled } = this.settings;
    const nest = isText ? nestKeys : undefined;
    const normalizer = (keys: readonly string[]): ObjectConversion['normalize'] =>
      ignoreKeyCase ? (input) => matchKeyCase(nest?.(input) ?? input, keys) : nest;
    const readerOf = model.hasForeignRules() ? this.#readerOf : undefined;
    if (readerOf !== undefined && !hasOwnRules(model) && tag === undefined) {
      const reader = readerOf(type);
      return foreignConverter(type, reader, normalizer(reader.keys));
    }
    const names = properties.map(({ name }) => name);
    const reader = readerOf?.(type, tag === undefined ? names : [...names, tag]);
    const theirs = reader?.properties ?? [];
    warnOfTwoReaders(this.#models, properties, theirs);
    const writable = properties.filter((each) => each.writable && !theirs.includes(each.name));
    const fields = writable.map(
      ({ name, wireName = name, hasSetter, element }): FieldConversion => ({
        name,
        key: wireName,
        hasSetter,
        convert: this.#element(element),
      }),
    );
    if (tag !== undefined && !fields.some(({ name }) => name === tag)) {
      fields.unshift({
        name: tag,
        key: model.wireNameOf(tag),
        hasSetter: false,
        convert: undefined,
      });
    }
    warnOfFields(
      this.#models,
      type,
      fields.map(({ name }) => name),
      theirs,
      unknownKeys === 'keep',
    );
    if (!partial && !presenceIsSettled)
      refuseOpenPresence(
        this.#models,
        type,
        writable.filter(({ name }) => name !== tag),
      );
    const keys = [...fields.map(({ key }) => key), ...(reader?.keys ?? [])];
    const binding: ObjectConversion = {
      type: type as ObjectConversion['type'],
      fields,
      partial,
      maxDepth: engine.settings.limits.depth,
      reader,
      normalize: normalizer(keys),
      unknownKeys: unknownKeyHandler(unknownKeys, model, keys, [
        ...fields.map(({ name }) => name),
        ...theirs,
      ]),
    };
    const program = engine.program(type.name);
    return program === undefined ? interpretObject(binding) : compileObject(program, binding);
  }
}

/** A Transform may have made the collection itself. */
function plainOnly(convert: Converter): Converter {
  return (input, depth, holder) =>
    isIterable(input) && !Array.isArray(input) ? input : convert(input, depth, holder);
}
