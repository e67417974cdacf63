import { memo } from '../report/memo.js';
import {
  bindField,
  isOrdinary,
  type Entries,
  type FieldConversion,
  type Filler,
  type ObjectConversion,
} from './object-converter.js';

/**
 * A field that was left out must be no key, but a constructor makes a key for each. Deleting one is
 * slow, and so is each later use of that object. So where nothing could tell the difference, the
 * constructor runs only if a default is needed, and an object of the class that starts blank gets the values.
 */
export interface Blank {
  readonly make: new () => Entries;
  /** In the order of the keys. */
  readonly slots: readonly {
    readonly name: string;
    readonly field: FieldConversion | undefined;
    readonly takesDefault: boolean;
  }[];
  /** V8 copies each number into a field that has only held numbers. This object shows it others. */
  readonly layout: object;
}

const makers = /* @__PURE__ */ new WeakMap<object, Blank['make']>();

/** `isPlain` says whether an object with the same prototype and values is as good as an instance. */
export function blankFor(conversion: ObjectConversion, isPlain: () => boolean): Blank | undefined {
  const { type, fields, partial, preset, reader } = conversion;
  if (preset.length === 0 || reader || !fields.every(isOrdinary) || !isPlain()) return undefined;
  const prototype = type.prototype as object;
  const byName = new Map(fields.map((field) => [field.name, field]));
  const defaults = new Set(partial ? [] : preset);
  const names = [...new Set([...defaults, ...byName.keys()])];
  const make = memo(makers, prototype, () => Object.assign(function () {}, { prototype }) as never);
  return {
    make,
    slots: names.map((name) => ({
      name,
      field: byName.get(name),
      takesDefault: defaults.has(name),
    })),
    layout: Object.assign(new make(), Object.fromEntries(names.map((name) => [name, null]))),
  };
}

export function blankFiller({ type }: ObjectConversion, { make, slots }: Blank): Filler {
  return (input, depth, holder) => {
    const instance = new make();
    let defaults: Entries | undefined;
    for (const { name, field, takesDefault } of slots) {
      if (field && bindField(field, input, instance, depth, holder)) continue;
      const value = takesDefault ? (defaults ??= new type())[name] : undefined;
      if (value !== undefined) instance[name] = value;
    }
    return instance;
  };
}
