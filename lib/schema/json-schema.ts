import { sampleOf } from '../bind/warnings.js';
import type { ValueKind } from '../declare/constraint-types.js';
import { Default, type Group } from '../declare/groups.js';
import { boundTypeOf, kindsOfAll } from '../model/base/bound-type.js';
import { expandDefaultStep, reach } from '../model/base/groups.js';
import type {
  ClassModel,
  ConstraintModel,
  ElementModel,
  Slot,
  UnionModel,
} from '../model/base/types.js';
import { declaresData, type Models } from '../model/models.js';
import type { Class } from '../report/values.js';
import type { ParameterInput } from '../validator/options.js';
import { keywordsOf, merge, orNull, refusesNull, type JsonSchema } from './keywords.js';

type Groups = ReadonlySet<Group>;

/** The groups that select an element's own constraints, and those that its cascades pass on. */
interface Reach {
  readonly selects: (constraint: ConstraintModel) => boolean;
  readonly groups: Groups;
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

function reachOf(groups: Groups): Reach {
  return { groups, selects: (constraint) => constraint.groups.some((group) => groups.has(group)) };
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
    let root = this.#value(element, reachOf(new Set(requested.flatMap(reach))), true);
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
    const within = reachOf(new Set(requested.flatMap(reach)));
    return !element.ifPresent && (this.options.required === true || isNeeded(element, within));
  }

  #element(element: ElementModel, within: Reach): JsonSchema {
    const schema = this.#value(element, within, false);
    return this.options.source === 'text' || isNeeded(element, within) ? schema : orNull(schema);
  }

  #value(element: ElementModel, within: Reach, isInput: boolean): JsonSchema {
    const constraints = selected(element, within);
    const withKeywords = (schema: JsonSchema, kind: ValueKind | undefined): JsonSchema =>
      constraints.map((each) => keywordsOf(each, kind)).reduce(merge, schema);
    const { cascade, containers } = element;
    const passedOn = (): Groups =>
      new Set(
        [...(cascade || isInput ? within.groups : [])].flatMap((group) => {
          const to = cascade?.conversions.get(group);
          return to === undefined ? [group] : reach(to);
        }),
      );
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
      const slot = containers.find((each) => each.slot === wanted)?.element;
      if (slot === undefined) return {};
      if (wanted !== 'keys') return { [keyword]: this.#element(slot, within) };
      const isText = (boundTypeOf(slot)?.kind ?? 'string') === 'string';
      return isText
        ? {
            [keyword]: selected(slot, within)
              .map((each) => keywordsOf(each, 'string'))
              .reduce(merge, {}),
          }
        : {};
    };
    if (type?.kind === 'array' || type?.kind === 'set') {
      return withKeywords({ type: 'array', ...inner('each', 'items') }, 'array');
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
    if (type !== undefined) return withKeywords(KIND_SCHEMAS[type.kind], type.kind);
    const kinds = kindsOfAll(constraints)?.filter((kind) => JSON_KINDS.includes(kind)) ?? [];
    if (kinds.length > 0)
      return { anyOf: kinds.map((kind) => withKeywords(KIND_SCHEMAS[kind], kind)) };
    return withKeywords(constraints.some(refusesNull) ? { not: { type: 'null' } } : {}, undefined);
  }

  #union({ discriminator, types }: UnionModel, groups: Groups): JsonSchema {
    const members = [...new Set(types.values())].map((type) => {
      const values = [...types].filter(([, each]) => each === type).map(([tag]) => tag);
      return this.#reference(this.models.of(type), groups, { name: discriminator, values });
    });
    return { oneOf: members };
  }

  #reference(model: ClassModel, groups: Groups, tag?: Tag): JsonSchema {
    const variants = this.#names.get(model) ?? new Map<string, string>();
    const key = JSON.stringify([[...groups].map(({ id }) => id).sort(), tag]);
    let name = variants.get(key);
    if (name === undefined) {
      name = this.#freeName(model.type, groups);
      this.#names.set(model, variants.set(key, name));
      this.onDefinition?.(name, model.type);
      // The name is taken first, since the class may contain itself.
      this.#definitions.set(name, {});
      this.#definitions.set(name, this.#object(model, groups, tag));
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

  #object(model: ClassModel, groups: Groups, tag: Tag | undefined): JsonSchema {
    const { partial, unknownKeys } = this.options;
    const within = reachWithin(model, groups);
    const [sample, second] = [sampleOf(model.type), sampleOf(model.type)] as Record<
      string,
      unknown
    >[];
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    for (const { name, element } of model.properties.filter(({ writable }) => writable)) {
      const preset = partial || !sample || !Object.hasOwn(sample, name) ? undefined : sample[name];
      // A default that differs each time, such as a fresh id, is not one to publish.
      const isPublished =
        ['string', 'number', 'boolean'].includes(typeof preset) && preset === second?.[name];
      properties.set(name, {
        ...this.#element(element, within),
        ...(isPublished && { default: preset }),
      });
      const hasDefault = preset !== undefined && preset !== null;
      const isDemanded = !partial && !element.ifPresent && isNeeded(element, within);
      if (hasDefault ? this.side === 'output' : isDemanded) required.add(name);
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

/** Under `When` a constraint may not apply, so the schema cannot demand it. */
function selected({ constraints, conditions }: ElementModel, within: Reach): ConstraintModel[] {
  return conditions.length > 0 ? [] : constraints.filter(within.selects);
}

function isNeeded(element: ElementModel, within: Reach): boolean {
  return selected(element, within).some(refusesNull);
}

function reachWithin({ defaultSequence }: ClassModel, groups: Groups): Reach {
  const plain = reachOf(groups);
  if (
    !groups.has(Default) ||
    defaultSequence === undefined ||
    typeof defaultSequence.steps === 'function'
  )
    return plain;
  const steps = reachOf(new Set(defaultSequence.steps.flatMap(expandDefaultStep)));
  return {
    groups,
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
