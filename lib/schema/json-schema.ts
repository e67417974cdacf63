import { sampleOf } from '../bind/warnings.js';
import type { ValueKind } from '../declare/constraint-types.js';
import { Default, type Group } from '../declare/groups.js';
import { boundTypeOf, kindsOfAll } from '../model/base/bound-type.js';
import { isUpload } from '../model/base/elements.js';
import { expandDefaultStep, groupsPassedOn, reach } from '../model/base/groups.js';
import type {
  ClassModel,
  Conditional,
  ConstraintModel,
  ElementModel,
  ListsModel,
  Slot,
  UnionModel,
} from '../model/base/types.js';
import { declaresData, type Models } from '../model/models.js';
import type { Class } from '../report/values.js';
import type { ParameterInput } from '../validator/options.js';
import { keywordsOf, merge, orNull, refuses, type JsonSchema } from './keywords.js';

type Groups = ReadonlySet<Group>;

/** The groups that select an element's own constraints, and those that its cascades pass on. */
interface Reach {
  readonly selects: (constraint: ConstraintModel) => boolean;
  readonly groups: Groups;
  /** The value is sent as text, which has no null. */
  readonly isText: boolean;
}

interface Tag {
  readonly name: string;
  readonly values: readonly string[];
}

const KIND_SCHEMAS: Record<ValueKind, JsonSchema> = {
  string: { type: 'string' },
  number: { type: 'number' },
  boolean: { type: 'boolean' },
  bigint: { type: ['integer', 'string'], pattern: '^[+-]?\\d+$' },
  date: { type: 'string', format: 'date-time' },
  array: { type: 'array' },
  object: { type: 'object' },
};

const JSON_KINDS: readonly ValueKind[] = ['string', 'number', 'boolean', 'array', 'object'];
const DEFINITIONS = '#/$defs/';

function reachOf(groups: Groups, isText: boolean): Reach {
  return {
    groups,
    isText,
    selects: (constraint) => constraint.groups.some((group) => groups.has(group)),
  };
}

/** Under `When` a rule may not apply, so the schema can demand only types. */
function under({ condition }: Conditional, within: Reach): Reach {
  return condition === undefined ? within : reachOf(new Set(), within.isText);
}

/** Learns which class each name in a document stands for. It is given in `libraryOptions`. */
export type OnDefinition = (name: string, type: Class) => void;

/** Writes one JSON Schema 2020-12 document for what `bind` accepts, or gives. */
export class SchemaWriter {
  readonly #names = new Map<ClassModel, Map<string, string>>();
  readonly #definitions = new Map<string, JsonSchema>();
  readonly #uses = new Map<string, number>();

  constructor(
    private readonly models: Models,
    private readonly options: ParameterInput,
    private readonly side: 'input' | 'output',
    private readonly onDefinition?: OnDefinition,
  ) {}

  document(element: ElementModel, requested: readonly Group[]): JsonSchema {
    let root = this.#value(element, this.#reachOf(requested), true);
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

  #element(element: ElementModel, within: Reach): JsonSchema {
    const schema = this.#value(element, within, false);
    const hasNull = !within.isText || element.isJson || element.blankAs === null;
    return hasNull && !isRefused(element, within, null) ? orNull(schema) : schema;
  }

  /** `known` is the kind that the element around a list of `AnyOf` has settled. */
  #value(element: ElementModel, outer: Reach, isInput: boolean, known?: ValueKind): JsonSchema {
    const within = under(element, { ...outer, isText: outer.isText && !element.isJson });
    const constraints = selected(element, within);
    const withKeywords = (schema: JsonSchema, kind: ValueKind | undefined): JsonSchema => {
      const choices = element.anyOf.map((anyOf) => ({
        anyOf: anyOf.lists.map((list) => this.#value(list, under(anyOf, within), false, kind)),
      }));
      return [...constraints.map((each) => keywordsOf(each, kind)), ...choices].reduce(
        merge,
        schema,
      );
    };
    const { cascade, containers, tuple } = element;
    const passedOn = (): Reach =>
      reachOf(
        cascade || isInput
          ? groupsPassedOn(under(cascade ?? {}, within).groups, cascade)
          : new Set(),
        within.isText,
      );
    if (isUpload(element)) return withKeywords({ type: 'string', format: 'binary' }, undefined);
    if (cascade?.union !== undefined)
      return withKeywords(this.#union(cascade.union, passedOn()), 'object');

    const type = boundTypeOf(element);
    if (type?.kind === 'class') {
      const model = this.models.of(cascade?.target ?? type.type);
      const unruled = cascade === undefined ? {} : KIND_SCHEMAS.object;
      return withKeywords(
        declaresData(model) ? this.#reference(model, passedOn()) : unruled,
        'object',
      );
    }
    const inner = (wanted: Slot, keyword: string): JsonSchema => {
      const container = containers.find((each) => each.slot === wanted);
      if (container === undefined) return {};
      const [slot, selecting] = [container.element, under(container, within)];
      if (wanted !== 'keys') return { [keyword]: this.#element(slot, selecting) };
      const isText = (boundTypeOf(slot)?.kind ?? 'string') === 'string';
      const keywords = selected(slot, selecting).map((each) => keywordsOf(each, 'string'));
      return isText ? { [keyword]: keywords.reduce(merge, {}) } : {};
    };
    if (type?.kind === 'array' || type?.kind === 'set') {
      const items = inner('each', 'items');
      return withKeywords(
        { type: 'array', ...(tuple ? this.#tuple(tuple, items, within) : items) },
        'array',
      );
    }
    if (type?.kind === 'map' || type?.kind === 'object' || containers.length > 0) {
      return withKeywords(
        {
          type: 'object',
          ...inner('keys', 'propertyNames'),
          ...inner('values', 'additionalProperties'),
        },
        'object',
      );
    }
    const kind = type?.kind ?? known;
    if (kind !== undefined) return withKeywords(KIND_SCHEMAS[kind], kind);

    const kinds = kindsOfAll(constraints)?.filter((each) => JSON_KINDS.includes(each)) ?? [];
    if (kinds.length > 0)
      return { anyOf: kinds.map((each) => withKeywords(KIND_SCHEMAS[each], each)) };
    const isTyped =
      element.anyOf.length > 0 && element.anyOf.every(({ lists }) => lists.every(boundTypeOf));
    return withKeywords(
      !isTyped && isRefused(element, within, null) ? { not: { type: 'null' } } : {},
      undefined,
    );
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
      return this.#reference(model, within, { name: model.wireNameOf(discriminator), values });
    });
    return { oneOf: members };
  }

  #reference(model: ClassModel, within: Reach, tag?: Tag): JsonSchema {
    const { groups, isText } = within;
    const variants = this.#names.get(model) ?? new Map<string, string>();
    const key = JSON.stringify([[...groups].map(({ id }) => id).sort(), tag, isText]);
    let name = variants.get(key);
    if (name === undefined) {
      name = this.#freeName(model.type, groups);
      this.#names.set(model, variants.set(key, name));
      this.onDefinition?.(name, model.type);
      // The name is taken first, since the class may contain itself.
      this.#definitions.set(name, {});
      this.#definitions.set(name, this.#object(model, reachWithin(model, within), tag));
    }
    this.#uses.set(name, (this.#uses.get(name) ?? 0) + 1);
    return { $ref: DEFINITIONS + name };
  }

  #freeName(type: Class, groups: Groups): string {
    const named = [...groups].filter((group) => group !== Default).map(({ name }) => name);
    const words = [
      type.name || 'Object',
      ...named,
      groups.size === 0 ? 'Unchecked' : '',
      this.options.partial ? 'Partial' : '',
    ];
    const wanted = words.join('').replace(/[^\w.-]/g, '_');
    let name = wanted;
    for (let number = 2; this.#definitions.has(name); number++) name = `${wanted}${number}`;
    return name;
  }

  #object(model: ClassModel, within: Reach, tag: Tag | undefined): JsonSchema {
    const { partial, unknownKeys } = this.options;
    const [sample, second] = [sampleOf(model.type), sampleOf(model.type)] as Record<
      string,
      unknown
    >[];
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    for (const { name, wireName = name, element } of model.properties.filter(
      ({ writable }) => writable,
    )) {
      const preset = partial || !sample || !Object.hasOwn(sample, name) ? undefined : sample[name];
      // A default that differs each time, such as a fresh id, is not one to publish.
      const isPublished =
        ['string', 'number', 'boolean'].includes(typeof preset) && preset === second?.[name];
      properties.set(wireName, {
        ...this.#element(element, within),
        ...(isPublished && { default: preset }),
      });
      const hasDefault = preset !== undefined && preset !== null;
      const isDemanded = !partial && !element.ifPresent && isRefused(element, within, undefined);
      if (hasDefault ? this.side === 'output' : isDemanded) required.add(wireName);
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
      ...(unknownKeys === 'reject' && { additionalProperties: false }),
    });
  }
}

function selected(element: ElementModel, within: Reach): ConstraintModel[] {
  return element.constraints.filter((each) => under(each, under(element, within)).selects(each));
}

/** Whether the element is known to refuse null, or absence. */
function isRefused(element: ElementModel, within: Reach, nothing: null | undefined): boolean {
  const isRefusedBy = (anyOf: ListsModel): boolean =>
    anyOf.lists.every((list) => isRefused(list, under(anyOf, under(element, within)), nothing));
  return (
    selected(element, within).some((each) => refuses(each, nothing)) ||
    element.anyOf.some(isRefusedBy)
  );
}

function reachWithin({ defaultSequence }: ClassModel, plain: Reach): Reach {
  if (
    !plain.groups.has(Default) ||
    defaultSequence === undefined ||
    typeof defaultSequence.steps === 'function'
  )
    return plain;
  const steps = reachOf(new Set(defaultSequence.steps.flatMap(expandDefaultStep)), plain.isText);
  return {
    ...plain,
    selects: (each) =>
      plain.selects(each) || (defaultSequence.governed.has(each.declaredBy) && steps.selects(each)),
  };
}

function tagSchema({ values }: Tag, declared: JsonSchema | undefined): JsonSchema {
  const [type = 'string'] = [declared?.type].flat();
  const read = (tag: string): unknown =>
    type === 'string' ? tag : type === 'boolean' ? tag === 'true' : Number(tag);
  return { type, enum: values.map(read) };
}
