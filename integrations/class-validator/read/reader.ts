import type { ClassTransformOptions, TypeMetadata } from 'class-transformer';
import type { Class } from '../../../lib/index.js';
import type { ReadingHost, SourceReader } from '../../../lib/spi.js';
import { isInstance, isObject } from '../../http/origin.js';
import { metadataOf, noteMetadata } from '../check/metadata.js';
import { asDecorated } from '../classes.js';
import { isLanguageError } from '../../http/pipe-source.js';
import { Finding, type Place } from '../finding.js';
import type { ClassValidatorOptions } from '../options.js';
import { nextWalk, Tables, type Snapshot } from '../tables.js';
import { compileMake, type Make, type Reading } from './compile.js';
import { Fields, PROTOTYPE_KEYS, type Field } from './fields.js';
import { asDeclared, withoutGaps } from './lists.js';
import { keysAreSettled, unreadable } from './marks.js';
import {
  decoratedProperties,
  INWARD,
  namedTypeOf,
  noteTransformerMetadata,
  taggedTypeOf,
  wireNameOf,
} from './metadata.js';
import { isScalarType, scalarOf } from './scalars.js';
import { escapesWhitelist } from './stripping.js';

type Entries = Record<string, unknown>;

interface Table {
  readonly hasOwnRules: boolean;
  readonly fields: Fields;
  readonly make: Make;
}

/** What a `Transform` finds in `options` where nothing is set. */
const DEFAULTS: ClassTransformOptions = {
  enableCircularCheck: false,
  enableImplicitConversion: false,
  excludeExtraneousValues: false,
  exposeDefaultValues: false,
  exposeUnsetFields: true,
  ignoreDecorators: false,
};

/** Makes instances as class-transformer's `plainToInstance` does, and leaves the input as it is. */
export class Reader {
  readonly #options: ClassTransformOptions;
  readonly #tables = new Tables((type, snapshot) => this.#tableOf(type, snapshot));
  readonly #freeForm: Fields;
  readonly #strips: boolean;
  readonly #keepsUnruled: boolean;

  constructor(
    private readonly host: ReadingHost,
    private readonly pipeOptions: ClassValidatorOptions,
  ) {
    const { transformOptions, groups = [], whitelist } = pipeOptions;
    this.#options = { ...DEFAULTS, ...transformOptions };
    this.#strips = host.stripsByDefault && groups.length === 0;
    this.#keepsUnruled = !whitelist && !host.stripsByDefault;
    this.#freeForm = new Fields(undefined, this.#options);
  }

  readerOf(type: Class, taken: readonly string[] | undefined): SourceReader {
    const properties = this.#propertiesBeside(type, taken ?? []);
    const keys = properties.map((property) => wireNameOf(type, property) ?? property);
    return {
      properties,
      keys,
      read: (input, depth) => {
        const reading: Reading = {
          id: nextWalk(),
          failures: [],
          strips: this.#strips && taken === undefined,
        };
        const table = this.#tables.of(type, reading.id);
        const instance =
          taken === undefined
            ? table.make(reading, input, depth)
            : this.#makePart(reading, type, keys, input, depth);
        if (reading.failures.length > 0) unreadable.set(instance, reading.failures);
        return instance;
      },
    };
  }

  #makePart(
    reading: Reading,
    type: Class,
    keys: readonly string[],
    input: Entries,
    depth: number,
  ): object {
    const { fields } = this.#tables.of(type, reading.id);
    const instance = this.#create(type, depth);
    for (const key of fields.keysIn(input))
      if (keys.includes(key)) this.#assign(reading, fields.of(key), input, instance, depth);
    keysAreSettled.add(instance);
    return instance;
  }

  /** Of the properties that our rules would bind, only those whose reading the library changes. */
  #propertiesBeside(type: Class, taken: readonly string[]): string[] {
    const { fields, hasOwnRules } = this.#tables.of(type);
    const isChanged = (property: string): boolean => {
      const field = fields.of(property);
      if (field === undefined) return decoratedProperties(type).includes(property);
      const isHidden = !fields.readsAll && !fields.exposed.includes(property);
      return (
        isHidden ||
        field.transforms.length > 0 ||
        (field.declared ?? wireNameOf(type, property)) !== undefined
      );
    };
    // Any other property without a rule is an unknown key, which our binding may keep as it was sent.
    const unruled = decoratedProperties(type).filter(
      (each) => fields.of(each) === undefined || (this.#keepsUnruled && !hasOwnRules),
    );
    const theirs = new Set([...metadataOf(type).keys(), ...unruled]);
    return [...[...theirs].filter((each) => !taken.includes(each)), ...taken.filter(isChanged)];
  }

  #tableOf(type: Class, snapshot: Snapshot): Table {
    noteMetadata(snapshot, type);
    noteTransformerMetadata(snapshot, type);
    const fields = new Fields(asDecorated(type), this.#options, this.pipeOptions.stopAtFirstError);
    const interpreted: Make = (reading, input, depth) => {
      const instance = this.#create(type, depth);
      for (const key of fields.keysIn(input))
        if (!reading.strips || fields.known.has(key))
          this.#assign(reading, fields.of(key), input, instance, depth);
      return Array.isArray(instance) ? withoutGaps(instance) : instance;
    };
    const hasOwnRules = type !== Object && this.host.hasOwnRules(type);
    const make = compileMake(this.host, type, fields, this.#assign.bind(this)) ?? interpreted;
    const keepsKeys = escapesWhitelist(type, this.pipeOptions);
    return { hasOwnRules, fields, make: keepsKeys ? keepingKeys(make) : make };
  }

  #create(type: Class, depth: number): Entries {
    this.#checkDepth(depth);
    const instance = new (type as unknown as new () => Entries)();
    if (this.host.partial) for (const key of Object.keys(instance)) delete instance[key];
    return instance;
  }

  #checkDepth(depth: number): void {
    if (depth >= this.host.limits.depth) throw this.host.depthError();
  }

  #assign(
    reading: Reading,
    field: Field | undefined,
    input: Entries,
    instance: Entries,
    depth: number,
  ): void {
    if (field === undefined) return;
    const options = this.#options;
    const { key, property, transforms } = field;
    const before = reading.failures.length;
    const { strips } = reading;
    let value = input[key];
    try {
      reading.strips = strips && field.stripsWithin;
      if (typeof instance[property] === 'function') return;
      if (value === undefined && this.host.partial) return;
      if (value === undefined && options.exposeDefaultValues) value = instance[property];
      else {
        value = this.#typed(reading, field, input, instance, depth + 1);
        for (const transform of transforms)
          value = transform({ value, key: property, obj: input, type: INWARD, options });
      }
      if (value === undefined && !options.exposeUnsetFields) return;
      if (instance instanceof Map) instance.set(property, value);
      else instance[property] = value;
    } catch (error) {
      if (!isLanguageError(error)) throw error;
      Reflect.defineProperty(instance, property, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
      const fault = {
        constraint: 'transform',
        message: `${property} could not be converted`,
        context: error,
      };
      reading.failures.splice(
        before,
        Infinity,
        new Finding({ property, wireName: key }, value).add(fault),
      );
      return;
    } finally {
      reading.strips = strips;
    }
    if (reading.failures.length > before)
      enclose(reading, before, { property, wireName: key }, value);
  }

  #typed(
    reading: Reading,
    { key, property, declared, implied }: Field,
    input: Entries,
    instance: Entries,
    depth: number,
  ): unknown {
    const value = input[key];
    if (declared === undefined) return this.#convert(reading, value, implied, depth);
    const type = namedTypeOf(declared, { newObject: instance, object: input, property });
    if (Array.isArray(value)) return this.#list(reading, value, type, depth, declared);
    if (declared.reflectedType !== Map) return this.#tagged(reading, value, type, depth, declared);
    if (!isObject(value) || isInstance(value)) return value;
    this.#checkDepth(depth);
    const map = new Map<string, unknown>();
    for (const [name, item] of Object.entries(value)) {
      const before = reading.failures.length;
      if (!PROTOTYPE_KEYS.includes(name)) map.set(name, this.#convert(reading, item, type, depth));
      if (reading.failures.length > before)
        enclose(reading, before, { container: 'map', key: name }, item);
    }
    return map;
  }

  #tagged(
    reading: Reading,
    value: unknown,
    type: unknown,
    depth: number,
    declared: TypeMetadata,
  ): unknown {
    const { discriminator, keepDiscriminatorProperty } = declared.options ?? {};
    if (!discriminator?.property || !isObject(value) || Array.isArray(value) || isInstance(value))
      return this.#convert(reading, value, type, depth);
    const rest: Entries = { ...(value as Entries) };
    if (!keepDiscriminatorProperty) delete rest[discriminator.property];
    return this.#convert(reading, rest, taggedTypeOf(declared, value) ?? type, depth);
  }

  #convert(reading: Reading, value: unknown, type: unknown, depth: number): unknown {
    if (value === null || value === undefined) return value;
    if (Array.isArray(value)) return this.#list(reading, value, type, depth, undefined);
    if (isScalarType(type)) return scalarOf(type, value);
    // An instance is the server's, or has been read already.
    if (!isObject(value) || (value.constructor !== Object && isInstance(value))) return value;
    if (!type) {
      this.#checkDepth(depth);
      const copy: Entries = {};
      for (const key of this.#freeForm.keysIn(value))
        this.#assign(reading, this.#freeForm.of(key), value, copy, depth);
      return copy;
    }
    const table = this.#tables.of(type as Class, reading.id);
    return table.hasOwnRules
      ? this.host.bind(type as Class, value, depth)
      : table.make(reading, value, depth);
  }

  #list(
    reading: Reading,
    items: readonly unknown[],
    type: unknown,
    depth: number,
    declared: TypeMetadata | undefined,
  ): unknown {
    const isTagged = declared?.options?.discriminator !== undefined;
    const table = isTagged || !type ? undefined : this.#tables.known(type as Class, reading.id);
    const make = table?.hasOwnRules === false ? table.make : undefined;
    const list: unknown[] = [];
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item === undefined && !(index in items)) continue;
      const before = reading.failures.length;
      let value: unknown;
      if (make !== undefined && item?.constructor === Object)
        value = make(reading, item as Entries, depth);
      else if (Array.isArray(item)) {
        // Lists in lists nest as objects do.
        this.#checkDepth(depth + 1);
        value = this.#list(reading, item, type, depth + 1, undefined);
      } else
        value = declared
          ? this.#tagged(reading, item, type, depth, declared)
          : this.#convert(reading, item, type, depth);
      if (reading.failures.length > before)
        enclose(reading, before, { container: 'list', key: list.length }, value);
      list.push(value);
    }
    return asDeclared(list, declared?.reflectedType);
  }
}

function keepingKeys(make: Make): Make {
  return (reading, input, depth) => make({ ...reading, strips: false }, input, depth);
}

/** Puts the failures from `start` on under the place that they were found in. */
function enclose({ failures }: Reading, start: number, place: Place, value: unknown): void {
  const finding = new Finding(place, value);
  finding.within = failures.splice(start);
  failures.push(finding);
}
