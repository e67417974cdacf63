import type { Class } from '../../../lib/index.js';
import { metadataOf, type SchemaObject } from './document.js';

/** The options of a Swagger decorator. */
export interface Declared {
  readonly type?: unknown;
  readonly name?: string;
  readonly in?: string;
  readonly required?: unknown;
}

const STRUCTURE = ['type', 'items', '$ref', 'allOf'];

export function schemaNameOf(type: Class): string {
  const schemas = Reflect.getOwnMetadata('swagger/apiSchema', type) as Declared[] | undefined;
  return schemas?.at(-1)?.name ?? type.name;
}

/** The class in a decorator's `type`, which may be lazy or in a list. */
export function classIn(type: unknown): Class | undefined {
  if (Array.isArray(type)) return classIn(type[0]);
  if (typeof type !== 'function') return undefined;
  return type.name === 'type' ? classIn((type as () => unknown)()) : (type as Class);
}

/** The classes that the `ApiProperty` decorators of a class name. */
export function classesWithin(type: Class): Class[] {
  const prototype = type.prototype as object;
  const keys = metadataOf<string[]>('apiModelPropertiesArray', prototype) ?? [];
  const declared = keys.map((key) =>
    metadataOf<Declared>('apiModelProperties', prototype, key.slice(1)),
  );
  return declared.flatMap((each) => classIn(each?.type) ?? []);
}

function referenceOf(schema: SchemaObject): string | undefined {
  return schema.$ref ?? schema.allOf?.[0]?.$ref;
}

function kindOf(schema: SchemaObject): string | undefined {
  if (referenceOf(schema) !== undefined) return 'reference';
  const [type] = [schema.type].flat();
  return type === 'integer' ? 'number' : type;
}

/** A variant of a class, for other groups, is named after it. */
function isSameShape(ours: SchemaObject, explicit: SchemaObject): boolean {
  if (kindOf(ours) !== kindOf(explicit)) return false;
  const reference = referenceOf(explicit);
  if (reference !== undefined) return referenceOf(ours)?.startsWith(reference) === true;
  return explicit.items === undefined || isSameShape(ours.items ?? {}, explicit.items);
}

/** Lays explicit keywords over ours. A type that Swagger has only guessed gives way to ours. */
export function overlaid(
  ours: SchemaObject,
  explicit: SchemaObject,
  isGuess = false,
): SchemaObject {
  const isKnown = kindOf(ours) !== undefined || 'oneOf' in ours || 'anyOf' in ours;
  const isSame = isKnown && isSameShape(ours, explicit);
  if (!isSame && !(isGuess && isKnown) && kindOf(explicit) !== undefined) return explicit;
  const stated = Object.entries(explicit).filter(([keyword]) => !STRUCTURE.includes(keyword));
  const { $ref, ...beside } = ours;
  // OpenAPI 3.0 ignores what stands beside a reference.
  const base = $ref !== undefined && stated.length > 0 ? { ...beside, allOf: [{ $ref }] } : ours;
  return {
    ...base,
    ...Object.fromEntries(stated),
    ...(isSame && explicit.type === 'integer' && { type: 'integer' }),
    ...(isSame && ours.items && explicit.items && { items: overlaid(ours.items, explicit.items) }),
  };
}

/**
 * Our schema of a class under the one that Swagger makes from its decorators. In a variant, such
 * as a partial one, a property is not required just because `ApiProperty` is on it.
 */
export function withExplicit(
  type: Class,
  ours: SchemaObject,
  explicit: SchemaObject,
  isVariant: boolean,
): SchemaObject {
  const prototype = type.prototype as object;
  const properties = new Map(Object.entries(ours.properties ?? {}));
  const required = new Set(ours.required);
  for (const [name, schema] of Object.entries(explicit.properties ?? {})) {
    const declared = metadataOf<Declared>('apiModelProperties', prototype, name);
    const isGuess = declared?.type === Reflect.getMetadata('design:type', prototype, name);
    properties.set(name, overlaid(properties.get(name) ?? {}, schema, isGuess));
    if (explicit.required?.includes(name) !== true) required.delete(name);
    else if (!isVariant) required.add(name);
  }
  for (const name of properties.keys()) {
    const isHidden = metadataOf('apiModelPropertyHidden', prototype, name) !== undefined;
    if (isHidden && explicit.properties?.[name] === undefined) properties.delete(name);
  }
  const merged = { ...ours, ...explicit, properties: Object.fromEntries(properties) };
  merged.required = [...required].filter((name) => properties.has(name));
  if (merged.required.length === 0) delete merged.required;
  return merged;
}
