import type { ClassTransformOptions, TransformMetadata, TypeMetadata } from 'class-transformer';
import type { Class } from '../../../lib/index.js';
import { metadataOf, type Metadata } from '../check/metadata.js';
import { lineOf } from '../classes.js';
import { isWhitelistedUnseen } from './stripping.js';
import { decoratedProperties, impliedTypeOf, INWARD, storage, wireNameOf } from './metadata.js';

/** What becomes of one key of an input. */
export interface Field {
  readonly key: string;
  readonly property: string;
  readonly declared: TypeMetadata | undefined;
  readonly implied: unknown;
  readonly transforms: readonly TransformMetadata['transformFn'][];
  /** Where unknown keys are left out of its holder, they may be left out of its value. */
  readonly stripsWithin: boolean;
}

/** Nest's pipe deletes these from all input. */
export const PROTOTYPE_KEYS: readonly string[] = ['__proto__', 'constructor', 'prototype'];

/** Clients choose the other keys, so only so many are remembered, and none that is longer. */
const REMEMBERED_KEYS = 64;

interface Scope {
  readonly groups?: readonly string[];
  readonly since?: number;
  readonly until?: number;
}

function isInScope({ groups, since, until }: Scope = {}, options: ClassTransformOptions): boolean {
  const { version, groups: wanted = [] } = options;
  if (version !== undefined && ((since && version < since) || (until && version >= until)))
    return false;
  if (wanted.length === 0) return !groups?.length;
  return groups?.some((group) => wanted.includes(group)) ?? true;
}

/** A method, a getter without a setter, or whatever else the class's own prototype holds. */
function isFixed(type: Class, property: string): boolean {
  const own = type.prototype as object;
  for (let level: object | null = own; level; level = Reflect.getPrototypeOf(level)) {
    const descriptor = Object.getOwnPropertyDescriptor(level, property);
    if (descriptor) return !descriptor.set && (level === own || !descriptor.writable);
  }
  return false;
}

function settersOf(type: Class): string[] {
  return lineOf(type)
    .flatMap(({ prototype }) =>
      Object.entries(Object.getOwnPropertyDescriptors(prototype as object)),
    )
    .flatMap(([name, descriptor]) => (descriptor.set ? name : []));
}

/** Which keys class-transformer reads for a class, and how. Without a class, for free-form data. */
export class Fields {
  /** Whether the keys of the input are read, beside `exposed`. */
  readonly readsAll: boolean;
  /** The keys that are read whether or not they are sent. */
  readonly exposed: readonly string[];
  /** The keys that a decorator or a setter speaks of. */
  readonly known: ReadonlyMap<string, Field | undefined>;
  readonly #excluded: readonly string[];
  readonly #rules: ReadonlyMap<string, readonly Metadata[]>;
  readonly #others = new Map<string, Field | undefined>();

  constructor(
    private readonly type: Class | undefined,
    private readonly options: ClassTransformOptions,
    private readonly stopsAtFirst = false,
  ) {
    const { ignoreDecorators, excludeExtraneousValues } = options;
    const own = type ? storage.getStrategy(type) : 'none';
    const strategy = own === 'none' ? (options.strategy ?? 'exposeAll') : own;
    this.readsAll = strategy === 'exposeAll' && !(type && excludeExtraneousValues);
    const exposed = type ? storage.getExposedProperties(type, INWARD) : [];
    const excluded = type ? storage.getExcludedProperties(type, INWARD) : [];
    const keys = ignoreDecorators
      ? excludeExtraneousValues
        ? [...exposed, ...excluded]
        : []
      : exposed.map((property) => wireNameOf(type as Class, property) ?? property);
    this.exposed = [...new Set(keys)];
    this.#excluded = ignoreDecorators ? [] : excluded;
    this.#rules = type ? metadataOf(type) : new Map();
    const properties = type
      ? [...this.#rules.keys(), ...decoratedProperties(type), ...settersOf(type)]
      : [];
    const named = properties.flatMap((each) => [each, wireNameOf(type as Class, each) ?? each]);
    this.known = new Map(named.map((key) => [key, this.#fieldOf(key)]));
  }

  keysIn(input: object): readonly string[] {
    if (!this.readsAll) return this.exposed;
    const keys = Object.keys(input);
    for (const key of this.exposed) if (!Object.hasOwn(input, key)) keys.push(key);
    return keys;
  }

  /** `undefined` for a key that is not read. */
  of(key: string): Field | undefined {
    if (this.known.has(key)) return this.known.get(key);
    const field = this.#others.get(key) ?? this.#fieldOf(key);
    if (this.#others.size < REMEMBERED_KEYS && key.length < REMEMBERED_KEYS)
      this.#others.set(key, field);
    return field;
  }

  #fieldOf(key: string): Field | undefined {
    const { type, options } = this;
    const isBarred = options.excludePrefixes?.some((prefix) => key.startsWith(prefix));
    if (isBarred || PROTOTYPE_KEYS.includes(key) || this.#excluded.includes(key)) return undefined;
    if (type === undefined)
      return {
        key,
        property: key,
        declared: undefined,
        implied: undefined,
        transforms: [],
        stripsWithin: false,
      };
    let property = key;
    if (!options.ignoreDecorators) {
      if (!isInScope(storage.findExposeMetadata(type, key)?.options, options)) return undefined;
      property = storage.findExposeMetadataByCustomName(type, key)?.propertyName ?? key;
    }
    if (isFixed(type, property)) return undefined;
    const declared = storage.findTypeMetadata(type, property);
    const transforms = storage
      .findTransformMetadatas(type, property, INWARD)
      .filter((each) => isInScope(each.options, options))
      .map(({ transformFn }) => transformFn);
    return {
      key,
      property,
      declared,
      implied: declared ? undefined : impliedTypeOf(type, property, options),
      transforms,
      stripsWithin:
        transforms.length === 0 &&
        isWhitelistedUnseen(this.#rules.get(property) ?? [], this.stopsAtFirst),
    };
  }
}
