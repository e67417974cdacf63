import type { TraversableResolver } from '../../lib/index.js';

interface PathType {
  readonly options?: { readonly ref?: unknown; readonly refPath?: unknown };
  /** Of an array: the type of its items. Mongoose 9 has renamed it. */
  readonly caster?: PathType;
  readonly embeddedSchemaType?: PathType;
}

interface Document {
  readonly schema: {
    path(path: string): PathType | undefined;
    virtualpath(path: string): PathType | null;
  };
  isSelected(path: string): boolean;
}

type Entries = Record<string, unknown>;

function isDocument(value: unknown): value is Document & Entries {
  return (
    typeof value === 'object' &&
    value !== null &&
    '$__' in value &&
    typeof (value as Entries).isSelected === 'function'
  );
}

function isEmbedded(value: unknown): value is object {
  return (
    isDocument(value) &&
    Boolean(value.$__isNested ?? value.$isSingleNested ?? value.$isDocumentArrayElement)
  );
}

function refers(type: PathType | null | undefined): boolean {
  if (!type) return false;
  return (
    (type.options?.ref ?? type.options?.refPath) !== undefined ||
    refers(type.embeddedSchemaType ?? type.caster)
  );
}

/** `populate` puts documents in place of ids, or plain objects if it is lean. */
function isId(value: unknown): boolean {
  return (
    value !== null &&
    (typeof value !== 'object' || '_bsontype' in value || ArrayBuffer.isView(value))
  );
}

/**
 * Keeps validation and `serialize` off what Mongoose has not loaded: the paths that a query has not
 * selected, and references that are not populated.
 */
export function mongooseResolver(): TraversableResolver {
  // Only the document at the top knows the projection, and it is always asked before what is in it.
  const places = new WeakMap<object, readonly [root: Document, prefix: string]>();
  return {
    isLoaded(holder, name, isEntered) {
      if (!isDocument(holder)) return true;
      const [root, prefix] = places.get(holder) ?? [holder, ''];
      const path = prefix + name;
      const virtual = root.schema.virtualpath(path);
      if (virtual) return !refers(virtual) || holder[name] !== undefined;
      const value = holder[name];
      if (value === undefined) return root.isSelected(path);
      const items: readonly unknown[] = Array.isArray(value) ? value : [value];
      for (const item of items) if (isEmbedded(item)) places.set(item, [root, `${path}.`]);
      const type =
        places.has(holder) && !holder.$__isNested
          ? holder.schema.path(name)
          : root.schema.path(path);
      return !(isEntered && refers(type) && items.some(isId));
    },
  };
}
