import { codeOf } from '../declare/carrier.js';
import { Default } from '../declare/groups.js';
import type { Engine } from '../engine/engine.js';
import type { UnknownKeys } from '../engine/run/passes.js';
import { declarationError } from '../report/faults.js';
import { isIterable, type Class } from '../report/values.js';
import { declaresData, hasOwnRules, tagKeyOf, type Models } from '../resolve/models.js';
import { refuseRivals, warnOfIdleRules } from '../resolve/unchecked.js';
import { checksOf, classIn, commonForm, groupsWithin, isTyped, shapeOf } from '../shape/checks.js';
import type { GroupSet } from '../shape/groups.js';
import { isBound, type ClassModel } from '../shape/members.js';
import type { RuleSource } from '../shape/rule-source.js';
import type {
  CascadeCheck,
  Element,
  FormOf,
  Shape,
  TaggedClasses,
  UnionForm,
} from '../shape/shape.js';
import type { compileBinding } from './bind-function.js';
import { ClassConverters } from './by-class.js';
import { entriesOf, jsonList, setOf, textList, tupleOf } from './collection-converters.js';
import { chained, unchanged, type Converter } from './converter.js';
import type { unionConverter } from './list-choice.js';
import {
  interpretObject,
  type FieldConversion,
  type foreignConverter,
  type ObjectConversion,
} from './object-converter.js';
import type { refuseOpenPresence } from './open-presence.js';
import { blankAs, jsonScalar, jsonText, textChoice, textScalar, uploadedFile } from './scalars.js';
import { badTag, taggedConverter } from './tagged-converter.js';
import { matchKeyCase, nestKeys } from './text-keys.js';
import type { TransformCode } from './transform.js';
import type { typedScalar, underWireNames } from './typed-input.js';
import { unknownKeyHandler } from './unknown-keys.js';
import { sampleOf, warnOfFields, warnOfUnchecked, type warnOfTwoReaders } from './warnings.js';

export interface BindSettings {
  readonly isText: boolean;
  /** A form sends its empty fields, and a link its empty keys. There, blank text is absent. */
  readonly dropsBlank: boolean;
  readonly partial: boolean;
  readonly unknownKeys: UnknownKeys | undefined;
  readonly ignoreKeyCase: boolean;
  readonly presenceIsSettled: boolean;
  readonly isTyped: boolean;
  /** The plain groups that the value will be checked in, by which an `AnyOf` chooses. */
  readonly groups: GroupSet;
}

/** What a form in a browser does without, since its validator has no options. */
export interface BinderParts {
  /** The fast ways to make objects. */
  readonly convertObject: (
    engine: Engine,
    conversion: ObjectConversion,
    sample: object,
  ) => Converter;
  readonly compileBinding: typeof compileBinding;
  readonly foreignConverter: typeof foreignConverter;
  readonly warnOfTwoReaders: typeof warnOfTwoReaders;
  readonly refuseOpenPresence: typeof refuseOpenPresence;
  readonly typedScalar: typeof typedScalar;
  readonly underWireNames: typeof underWireNames;
}

/** What a binder needs of the others that its validator has. */
export interface BinderFamily {
  readonly engine: Engine;
  readonly parts: BinderParts | undefined;
  mayChoose: boolean;
  of(settings: BindSettings): Binder;
}

export interface AnyOfBinding {
  readonly unionConverter: typeof unionConverter;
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
    this.#readerOf = family.engine.foreign?.readers({
      partial: settings.partial,
      stripsByDefault:
        settings.unknownKeys === 'strip' &&
        settings.groups.size === 1 &&
        settings.groups.has(Default),
      bind: (type, input, depth) => this.#object(type)?.(input, depth),
    });
  }

  /** The converter for a property, or a whole input such as a body; `undefined` if it needs none. */
  value(shape: Shape, isInput = false): Converter | undefined {
    // A schema of the transport's own has seen to the types.
    const { isTyped, presenceIsSettled } = this.settings;
    warnOfUnchecked(this.#models, shape, isInput, false, isTyped && presenceIsSettled);
    return this.#sent(shape, isInput);
  }

  #with(change: Partial<BindSettings>): Binder {
    return this.family.of({ ...this.settings, ...change });
  }

  /** Undoes the way in which the value was sent, and converts what that leaves. */
  #sent(shape: Shape, isInput = false): Converter | undefined {
    const { isText, dropsBlank } = this.settings;
    const { wire } = shape;
    const readsBlank = dropsBlank || (isText && wire.blankAs !== undefined);
    const blanked = (convert: Converter | undefined): Converter | undefined =>
      readsBlank ? blankAs(wire.blankAs, convert) : convert;
    const formWith = (change: Partial<BindSettings>): Converter =>
      this.#with(change).#form(shape, isInput) ?? unchanged;

    const isJson = isText && wire.isJson;
    const convert = isJson
      ? chained(
          jsonText(wire.transforms !== undefined),
          formWith({ isText: false, dropsBlank: false }),
        )
      : this.#form(shape, isInput);
    if (wire.transforms === undefined) return blanked(convert);
    const decoded = dropsBlank && !isJson ? formWith({ dropsBlank: false }) : undefined;
    return blanked(codeOf<TransformCode>(wire).transforming(shape, blanked(convert), decoded));
  }

  #form(shape: Shape, isInput: boolean): Converter | undefined {
    const { isText, dropsBlank, groups } = this.settings;
    if (shape.wire.fileTypes) return uploadedFile(dropsBlank);
    const cascades = checksOf(shape, 'cascade');
    const within = (): Binder =>
      isInput && cascades.length === 0
        ? this
        : this.#with({ groups: groupsWithin(cascades, groups) });
    refuseUnknownClass(shape);
    switch (shape.kind) {
      case 'any':
        return undefined;
      case 'scalar':
        if (this.settings.isTyped) return this.family.parts?.typedScalar(shape.type);
        return isText
          ? textScalar(shape.type, this.#models.settings.setup.timeZone)
          : jsonScalar(shape.type);
      case 'enum':
        return isText ? textChoice(shape.choices) : undefined;
      case 'object':
        return shape.type && within().#object(shape.type);
      case 'tagged':
        return within().#tagged(shape);
      case 'list': {
        const items = jsonList(shape.item && this.#sent(shape.item));
        const list = this.#items(shape, items, this.#dropsBlankOf(shape.item));
        return shape.type === 'set' ? setOf(list) : shape.type ? list : plainOnly(list);
      }
      case 'tuple':
        return this.#items(shape, tupleOf(shape.items.map((item) => this.#sent(item))), false);
      case 'record':
        return this.#record(shape);
      case 'union':
        return this.#union(shape, isInput);
      case 'never':
        return void refuseRivals(shape);
    }
  }

  #items({ wire: { separator } }: Shape, list: Converter, dropsBlank: boolean): Converter {
    return this.settings.isText ? textList(list, { separator, dropsBlank }) : list;
  }

  #dropsBlankOf(item: Shape | undefined): boolean {
    return this.settings.dropsBlank && item?.wire.blankAs === undefined;
  }

  #record({ isMap, key, value }: FormOf<'record'>): Converter {
    return entriesOf({
      isMap,
      isText: this.settings.isText,
      dropsBlank: this.#dropsBlankOf(value),
      // Keys are text even in JSON.
      key:
        isMap && key && isTyped(commonForm(key))
          ? this.#with({ isText: true, dropsBlank: false }).#sent(key)
          : undefined,
      value: value && this.#sent(value),
    });
  }

  #union(shape: Element & UnionForm, isInput: boolean): Converter {
    const { groups, partial, unknownKeys } = this.settings;
    const { common, anyOf, label } = shape;
    this.family.mayChoose = true;
    const { unionConverter } = codeOf<AnyOfBinding>(anyOf);
    const convertBy = (option: Shape): Converter | undefined =>
      // Beside other types, a text is not an integer in disguise.
      (option.kind === 'scalar' ? this.#with({ isTyped: false }) : this).#sent(
        option,
        isInput && common.kind === 'object',
      );
    const mode = { partial, bound: true, unknownKeys };
    const choose = unionConverter(this.family.engine, shape, convertBy, groups, mode);
    // What no list could read is then refused in the words for its one type.
    return chained(
      common.kind === 'scalar' ? this.#form(shapeOf(label, {}, common), false) : undefined,
      choose,
    );
  }

  #tagged(union: Element & TaggedClasses): Converter {
    const types = [...union.types.values()];
    for (const type of types) warnOfIdleRules(this.#models, type, false);
    const members = new Map(types.map((type) => [type, this.#object(type, union.discriminator)]));
    const key = tagKeyOf(this.#models, union, union.label);
    return taggedConverter(union, key, members, badTag(union, key));
  }

  /** A union's tag is kept even if the class has no rule for it. */
  #object(type: Class, tag?: string): Converter | undefined {
    const model = this.#models.of(type);
    if (!declaresData(model) && tag === undefined) return undefined;
    return this.#objects.of(model, tag, () => this.#build(model, tag));
  }

  #build(model: ClassModel, tag: string | undefined): Converter {
    const { type, properties } = model;
    const { engine, parts } = this.family;
    const { isText, partial, unknownKeys, ignoreKeyCase, presenceIsSettled } = this.settings;
    const nest = isText ? nestKeys : undefined;
    const normalizer = (keys: readonly string[]): ObjectConversion['normalize'] =>
      ignoreKeyCase ? (input) => matchKeyCase(nest?.(input) ?? input, keys) : nest;
    const readerOf = model.hasForeignRules() ? this.#readerOf : undefined;
    if (parts && readerOf && !hasOwnRules(model) && tag === undefined) {
      const reader = readerOf(type);
      return parts.foreignConverter(type, reader, normalizer(reader.keys));
    }
    const names = properties.map(({ name }) => name);
    const reader = readerOf?.(type, tag === undefined ? names : [...names, tag]);
    const theirs = reader?.properties ?? [];
    parts?.warnOfTwoReaders(this.#models, properties, theirs);
    const writable = properties.filter((each) => isBound(each) && !theirs.includes(each.name));
    const fields = writable.map(({ name, wireName = name, hasSetter, shape }): FieldConversion => ({
      name,
      key: wireName,
      hasSetter,
      convert: this.value(shape),
    }));
    if (tag !== undefined && !fields.some(({ name }) => name === tag)) {
      const key = model.wireNameOf(tag);
      fields.unshift({ name: tag, key, hasSetter: false, convert: undefined });
    }
    const filled = fields.map(({ name }) => name);
    const readOnly = properties
      .filter(({ shape }) => shape.wire.isReadOnly)
      .map(({ name }) => name);
    const sample = sampleOf(type);
    warnOfFields(
      this.#models,
      type,
      sample,
      [...filled, ...readOnly],
      theirs,
      unknownKeys === 'keep',
    );
    const untagged = writable.filter(({ name }) => name !== tag);
    if (!partial && !presenceIsSettled) parts?.refuseOpenPresence(this.#models, sample, untagged);
    const keys = [...fields.map(({ key }) => key), ...(reader?.keys ?? [])];
    const binding: ObjectConversion = {
      type: type as ObjectConversion['type'],
      fields,
      partial,
      preset: Object.keys(sample).filter(
        (name) => !theirs.includes(name) && !(name in (type.prototype as object)),
      ),
      maxDepth: engine.settings.limits.depth,
      reader,
      normalize: this.settings.isTyped ? parts?.underWireNames(fields) : normalizer(keys),
      unknownKeys: unknownKeyHandler(unknownKeys, model, keys, [...filled, ...theirs]),
    };
    return parts?.convertObject(engine, binding, sample) ?? interpretObject(binding);
  }
}

function refuseUnknownClass(shape: Shape): void {
  const isKnown = ['tagged', 'union', 'never'].includes(shape.kind) || classIn(shape);
  const isNamed = ({ containerOnly, target }: CascadeCheck): unknown => containerOnly ?? target;
  if (isKnown || checksOf(shape, 'cascade').every(isNamed)) return;
  const text = 'binding knows no class for it. Write Valid(() => Class)';
  throw declarationError('UNKNOWN_CLASS', shape.label, text);
}

/** A Transform may have made the collection itself. */
function plainOnly(convert: Converter): Converter {
  return (input, depth, holder) =>
    isIterable(input) && !Array.isArray(input) ? input : convert(input, depth, holder);
}
