import {
  formsOf,
  hasType,
  isOnlyNull,
  itemsOf,
  textFormOf,
  type SchemaObject,
} from './document.js';

/** A parameter, or a key of the body. */
export interface Field {
  readonly name: string;
  readonly schema: SchemaObject;
  readonly required: boolean;
}

export function fieldsOf({ properties = {}, required = [] }: SchemaObject): Field[] {
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    schema,
    required: required.includes(name),
  }));
}

/** Where several arguments read one key, it must pass the rules of each. */
export function joined(
  fields: readonly Field[],
  spelling = (name: string): string => name,
): Field[] {
  const byName = new Map<string, Field>();
  for (const field of fields) {
    const known = byName.get(spelling(field.name));
    byName.set(
      spelling(field.name),
      known
        ? {
            name: known.name,
            required: known.required || field.required,
            schema: allOf([known.schema, field.schema]),
          }
        : field,
    );
  }
  return [...byName.values()];
}

export function allOf(schemas: readonly SchemaObject[]): SchemaObject {
  const stating = schemas.filter((each) => Object.keys(each).length > 0);
  const distinct = [...new Map(stating.map((each) => [JSON.stringify(each), each])).values()];
  return distinct.length > 1 ? { allOf: distinct } : (distinct[0] ?? {});
}

export function objectOf(fields: readonly Field[]): SchemaObject {
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const properties = Object.fromEntries(fields.map(({ name, schema }) => [name, schema]));
  return { type: 'object', properties, ...(required.length > 0 && { required }) };
}

/** Text has no null, so a field that must be null can only be left out. */
export function isSendable({ schema }: Field): boolean {
  return !schema.readOnly && (!isOnlyNull(schema) || textFormOf(schema).isJson === true);
}

/** Whether it is or holds an object or a list, for which text needs brackets. */
export function isNested(schema: SchemaObject): boolean {
  const isObject = (each: SchemaObject): boolean =>
    !textFormOf(each).isJson && (hasType(each, 'object') || formsOf(each).some(({ $ref }) => $ref));
  return (
    isObject(schema) ||
    itemsOf(schema).some(
      (item) =>
        isObject(item) ||
        (hasType(item, 'array') && !textFormOf(item).separator && !textFormOf(item).isJson),
    )
  );
}
