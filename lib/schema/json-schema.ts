import { sampleOf } from '../bind/warnings.js';
import { Default } from '../declare/groups.js';
import type { Engine } from '../engine/engine.js';
import type { Class } from '../report/values.js';
import { Worklist } from '../report/worklist.js';
import { hasOwnRules } from '../resolve/models.js';
import { refuseRivals } from '../resolve/unchecked.js';
import { checksOf, groupsWithin, isTyped } from '../shape/checks.js';
import type { Constraints } from '../shape/constraints.js';
import { idsOf, reach, type Groups, type GroupSet } from '../shape/groups.js';
import type { ClassModel, PropertyModel } from '../shape/members.js';
import { mayBe } from '../shape/presence.js';
import type { Element, Shape, TaggedClasses, UnionForm } from '../shape/shape.js';
import type { ScalarKind } from '../shape/value-types.js';
import type { ParameterInput } from '../validator/options.js';
import { refusesDefault } from './defaults.js';
import {
  constrained,
  digitsSchema,
  keywordsOf,
  KIND_SCHEMAS,
  merge,
  NOTHING,
  orNull,
  untyped,
  type JsonSchema,
} from './keywords.js';
import { reachOf, reachWithin, selected, under, type Reach } from './reach.js';
import { textFormOf } from './text-form.js';

interface Tag {
  readonly name: string;
  readonly values: readonly string[];
}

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
  readonly #writing = new Worklist();
  readonly #uses = new Map<string, number>();

  constructor(
    private readonly engine: Engine,
    private readonly options: ParameterInput,
    private readonly side: Side,
    private readonly library: SchemaLibraryOptions = {},
  ) {}

  document(shape: Shape, requested: Groups): JsonSchema {
    const isInput = this.side === 'input' || this.side === 'output';
    let root = this.#sent(shape, this.#reachOf(requested), (within) => {
      const schema = this.#value(shape, within, isInput);
      // An argument that is JSON in a text may hold null, as a property may.
      const isJson = this.options.source === 'text' && !within.isText;
      return isJson && mayBe(null, shape, within.selects) ? orNull(schema) : schema;
    });
    if (typeof root.$ref === 'string') {
      const { $ref, ...beside } = root;
      const name = $ref.slice(DEFINITIONS.length);
      root = merge({ title: name, ...this.#definitions.get(name) }, beside);
      if (this.#uses.get(name) === 1) this.#definitions.delete(name);
    } else root = { ...root, ...this.#titleOf(shape) };
    return this.#definitions.size === 0
      ? root
      : { ...root, $defs: Object.fromEntries(this.#definitions) };
  }

  /** Whether an argument may not be left out. */
  requires(shape: Shape, requested: Groups): boolean {
    const { selects } = this.#reachOf(requested);
    return this.options.required ? !shape.presence.isOptional : !mayBe(undefined, shape, selects);
  }

  #titleOf({ wire: { title } }: Shape): JsonSchema {
    return title ? { title: this.engine.messages.phrase(title)() } : {};
  }

  #reachOf(requested: Groups): Reach {
    return reachOf(new Set(requested.flatMap(reach)), this.options.source === 'text');
  }

  #shape(shape: Shape, outer: Reach): JsonSchema {
    return this.#sent(shape, outer, (within) => {
      const schema = this.#value(shape, within, false);
      const hasNull = !within.isText || shape.wire.blankAs === null;
      return hasNull && mayBe(null, shape, within.selects) ? orNull(schema) : schema;
    });
  }

  /** What JSON in a text holds is no longer text. */
  #sent(shape: Shape, within: Reach, write: (within: Reach) => JsonSchema): JsonSchema {
    if (!within.isText) return write(within);
    const form = this.library.forOpenApi ? textFormOf(shape) : undefined;
    if (form === 'opaque') return KIND_SCHEMAS.string;
    const schema = write(shape.wire.isJson || form?.isJson ? { ...within, isText: false } : within);
    return form === undefined ? schema : { ...schema, 'x-text-form': form };
  }

  #value(shape: Shape, outer: Reach, isInput: boolean): JsonSchema {
    const within = under(shape, outer);
    const constraints = selected(shape, within);
    const cascades = checksOf(shape, 'cascade');
    const groups = cascades.flatMap((each) => [
      ...groupsWithin([each], under(each, within).groups),
    ]);
    const passedOn = reachOf(
      isInput && cascades.length === 0 ? within.groups : new Set(groups),
      within.isText,
    );
    const inner = (keyword: string, item: Shape | undefined): JsonSchema =>
      item ? { [keyword]: this.#shape(item, within) } : {};
    if (shape.wire.fileTypes) return constrained({ type: 'string', format: 'binary' }, constraints);
    if (this.side === 'keep' && isLostInJson(shape)) return KIND_SCHEMAS.object;

    switch (shape.kind) {
      case 'any':
      case 'enum':
        return untyped(constraints, mayBe(null, shape, within.selects));
      case 'scalar':
        return this.#scalar(shape.type, constraints);
      case 'object': {
        const model = shape.type && this.engine.models.of(shape.type);
        const unruled = model && cascades.length === 0 ? {} : KIND_SCHEMAS.object;
        const schema = model && hasOwnRules(model) ? this.#reference(model, passedOn) : unruled;
        return constrained(schema, constraints, 'object');
      }
      case 'tagged':
        return constrained(this.#tagged(shape, passedOn), constraints, 'object');
      case 'list':
        return constrained({ type: 'array', ...inner('items', shape.item) }, constraints, 'array');
      case 'tuple': {
        const { length } = shape.items;
        const prefixItems = shape.items.map((item) => this.#shape(item, within));
        const schema = { type: 'array', prefixItems, minItems: length, maxItems: length };
        return constrained(schema, constraints, 'array');
      }
      case 'record':
        return constrained(
          {
            type: 'object',
            ...keysSchema(shape.key, within),
            ...inner('additionalProperties', shape.value),
          },
          constraints,
          'object',
        );
      case 'union':
        return this.#union(shape, within, isInput);
      case 'never':
        refuseRivals(shape);
        return NOTHING;
    }
  }

  #scalar(kind: ScalarKind, constraints: Constraints): JsonSchema {
    const schema = constrained(KIND_SCHEMAS[kind], constraints, kind);
    return kind === 'bigint' && this.library.forOpenApi ? digitsSchema(schema) : schema;
  }

  #union(shape: Element & UnionForm, within: Reach, isInput: boolean): JsonSchema {
    const { common, options } = shape;
    const anyOf = options.map(({ shape: option }) =>
      this.#sent(option, within, (each) =>
        this.#value(option, each, isInput && common.kind === 'object'),
      ),
    );
    const own = selected(shape, within).filter(
      (each) => !options.every((option) => option.shape.constraints.includes(each)),
    );
    if (common.kind === 'scalar') return merge(this.#scalar(common.type, own), { anyOf });
    if (common.kind === 'list' || common.kind === 'tuple')
      return merge(constrained(KIND_SCHEMAS.array, own, 'array'), { anyOf });
    const takesNull =
      options.every((option) => isTyped(option.shape)) || mayBe(null, shape, within.selects);
    return merge(untyped(own, takesNull), { anyOf });
  }

  #tagged({ discriminator, types }: TaggedClasses, within: Reach): JsonSchema {
    const members = [...new Set(types.values())].map((type) => {
      const values = [...types].filter(([, each]) => each === type).map(([tag]) => tag);
      const model = this.engine.models.of(type);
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
    const key = JSON.stringify([idsOf(groups).sort(), tag, isText]);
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
      const taken = name;
      this.#writing.run(() =>
        this.#definitions.set(taken, this.#object(model, reachWithin(model, within), tag)),
      );
    }
    this.#uses.set(name, (this.#uses.get(name) ?? 0) + 1);
    return { $ref: DEFINITIONS + name };
  }

  #variantOf(groups: GroupSet): string {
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
    const isInput = this.side === 'input' || this.side === 'output';
    const hasDefaults = !partial && isInput;
    const [sample = {}, second = {}] = (
      hasDefaults ? [sampleOf(model.type), sampleOf(model.type)] : []
    ) as JsonSchema[];
    const properties = new Map<string, JsonSchema>();
    const required = new Set<string>();
    for (const property of this.#propertiesOf(model)) {
      const { name, shape } = property;
      const key = this.#keyOf(model, name);
      const preset = Object.hasOwn(sample, name) ? sample[name] : undefined;
      // A default that its own rules refuse is of no use, and the key must be sent.
      const isRefused =
        preset !== undefined && refusesDefault(this.engine, model, property, sample, within.groups);
      // One that differs each time, such as a fresh id, is not one to publish.
      const isPublished =
        !isRefused &&
        ['string', 'number', 'boolean'].includes(typeof preset) &&
        preset === second[name];
      const { isReadOnly, isWriteOnly } = shape.wire;
      properties.set(key, {
        ...this.#shape(shape, within),
        ...this.#titleOf(shape),
        ...(isReadOnly && { readOnly: true }),
        ...(isWriteOnly && { writeOnly: true }),
        ...(isPublished && { default: preset }),
      });
      if (isInput ? isReadOnly : isWriteOnly) continue;
      const isDemanded = !partial && !mayBe(undefined, shape, within.selects);
      const isFilled = this.side === 'output' && (preset !== null || isDemanded);
      if (preset === undefined ? isDemanded : isRefused || isFilled) required.add(key);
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

/** `JSON.stringify` finds nothing in a Set or a Map. */
function isLostInJson({ namedType }: Shape): boolean {
  const { prototype } = (namedType?.type ?? Object) as Class;
  return [Set, Map].some((type) => prototype === type.prototype || prototype instanceof type);
}

function keysSchema(key: Shape | undefined, within: Reach): JsonSchema {
  if (key === undefined || (key.kind === 'scalar' && key.type !== 'string')) return {};
  return { propertyNames: constrained({}, selected(key, within), 'string') };
}

function tagSchema({ values }: Tag, declared: JsonSchema | undefined): JsonSchema {
  const [type = 'string'] = [declared?.type].flat();
  const read = (tag: string): unknown =>
    type === 'string' ? tag : type === 'boolean' ? tag === 'true' : Number(tag);
  return { type, enum: values.map(read) };
}
