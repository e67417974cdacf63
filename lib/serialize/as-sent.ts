// A handler's result is stripped of more than `JSON.stringify` would leave out, and never of less.
import type { Converter } from '../bind/converter.js';
import { hasToJson, isIterable, isMap, isObject, isPlainObject, textOf } from '../report/values.js';
import { objectSerializer, type FieldOutput } from './object-serializer.js';

/** Gets the data of an object, and the object. `keys` has each property's key by its name. */
export type Finisher = (data: object, source: object, keys: ReadonlyMap<string, string>) => object;

/** What the `toJSON` of an object that is being serialized has given. */
const views = /* @__PURE__ */ new WeakMap<object, Record<string, unknown>>();
/** For a copy that a `toJSON` has made of an instance within its object: that instance. */
const originals = /* @__PURE__ */ new WeakMap<object, object>();

export function originalOf(value: object): object {
  return originals.get(value) ?? value;
}

function hidesField(value: object): boolean {
  return Object.getOwnPropertyNames(value).length !== Object.keys(value).length;
}

/** Lets a plain copy pass for the instance, whose class says what is declared and what is loaded. */
function paired(own: unknown, shown: unknown): unknown {
  if (own === shown || !isObject(own)) return shown;
  if (Array.isArray(shown)) {
    const items = isIterable(own) ? [...own] : [];
    return items.length === shown.length ? shown.map((each, at) => paired(items[at], each)) : shown;
  }
  if (!isPlainObject(shown)) return shown;
  if (isPlainObject(own) || isMap(own)) {
    const at = (key: string): unknown => (isMap(own) ? own.get(key) : own[key]);
    return Object.fromEntries(
      Object.entries(shown).map(([key, each]) => [key, paired(at(key), each)]),
    );
  }
  if (isIterable(own)) return shown;
  const copy = Object.create(own, { toJSON: { value: () => shown } }) as object;
  originals.set(copy, own);
  return copy;
}

function visibleReader({ name, key, read, hasClass }: SentField): FieldOutput['read'] {
  return (given) => {
    const holder = originalOf(given as object);
    const own: unknown = typeof read === 'string' ? Reflect.get(holder, read) : read(holder);
    const view = views.get(given as object);
    if (view === undefined)
      return Object.getOwnPropertyDescriptor(holder, name)?.enumerable === false ? undefined : own;
    const shown = view[name] === undefined ? view[key] : view[name];
    // MongoDB's mappers show as `_id` what they also have as `id`.
    if (shown === undefined) return name === 'id' && textOf(view._id) === own ? own : undefined;
    return own === undefined ? own : hasClass ? paired(own, shown) : shown;
  };
}

export interface SentField extends FieldOutput {
  readonly name: string;
  /** Whether it is, or holds, an object of a declared class. */
  readonly hasClass: boolean;
  readonly isTag?: boolean;
}

/** `usual` serves the objects that hide nothing, by a `toJSON` or a field that is not enumerable. */
export function asSent(
  usual: Converter,
  fields: readonly SentField[],
  maxDepth: number,
  finish: Finisher | undefined,
): Converter {
  const visible = objectSerializer(
    undefined,
    fields.map((field) => (field.isTag ? field : { ...field, read: visibleReader(field) })),
    maxDepth,
  );
  const keys = new Map(fields.map(({ name, key }) => [name, key]));
  return (value, depth) => {
    const object = value as object;
    let convert = visible;
    if (hasToJson(object)) {
      const view = object.toJSON('');
      if (!isObject(view)) return view;
      views.set(object, view);
    } else if (!hidesField(object)) convert = usual;
    const data = convert(object, depth) as object;
    return finish ? finish(data, object, keys) : data;
  };
}
