import { taggedClass } from '../engine/cascade.js';
import type { Engine } from '../engine/engine.js';
import { boundTypeOf } from '../model/bound-type.js';
import { declarationError } from '../model/context.js';
import { declaresData } from '../model/models.js';
import type { ClassModel, ElementModel, Slot, UnionModel } from '../model/types.js';
import { isObject, type Class } from '../report/values.js';
import { entriesOf, jsonList, setOf, textList } from './collection-converters.js';
import {
  compileObject,
  interpretObject,
  type FieldBinding,
  type ObjectBinding,
} from './object-converter.js';
import { isBlank, jsonScalar, textScalar, unchanged, type Converter } from './scalars.js';
import { matchKeyCase, nestKeys } from './text-keys.js';
import { transforming } from './transform.js';
import { unknownKeyHandler, type UnknownKeys } from './unknown-keys.js';
import {
  sampleOf,
  warnOfClassValidator,
  warnOfMissingCascade,
  warnOfUnknownType,
  warnOfUnruledFields,
} from './warnings.js';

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
    warnOfUnknownType(this.engine.models.settings.warn, element);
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
    const { cascade, containers, label } = element;
    if (cascade?.union !== undefined) return this.#union(cascade.union);
    const type = boundTypeOf(element);
    if (cascade !== undefined && !cascade.containerOnly && type?.kind !== 'class') {
      throw declarationError(
        'UNKNOWN_CLASS',
        label,
        'binding knows no class for it. Write Valid(() => Class)',
      );
    }
    if (type === undefined || type.kind === 'object') {
      const isRecord = containers.some(({ slot }) => typeof slot === 'string');
      return isRecord ? this.#entries(element, false) : undefined;
    }
    switch (type.kind) {
      case 'class':
        if (cascade === undefined && !isInput && declaresData(models.of(type.type))) {
          warnOfMissingCascade(models.settings.warn, element, type.type);
        }
        return this.#object(cascade?.target ?? type.type);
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

  #list(element: ElementModel): Converter {
    const inner = slotElement(element, 'each');
    const item = inner && this.#element(inner);
    return this.settings.isText
      ? textList(item, this.settings.dropsBlank)
      : jsonList(item, this.engine.program(element.label));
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
    const members = new Map(types.map((type) => [type, this.#object(type, union.discriminator)]));
    return (input, depth) => {
      const type = isObject(input) ? taggedClass(union, input) : undefined;
      const convert = type && members.get(type);
      return convert === undefined ? input : convert(input, depth);
    };
  }

  /** A union's tag is kept even if the class has no rule for it. */
  #object(type: Class, tag?: string): Converter | undefined {
    const { models } = this.engine;
    const model = models.of(type);
    warnOfClassValidator(models.settings.warn, type);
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
      .map(({ name, access, element }): FieldBinding => ({
        name,
        hasSetter: access === 'accessor',
        convert: this.#element(element),
      }));
    if (tag !== undefined && !fields.some(({ name }) => name === tag)) {
      fields.unshift({ name: tag, hasSetter: false, convert: undefined });
    }
    const names = fields.map(({ name }) => name);
    const sample = sampleOf(type);
    if (unknownKeys !== 'keep')
      warnOfUnruledFields(this.engine.models.settings.warn, type, sample, names);
    const nest = isText ? nestKeys : undefined;
    const binding: ObjectBinding = {
      type: type as ObjectBinding['type'],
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

function blankAsAbsent(convert: Converter | undefined): Converter {
  return (input, depth) => {
    if (isBlank(input)) return undefined;
    return convert === undefined ? input : convert(input, depth);
  };
}
