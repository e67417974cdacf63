// Lays what Swagger's decorators state over what the rules say.
import type { Class, Validator } from '../../../lib/index.js';
import type { DefinitionDetails } from '../../../lib/spi.js';
import { descriptionOf } from '../../http/shapes.js';
import type { Components } from '../../openapi/components.js';
import { COMPONENTS, isOnlyNull, TEXT_FORM, type SchemaObject } from '../../openapi/document.js';
import type { Role } from '../../openapi/names.js';
import {
  declaredProperties,
  DOCUMENTATION,
  metadataOf,
  schemaNameOf,
  statedOptions,
} from './metadata.js';

const STRUCTURE = ['type', 'items', '$ref', 'allOf'];

function isNull(schema: SchemaObject): boolean {
  return schema.type === 'null' || isOnlyNull(schema);
}

function referenceOf(schema: SchemaObject): SchemaObject | undefined {
  const [only, other] = schema.anyOf?.filter((each) => !isNull(each)) ?? [];
  if (only !== undefined && other === undefined) return referenceOf(only);
  return [schema, schema.allOf?.[0]].find((each) => each?.$ref !== undefined);
}

function kindOf(schema: SchemaObject): string | undefined {
  if (referenceOf(schema) !== undefined) return 'reference';
  const [type] = [schema.type].flat();
  return type === 'integer' ? 'number' : type;
}

function isSameShape(ours: SchemaObject, explicit: SchemaObject, components: Components): boolean {
  if (kindOf(ours) !== kindOf(explicit)) return false;
  const [own, stated] = [referenceOf(ours), referenceOf(explicit)];
  if (own && stated) return COMPONENTS + components.definitionOf(own)?.base === stated.$ref;
  return explicit.items === undefined || isSameShape(ours.items ?? {}, explicit.items, components);
}

function isTyped(schema: SchemaObject): boolean {
  return (
    kindOf(schema) !== undefined || 'oneOf' in schema || 'anyOf' in schema || isOnlyNull(schema)
  );
}

function picked(schema: SchemaObject, keeps: (keyword: string) => boolean): SchemaObject {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => keeps(keyword)));
}

/** Lays explicit keywords over ours. A type that Swagger has only guessed gives way to ours. */
export function overlaid(
  ours: SchemaObject,
  explicit: SchemaObject,
  isGuess: boolean,
  components: Components,
): SchemaObject {
  const isSame = isTyped(ours) && isSameShape(ours, explicit, components);
  const isReplaced =
    !isSame &&
    !(isGuess && isTyped(ours)) &&
    (kindOf(explicit) !== undefined || (!isGuess && isTyped(explicit)));
  if (isReplaced) return { ...explicit, ...picked(ours, (keyword) => keyword === TEXT_FORM) };
  const stated = picked(
    explicit,
    (keyword) => !STRUCTURE.includes(keyword) && !(keyword === 'anyOf' && isTyped(ours)),
  );
  const { $ref, ...beside } = ours;
  // OpenAPI 3.0 ignores what stands beside a reference.
  const base =
    $ref !== undefined && Object.keys(stated).length > 0 ? { ...beside, allOf: [{ $ref }] } : ours;
  if (base.type === undefined) delete stated.nullable;
  return {
    ...base,
    ...stated,
    ...(isSame &&
      explicit.type === 'integer' && {
        type: Array.isArray(ours.type) ? ['integer', 'null'] : 'integer',
      }),
    ...(isSame &&
      !isGuess &&
      ours.items &&
      explicit.items && { items: overlaid(ours.items, explicit.items, false, components) }),
  };
}

/** What Swagger has for one property. */
interface Stated {
  readonly name: string;
  /** Its key in Swagger's own schema. */
  readonly key: string;
  readonly schema: SchemaObject;
  readonly isRequired: boolean;
  /** The options that the user has written; `undefined` if all are the plugin's. */
  readonly options: readonly string[] | undefined;
}

/** Knows the schemas that Swagger's decorators alone make of classes. */
export class ExplicitSchemas {
  readonly #known = new Map<Class, SchemaObject>();

  constructor(
    private readonly ask: (type: Class) => Record<string, SchemaObject>,
    private readonly validator: Validator,
  ) {}

  /** The schemas that came with those of the classes, such as named enums. */
  readonly companions: Record<string, SchemaObject> = {};

  of(type: Class): SchemaObject {
    if (!this.#known.has(type)) {
      const isBare =
        declaredProperties(type).size === 0 &&
        !Reflect.getMetadataKeys(type).some((key) => String(key).startsWith('swagger/'));
      const schemas = isBare ? {} : this.ask(type);
      Object.assign(this.companions, { ...schemas, ...this.companions });
      this.#known.set(type, schemas[schemaNameOf(type)] ?? {});
    }
    return structuredClone(this.#known.get(type) as SchemaObject);
  }

  #ownProperties(type: Class): Stated[] {
    const { properties = {}, required = [] } = this.of(type);
    return [...declaredProperties(type)].flatMap(([name, { name: key = name }]) => {
      const schema = Object.hasOwn(properties, key) ? properties[key] : undefined;
      return schema
        ? {
            name,
            key,
            schema,
            isRequired: required.includes(key),
            options: statedOptions(type, name),
          }
        : [];
    });
  }

  /** The classes that a class is derived from, at any remove, the farthest first. */
  #basesOf(type: Class): Class[] {
    return (descriptionOf(type, this.validator).derivedFrom ?? []).flatMap((base) => [
      ...this.#basesOf(base),
      base,
    ]);
  }

  /** Our schema of a class under Swagger's, and under that of the classes which it is derived from. */
  decorate(
    ours: SchemaObject,
    type: Class,
    { variant, keys }: DefinitionDetails,
    role: Role,
    components: Components,
  ): SchemaObject {
    const properties = new Map(Object.entries(ours.properties ?? {}));
    const required = new Set(ours.required);
    for (const owner of [...this.#basesOf(type), type]) {
      const stated = this.#ownProperties(owner);
      for (const { name, key: theirs, schema, isRequired, options } of stated) {
        const hasRules = Object.hasOwn(keys, name);
        // Without a rule it is not read, and is sent only as part of a whole object.
        if (
          !hasRules &&
          (owner !== type || role === 'strip' || (options === undefined && role !== 'keep'))
        )
          continue;
        const key = hasRules ? (keys[name] as string) : theirs;
        const own = properties.get(key) ?? {};
        const isGuess = !options?.some((option) =>
          ['type', 'enum', 'enumName', 'isArray', 'items', 'oneOf', 'anyOf', 'allOf'].includes(
            option,
          ),
        );
        const isKept = (keyword: string): boolean =>
          DOCUMENTATION.includes(keyword) ||
          (options?.includes(keyword) ?? false) ||
          STRUCTURE.includes(keyword) ||
          (!isTyped(own) && keyword === 'format') ||
          (!isGuess && ['anyOf', 'format', 'enum'].includes(keyword));
        properties.set(
          key,
          hasRules ? overlaid(own, picked(schema, isKept), isGuess, components) : schema,
        );

        const isSilent =
          hasRules &&
          (options === undefined ||
            (options.length > 0 && options.every((option) => DOCUMENTATION.includes(option))));
        if (isSilent) continue;
        if (!isRequired && (!hasRules || options?.includes('required'))) required.delete(key);
        // In a variant, such as a partial one, a property is not required just because `ApiProperty` is on it.
        else if (isRequired && variant === '' && owner === type) required.add(key);
      }
      for (const [name, key] of Object.entries(keys)) {
        const isHidden =
          metadataOf('apiModelPropertyHidden', owner.prototype as object, name) !== undefined;
        if (isHidden && !stated.some((each) => each.name === name)) properties.delete(key);
      }
    }
    const merged = { ...ours, ...this.of(type), properties: Object.fromEntries(properties) };
    merged.required = [...required].filter((key) => properties.has(key));
    if (merged.required.length === 0) delete merged.required;
    return merged;
  }
}
