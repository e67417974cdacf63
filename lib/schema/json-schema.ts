import { sampleOf } from '../bind/warnings.js';
import type { ValueKind } from '../declare/constraint-types.js';
import { Default, type Group } from '../declare/groups.js';
import type { Class } from '../report/values.js';
import { hasOwnRules, type Models } from '../resolve/models.js';
import { boundTypeOf, kindsOfAll } from '../shape/bound-type.js';
import { isUpload } from '../shape/elements.js';
import { groupsPassedOn, reach } from '../shape/groups.js';
import type {
  ClassModel,
  ConstraintModel,
  ElementModel,
  ListsModel,
  PropertyModel,
  Slot,
  UnionModel,
} from '../shape/types.js';
import type { ParameterInput } from '../validator/options.js';
import { digitsSchema, keywordsOf, merge, orNull, type JsonSchema } from './keywords.js';
import {
  isRefused,
  reachOf,
  reachWithin,
  selected,
  under,
  type Groups,
  type Reach,
} from './reach.js';
import { textFormOf } from './text-form.js';

interface Tag {
  readonly name: string;
  readonly values: readonly string[];
}

const DIGITS = '^[+-]?\\d+$';
const KIND_SCHEMAS: Record<ValueKind, JsonSchema> = {
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  bigint: { type: ['integer', 'string'], pattern: DIGITS },
  date: { type: 'string', format: 'date-time' },
  array: { type: 'array' },
  object: { type: 'object' },
};
const JSON_KINDS: readonly ValueKind[] = ['string', 'number', 'boolean', 'array', 'object'];
export const DEFINITIONS = '#/$defs/';

/** What a name in a document stands for. */
export interface DefinitionDetails {
  /** What sets it apart from the plain class, such as `Create` or `Partial`. */
  readonly variant: string;
  /** The key of each property, by its name in code. */
  readonly keys: Readonly<Record<string, string>>;
}

/** What `jsonSchema.input` and `output` take as `libraryOptions`. */
export interface SchemaLibraryOptions {
  /** Learns which class each name in a document stands for. */
  readonly onDefinition?:
    ((name: string, type: Class, details: DefinitionDetails) => void) | undefined;
  /** For an OpenAPI generator: adds each `TextForm` as `x-text-form`, and gives a BigInt as text alone. */
  readonly forOpenApi?: boolean | undefined;
}

/** What `bind` accepts or gives, or a result as it is sent: serialized, or by `JSON.stringify` alone. */
export type Side = 'input' | 'output' | 'strip' | 'keep';

/** Writes one JSON Schema 2020-12 document. */
export class SchemaWriter {
  readonly #names = new Map<ClassModel, Map<string, string>>();
  readonly #definitions = new Map<string, JsonSchema>();
  readonly #uses = new Map<string, number>();

  constructor(
    private readonly models: Models,
    private readonly options: ParameterInput,
    private readonly side: Side,
    private readonly library: SchemaLibraryOptions = {},
  ) {}

  document(element: ElementModel, requested: readonly Group[]): JsonSchema {
    const isInput = this.side === 'input' || this.side === 'output';
    let root = this.#sent(element, this.#reachOf(requested), (within) => {
      const schema = this.#value(element, within, isInput);
      // An argument that is JSON in a text may hold null, as a property may.
      const isJson = this.options.source === 'text' && !within.isText;
      return isJson && !isRefused(element, within, null) ? orNull(schema) : schema;
    });
    if (typeof root.$ref === 'string') {
      const { $ref, ...beside } = root;
      const name = $ref.slice(DEFINITIONS.length);
      root = merge({ title: name, ...this.#definitions.get(name) }, beside);
      if (this.#uses.get(name) === 1) this.#definitions.delete(name);
    }
    return this.#definitions.size === 0
      ? root
      : { ...root, $defs: Object.fromEntries(this.#definitions) };
  }

  /** Whether an argument may not be left out. */
  requires(element: ElementModel, requested: readonly Group[]): boolean {
    const within = this.#reachOf(requested);
    return (
      !element.ifPresent &&
      (this.options.required === true || isRefused(element, within, undefined))
    );
  }

  #reachOf(requested: readonly Group[]): Reach {
    return reachOf(new Set(requested.flatMap(reach)), this.options.source === 'text');
  }

  #element(element: ElementModel, outer: Reach): JsonSchema {
    return this.#sent(element, outer, (within) => {
      const schema = this.#value(element, within, false);
      const hasNull = !within.isText || element.blankAs === null;
      return hasNull && !isRefused(element, within, null) ? orNull(schema) : schema;
    });
  }

  /** What JSON in a text holds is no longer text. */
  #sent(element: ElementModel, within: Reach, write: (within: Reach) => JsonSchema): JsonSchema {
    if (!within.isText) return write(within);
    const form = this.library.forOpenApi ? textFormOf(element) : undefined;
    if (form === 'opaque') return KIND_SCHEMAS.string;
    const schema = write(element.isJson || form?.isJson ? { ...within, isText: false } : within);
    return form === undefined ? schema : { ...schema, 'x-text-form': form };
  }

  /** `known` is the kind that the element around a list of `AnyOf` has settled. */
  #value(element: ElementModel, outer: Reach, isInput: boolean, known?: ValueKind): JsonSchema {
    const within = under(element, outer);
    const constraints = selected(element, within);
    const withKeywords = (schema: JsonSchema, kind: ValueKind | undefined): JsonSchema => {
      const choices = element.anyOf.map((anyOf) => ({
        anyOf: anyOf.lists.map((list) =>
          this.#sent(list, under(anyOf, within), (each) => this.#value(list, each, false, kind)),
        ),
      }));
      const keywords = [...constraints.map((each) => keywordsOf(each, kind)), ...choices].reduce(
        merge,
        {},
      );
      // A keyword for one type must have that type beside it, or Ajv's strict mode objects.
      const isUntyped = kind === 'object' && !schema.type && Object.keys(keywords).length > 0;
      return merge(isUntyped ? { type: 'object', ...schema } : schema, keywords);
    };
    const { cascade, containers, tuple } = element;
    const passedOn = (): Reach => {
      const { groups } = under(cascade ?? {}, within);
      return reachOf(
        cascade || isInput ? groupsPassedOn(groups, cascade) : new Set(),
        within.isText,
      );
    };
    if (isUpload(element)) return withKeywords({ type: 'string', format: 'binary' }, undefined);
    if (cascade?.union !== undefined)
      return withKeywords(this.#union(cascade.union, passedOn()), 'object');

    const type = boundTypeOf(element);
    if (type?.kind === 'class') {
      const model = this.models.of(cascade?.target ?? type.type);
      const unruled = cascade === undefined ? {} : KIND_SCHEMAS.object;
      return withKeywords(
        hasOwnRules(model) ? this.#reference(model, passedOn()) : unruled,
        'object',
      );
    }
    // `JSON.stringify` finds nothing in these.
    if (this.side === 'keep' && (type?.kind === 'set' || type?.kind === 'map'))
      return KIND_SCHEMAS.object;
    if (type?.kind === 'array' || type?.kind === 'set') {
      const items = this.#contents(element, 'each', 'items', within);
      return withKeywords(
        { type: 'array', ...(tuple ? this.#tuple(tuple, items, within) : items) },
        'array',
      );
    }
    if (type?.kind === 'map' || type?.kind === 'object' || containers.length > 0) {
      const keys = this.#contents(element, 'keys', 'propertyNames', within);
      return withKeywords(
        {
          type: 'object',
          ...keys,
          ...this.#contents(element, 'values', 'additionalProperties', within),
        },
        'object',
      );
    }
    const kind = type?.kind ?? known;
    if (kind === 'bigint' && this.library.forOpenApi)
      return digitsSchema(withKeywords(KIND_SCHEMAS.bigint, kind));
    if (kind !== undefined) return withKeywords(KIND_SCHEMAS[kind], kind);

    const kinds = describableKinds(constraints).map((each) =>
      withKeywords(KIND_SCHEMAS[each], each),
    );
    if (kinds.length > 0) return kinds.length > 1 ? { anyOf: kinds } : (kinds[0] as JsonSchema);
    const isTyped = element.anyOf.some(({ lists }) => lists.every(boundTypeOf));
    return withKeywords(
      !isTyped && isRefused(element, within, null) ? { not: { type: 'null' } } : {},
      undefined,
    );
  }

  #contents({ containers }: ElementModel, wanted: Slot, keyword: string, outer: Reach): JsonSchema {
    const container = containers.find(({ slot }) => slot === wanted);
    if (container === undefined) return {};
    const { element } = container;
    const within = under(container, outer);
    if (wanted !== 'keys') return { [keyword]: this.#element(element, within) };
    const kind = boundTypeOf(element)?.kind ?? 'string';
    if (kind !== 'string') return {};
    return {
      [keyword]: selected(element, within)
        .map((each) => keywordsOf(each, kind))
        .reduce(merge, {}),
    };
  }

  /** `items` does not reach what `prefixItems` describes, so each position gets the rules for all. */
  #tuple(tuple: ListsModel, { items }: JsonSchema, within: Reach): JsonSchema {
    const { length } = tuple.lists;
    const own = tuple.lists.map((list) => this.#element(list, under(tuple, within)));
    return {
      prefixItems: items ? own.map((each) => ({ allOf: [each, items] })) : own,
      minItems: length,
      maxItems: length,
    };
  }

  #union({ discriminator, types }: UnionModel, within: Reach): JsonSchema {
    const members = [...new Set(types.values())].map((type) => {
      const values = [...types].filter(([, each]) => each === type).map(([tag]) => tag);
      const model = this.models.of(type);
      return this.#reference(model, within, { name: this.#keyOf(model, discriminator), values });
    });
    return { oneOf: members };
  }

  #keyOf(model: ClassModel, name: string): string {
    return this.side === 'keep' ? name : model.wireNameOf(name);
  }

  #reference(model: ClassModel, within: Reach, tag?: Tag): JsonSchema {
    const { groups, isText } = within;
    const variants = this.#names.get(model) ?? new Map<string, string>();
    const key = JSON.stringify([[...groups].map(({ id }) => id).sort(), tag, isText]);
    let name = variants.get(key);
    if (name === undefined) {
      const variant = this.#variantOf(groups);
      const wanted = safeName(model.type.name || 'Object') + variant;
      name = wanted;
      for (let number = 2; this.#definitions.has(name); number++) name = `${wanted}${number}`;
      this.#names.set(model, variants.set(key, name));
      const keys = this.#propertiesOf(model).map(
        (each) => [each.name, this.#keyOf(model, each.name)] as const,
      );
      this.library.onDefinition?.(name, model.type, { variant, keys: Object.fromEntries(keys) });
      // The name is taken first, since the class may contain itself.
      this.#definitions.set(name, {});
      this.#definitions.set(name, this.#object(model, reachWithin(model, within), tag));
    }
    this.#uses.set(name, (this.#uses.get(name) ?? 0) + 1);
    return { $ref: DEFINITIONS + name };
  }

  #variantOf(groups: Groups): string {
    const named = [...groups].filter((group) => group !== Default).map(({ name }) => name);
    return safeName(
      [...named, groups.size === 0 ? 'Unchecked' : '', this.options.partial ? 'Partial' : ''].join(
        '',
      ),
    );
  }

  /** `JSON.stringify` does not see the getters of a class. */
  #propertiesOf({ properties }: ClassModel): PropertyModel[] {
    if (this.side === 'strip') return [...properties];
    return properties.filter(({ access, writable }) =>
      this.side === 'keep' ? access === 'field' : writable,
    );
  }

  #object(model: ClassModel, within: Reach, tag: Tag | undefined): JsonSchema {
    const { partial, unknownKeys } = this.options;
    const hasDefaults = !partial && (this.side === 'input' || this.side === 'output');
    const [sample = {}, second = {}] = (
      hasDefaults ? [sampleOf(model.type), sampleOf(model.type)] : []
    ) as JsonSchema[];
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    for (const { name, element } of this.#propertiesOf(model)) {
      const key = this.#keyOf(model, name);
      const preset = Object.hasOwn(sample, name) ? sample[name] : undefined;
      // A default that differs each time, such as a fresh id, is not one to publish.
      const isPublished =
        ['string', 'number', 'boolean'].includes(typeof preset) && preset === second[name];
      properties.set(key, {
        ...this.#element(element, within),
        ...(isPublished && { default: preset }),
      });
      // A default of null is there, unless the rules refuse it.
      const hasDefault =
        preset !== undefined && (preset !== null || !isRefused(element, within, null));
      const isDemanded = !partial && !element.ifPresent && isRefused(element, within, undefined);
      if (hasDefault ? this.side === 'output' && (preset !== null || isDemanded) : isDemanded)
        required.add(key);
    }
    if (tag !== undefined) {
      properties.set(tag.name, tagSchema(tag, properties.get(tag.name)));
      required.add(tag.name);
    }
    const own = selected(model.classLevel, within).map((each) => keywordsOf(each, 'object'));
    return own.reduce(merge, {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(required.size > 0 && { required: [...required] }),
      ...(unknownKeys === 'reject' && !model.hasForeignRules() && { additionalProperties: false }),
    });
  }
}

function safeName(name: string): string {
  return name.replace(/[^\w.-]/g, '_');
}

/** A bound also holds for a number in text, where no schema can say it. Such text is then left out. */
function describableKinds(constraints: readonly ConstraintModel[]): ValueKind[] {
  const kinds = kindsOfAll(constraints)?.filter((kind) => JSON_KINDS.includes(kind)) ?? [];
  const says = (constraint: ConstraintModel, kind: ValueKind): boolean =>
    Object.keys(keywordsOf(constraint, kind)).length > 0;
  const isNumeric =
    kinds.includes('number') &&
    constraints.some((each) => says(each, 'number') && !says(each, 'string'));
  return isNumeric ? ['number'] : kinds;
}

function tagSchema({ values }: Tag, declared: JsonSchema | undefined): JsonSchema {
  const [type = 'string'] = [declared?.type].flat();
  const read = (tag: string): unknown =>
    type === 'string' ? tag : type === 'boolean' ? tag === 'true' : Number(tag);
  return { type, enum: values.map(read) };
}
