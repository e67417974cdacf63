// Lets a stripped object stay an instance, so that an interceptor hides of it what it would have.
import { memo } from '../report/memo.js';
import { classOf, isObject, isPlainObject, prototypeChain, type Class } from '../report/values.js';
import { lineOf } from '../resolve/other-libraries.js';
import { STRIPPED } from '../serialize/arrival.js';
import { originalOf, type Finisher } from '../serialize/as-sent.js';
import { transformerStorage, type TransformerStorage } from '../validator/class-transformer.js';

interface Rule {
  readonly transformFn?: (given: { obj: object; value: unknown }) => unknown;
  readonly typeFunction?: (given?: { object: Record<string, unknown> }) => unknown;
}

type Kind = 'Exclude' | 'Expose' | 'Type';

/** The methods of class-transformer's storage. */
type Storage = TransformerStorage &
  Record<`find${Kind}Metadata`, (type: Class, name?: string) => Rule | undefined> &
  Record<`add${Kind | 'Transform'}Metadata`, (rule: object) => void> & {
    findTransformMetadatas(type: Class, name: string, direction: number): Rule[];
  };

const CLASS_TO_PLAIN = 1;
const sources = /* @__PURE__ */ new WeakMap<object, object>();
const prototypes = /* @__PURE__ */ new WeakMap<object, WeakMap<Class, object | null>>();

export const keepClass: Finisher = (data, source, keys) => {
  if (isPlainObject(source)) return data;
  const type = classOf(source);
  const byClass = memo(prototypes, keys, () => new WeakMap());
  const prototype = memo(byClass, type, () => prototypeFor(type, keys));
  if (prototype === null) return data;
  if (Object.hasOwn(prototype, 'constructor')) sources.set(data, source);
  return Object.setPrototypeOf(data, prototype) as object;
};

function prototypeFor(type: Class, keys: ReadonlyMap<string, string>): object | null {
  const own = type.prototype as object;
  const constructor = transformedAs(type, keys);
  // Its `toJSON` has been applied, and whoever took it for an instance would call that again.
  const isDone = 'toJSON' in own;
  if (isDone && constructor === undefined) return null;
  const prototype = Object.create(isDone ? Object.prototype : own) as object;
  const hide = (name: PropertyKey, value?: unknown): unknown =>
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  // A getter would find only some of the fields that it needs.
  for (const level of isDone ? [] : prototypeChain(own))
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(level)))
      if (!('value' in member)) hide(name);
  if (constructor !== undefined) hide('constructor', constructor);
  hide(STRIPPED);
  return prototype;
}

/**
 * class-transformer finds its rules by an object's `constructor` and keys. This class has those of
 * the properties that are sent, under their wire names; `undefined` if there are none at all.
 */
function transformedAs(type: Class, keys: ReadonlyMap<string, string>): Class | undefined {
  const storage = transformerStorage() as Storage | undefined;
  const tables = [
    storage?._excludeMetadatas,
    storage?._exposeMetadatas,
    storage?._transformMetadatas,
  ];
  if (!storage || !lineOf(type).some((each) => tables.some((table) => table?.has(each))))
    return undefined;
  const target = Object.defineProperty(class {}, 'name', { value: type.name });
  const whole = (table: Storage['_excludeMetadatas']): object | undefined =>
    table?.get(type)?.get(undefined);
  const copy = (kind: Kind | 'Transform', rule?: object, propertyName?: string, more = {}): void =>
    rule && storage[`add${kind}Metadata`]({ ...rule, target, propertyName, ...more });
  copy('Exclude', whole(storage._excludeMetadatas));
  copy('Expose', whole(storage._exposeMetadatas));
  for (const [name, key] of keys) {
    copy('Exclude', storage.findExcludeMetadata(type, name), key);
    copy('Expose', storage.findExposeMetadata(type, name), key);
    for (const rule of storage.findTransformMetadatas(type, name, CLASS_TO_PLAIN).toReversed())
      copy('Transform', rule, key, { transformFn: seeingSource(rule, name) });
    const typed = storage.findTypeMetadata(type, name);
    // What has kept its class must go by that.
    const typeFunction: Rule['typeFunction'] = (given) =>
      [given?.object[key]].flat().some((each) => isObject(each) && STRIPPED in each)
        ? undefined
        : typed?.typeFunction?.(given);
    copy('Type', typed, key, { typeFunction, options: {} });
  }
  return target;
}

/** A mask may depend on a field that is not sent, and expects the value as the object has it. */
function seeingSource({ transformFn }: Rule, name: string): Rule['transformFn'] {
  return (given) => {
    const source = sources.get(given.obj) ?? given.obj;
    const obj = originalOf(source);
    // A copy is matched with its instance only by position, which is too little to take a value by.
    const own: unknown = obj === source ? Reflect.get(obj, name) : undefined;
    const value = isObject(given.value) || own === undefined ? given.value : own;
    return transformFn?.({ ...given, obj, value, ...{ key: name } });
  };
}
