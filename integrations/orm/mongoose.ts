import type { TraversableResolver } from '../../lib/index.js';

interface PathType {
  readonly options?: { readonly ref?: unknown; readonly refPath?: unknown };
  /** Of an array: the type of its items. Mongoose 9 has renamed it. */
  readonly caster?: PathType;
  readonly embeddedSchemaType?: PathType;
  /** Of a map: the type of its values. */
  readonly $__schemaType?: PathType;
}

interface Schema {
  readonly aliases: Readonly<Record<string, string>>;
  path(path: string): PathType | undefined;
  virtualpath(path: string): PathType | null;
}

interface Document extends Record<string, unknown> {
  readonly schema: Schema;
  isSelected(path: string): boolean;
  isDirectModified(path: string): boolean;
}

interface Subdocument extends Document {
  $parent(): Document;
  $__pathRelativeToParent(): string;
  ownerDocument(): Document;
  /** Its path from that document, with indexes only for arrays within arrays. */
  $__fullPath(below: undefined, skipsIndex: true): string | null;
}

/** Where a holder's properties are in a schema. */
interface Place {
  /** The document or subdocument whose schema has them. */
  readonly document: Document;
  readonly prefix: string;
}

function isDocument(value: unknown): value is Document {
  return (
    typeof value === 'object' &&
    value !== null &&
    '$__' in value &&
    typeof (value as Partial<Document>).isSelected === 'function'
  );
}

function isSubdocument(document: Document): document is Subdocument {
  return document.$isSubdocument === true;
}

/** Outside an array, a subdocument copies `$isNew` from its parent, however new it is itself. */
function isAddedSinceQuery(document: Subdocument): boolean {
  if (document.$isNew === true) return true;
  if (document.$isDocumentArrayElement === true) return false;
  return document.$parent().isDirectModified(document.$__pathRelativeToParent());
}

/** A projection names the keys of a map, but not the indexes of an array. */
function withoutIndexes(schema: Schema, path: string): string {
  return path.split('.').reduce((above, key) => {
    const isIndex = /^\d+$/.test(key) && !schema.path(above)?.$__schemaType;
    return isIndex ? above : `${above}.${key}`;
  });
}

/** Only the document at the top knows the projection. */
function isSelected(document: Document, path: string): boolean {
  if (!isSubdocument(document)) return document.isSelected(path);
  const above = document.$__fullPath(undefined, true);
  if (!above || isAddedSinceQuery(document)) return true;
  const root = document.ownerDocument();
  return root.isSelected(`${withoutIndexes(root.schema, above)}.${path}`);
}

function refers(type: PathType | null | undefined): boolean {
  if (!type) return false;
  return (
    (type.options?.ref ?? type.options?.refPath) !== undefined ||
    refers(type.embeddedSchemaType ?? type.caster ?? type.$__schemaType)
  );
}

/** `populate` puts documents in place of ids, or plain objects if it is lean. */
function holdsId(value: unknown): boolean {
  if (Array.isArray(value) || value instanceof Map) return [...value.values()].some(holdsId);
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
  // A nested object does not know its own path, but its parent is always asked before it.
  const nested = new WeakMap<object, Place>();
  return {
    isLoaded(holder, name, isEntered) {
      if (!isDocument(holder)) return true;
      const { document, prefix } = nested.get(holder) ?? { document: holder, prefix: '' };
      const { schema } = document;
      const named = prefix + name;
      const path = Object.hasOwn(schema.aliases, named) ? (schema.aliases[named] as string) : named;
      const virtual = schema.virtualpath(path);
      if (virtual) return !refers(virtual) || holder[name] !== undefined;
      const value = holder[name];
      if (value === undefined) return isSelected(document, path);
      if (isDocument(value) && value.$__isNested)
        nested.set(value, { document, prefix: `${path}.` });
      return !(isEntered && refers(schema.path(path)) && holdsId(value));
    },
  };
}
