import type { Engine } from '../engine/engine.js';
import { boundTypeOf, conjunctsOf } from '../model/base/bound-type.js';
import { declarationError } from '../model/base/errors.js';
import type { ClassModel, ElementModel, Slot, UnionModel } from '../model/base/types.js';
import { declaresData } from '../model/models.js';
import { warnOfIdleRules } from '../model/unchecked.js';
import { isIterable, type Class } from '../report/values.js';
import { entriesOf, jsonList, setOf, textList } from './collection-converters.js';
import { unchanged, type Converter } from './converter.js';
import {
  compileObject,
  interpretObject,
  type FieldConversion,
  type ObjectConversion,
} from './object-converter.js';
import { blankAsAbsent, jsonScalar, textChoice, textScalar } from './scalars.js';
import { matchKeyCase, nestKeys } from './text-keys.js';
import { transforming } from './transform.js';
import { unionOf } from './union-converter.js';
import { unknownKeyHandler, type UnknownKeys } from './unknown-keys.js';
import { warnOfFields, warnOfUncheckedClass, warnOfUnknownType } from './warnings.js';

export interface BindSettings {
  readonly isText: boolean;
  /** A form sends its empty fields, and a link its empty keys. There, blank text is absent. */
  readonly dropsBlank: boolean;
  readonly partial: boolean;
  readonly unknownKeys: UnknownKeys;
  readonly ignoreKeyCase: boolean;
}

/**
 * Makes the functions that turn plain input into instances. They report nothing: what cannot be
 * converted stays in place, and the validation that follows reports it in its turn.
 */
export class Binder {
  readonly #objects = new Map<string, WeakMap<ClassModel, Converter>>();
  #keepingBlank: Binder | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly settings: BindSettings,
  ) {}

  /** The converter for a whole input, such as a request body; `undefined` if it needs none. */
  input(element: ElementModel): Converter | undefined {
    return this.#element(element, true);
  }

  #element(element: ElementModel, isInput = false): Converter | undefined {
    warnOfUnknownType(this.engine.models, element);
    const convert = this.#byType(element, isInput);
    const hasTransform = element.transforms.length > 0;
    if (!this.settings.dropsBlank) return hasTransform ? transforming(element, convert) : convert;
    if (!hasTransform) return blankAsAbsent(convert);
    this.#keepingBlank ??= new Binder(this.engine, { ...this.settings, dropsBlank: false });
    const decoded = this.#keepingBlank.#byType(element, isInput);
    return blankAsAbsent(transforming(element, blankAsAbsent(convert), decoded ?? unchanged));
  }

  #byType(element: ElementModel, isInput: boolean): Converter | undefined {
    const { models } = this.engine;
    const { cascade, label } = element;
    if (cascade?.union !== undefined) return this.#union(cascade.union);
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
        warnOfUncheckedClass(models, element, named, isInput);
        return this.#object(named) ?? this.#contents(element);
      }
      case 'array':
        return this.#list(element);
      case 'set':
        return setOf(this.#list(element));
      case 'map':
        return this.#entries(element, true);
      default:
        return this.settings.isText
          ? textScalar(type.kind, models.settings.setup.timeZone)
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
    const inner = slotElement(element, 'each');
    const item = inner && this.#element(inner);
    return this.settings.isText ? textList(item, this.settings.dropsBlank) : jsonList(item);
  }

  #entries(element: ElementModel, isMap: boolean): Converter {
    const keys = slotElement(element, 'keys');
    const values = slotElement(element, 'values');
    // Keys are text even in JSON.
    const keyBinder = new Binder(this.engine, {
      ...this.settings,
      isText: true,
      dropsBlank: false,
    });
    const key = isMap && keys && boundTypeOf(keys) ? keyBinder.#element(keys) : undefined;
    return entriesOf({
      isMap,
      isText: this.settings.isText,
      dropsBlank: this.settings.dropsBlank,
      key,
      value: values && this.#element(values),
    });
  }

  #union(union: UnionModel): Converter {
    const types = [...union.types.values()];
    for (const type of types) warnOfIdleRules(this.engine.models, type, false);
    const members = new Map(types.map((type) => [type, this.#object(type, union.discriminator)]));
    return unionOf(union, members);
  }

  /** A union's tag is kept even if the class has no rule for it. */
  #object(type: Class, tag?: string): Converter | undefined {
    const model = this.engine.models.of(type);
    if (!declaresData(model) && tag === undefined) return undefined;
    const known = this.#objects.get(tag ?? '') ?? new WeakMap<ClassModel, Converter>();
    this.#objects.set(tag ?? '', known);
    if (!known.has(model)) {
      // A class that contains itself meets this stand-in.
      let finished: Converter | undefined;
      const build = (): Converter => (finished ??= this.#build(model, tag));
      known.set(model, (input, depth) => build()(input, depth));
      try {
        known.set(model, build());
      } catch (error) {
        known.delete(model);
        throw error;
      }
    }
    return known.get(model);
  }

  #build(model: ClassModel, tag: string | undefined): Converter {
    const { type, properties } = model;
    const { isText, partial, unknownKeys, ignoreKeyCase } = this.settings;
    const fields = properties
      .filter(({ writable }) => writable)
      .map(({ name, access, element }): FieldConversion => ({
        name,
        hasSetter: access === 'accessor',
        convert: this.#element(element),
      }));
    if (tag !== undefined && !fields.some(({ name }) => name === tag)) {
      fields.unshift({ name: tag, hasSetter: false, convert: undefined });
    }
    const names = fields.map(({ name }) => name);
    warnOfFields(this.engine.models, type, names, unknownKeys === 'keep');
    const nest = isText ? nestKeys : undefined;
    const binding: ObjectConversion = {
      type: type as ObjectConversion['type'],
      fields,
      partial,
      maxDepth: this.engine.settings.limits.depth,
      normalize: ignoreKeyCase ? (input) => matchKeyCase(nest?.(input) ?? input, names) : nest,
      unknownKeys: unknownKeyHandler(unknownKeys, model, names),
    };
    const program = this.engine.program(type.name);
    return program === undefined ? interpretObject(binding) : compileObject(program, binding);
  }
}

function slotElement({ containers }: ElementModel, wanted: Slot): ElementModel | undefined {
  return containers.find(({ slot }) => slot === wanted)?.element;
}

/** A Transform may have made the collection itself. */
function plainOnly(convert: Converter): Converter {
  return (input, depth) =>
    isIterable(input) && !Array.isArray(input) ? input : convert(input, depth);
}
