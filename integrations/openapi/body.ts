import { isForm } from '../http/request-parts.js';
import type { Components } from './components.js';
import {
  formsOf,
  itemsOf,
  textFormOf,
  visit,
  type Content,
  type SchemaObject,
} from './document.js';
import { allOf, fieldsOf, isSendable, joined, objectOf, type Field } from './fields.js';
import { formWriting } from './parameters.js';

export const MULTIPART = 'multipart/form-data';

/** What a route reads of a body: the whole, and single keys. */
export interface BodyParts {
  readonly wholes: readonly SchemaObject[];
  readonly fields: readonly Field[];
}

export function holdsFile(parts: BodyParts, components: Components): boolean {
  let found = false;
  const nested = [...components.reachedFrom(parts)].map(({ schema }) => schema);
  visit([parts, nested], (each) => (found ||= each.format === 'binary'));
  return found;
}

/** A class keeps its name unless keys must be added to it. */
function schemaOf({ wholes, fields }: BodyParts, components: Components): SchemaObject {
  if (fields.length === 0 && wholes.length < 2) return wholes[0] ?? {};
  const objects = wholes
    .map((each) => components.resolve(each))
    .filter(({ properties }) => properties);
  const others = wholes.filter((each) => !components.resolve(each).properties);
  const isClosed =
    objects.length > 0 && objects.every((each) => each.additionalProperties === false);
  const object = objectOf(joined([...objects.flatMap(fieldsOf), ...fields]));
  return allOf([...others, { ...object, ...(isClosed && { additionalProperties: false }) }]);
}

function encodingOf({ schema }: Field, mediaType: string): object | undefined {
  const types = [...formsOf(schema), ...itemsOf(schema)].flatMap(
    (each) => textFormOf(each).types ?? [],
  );
  if (types.length > 0) return { contentType: types.join(', ') };
  if (textFormOf(schema).isJson) return { contentType: 'application/json' };
  // A part of a multipart form can simply be repeated.
  if (mediaType === MULTIPART && textFormOf(schema).isRepeatable) return undefined;
  const { style, explode } = formWriting(schema);
  return style === undefined ? undefined : { style, explode };
}

/** `undefined` if the rules say nothing of the body. */
export function mediaOf(
  mediaType: string,
  parts: BodyParts,
  components: Components,
): Content[string] | undefined {
  const schema = schemaOf(parts, components);
  if (Object.keys(schema).length === 0) return undefined;
  if (!isForm(mediaType)) return { schema };
  const objects = formsOf(schema)
    .map((each) => components.resolve(each))
    .filter(({ properties }) => properties);
  const encodings = objects.flatMap(fieldsOf).flatMap((field) => {
    const encoding = encodingOf(field, mediaType);
    return encoding === undefined ? [] : [[field.name, encoding] as const];
  });
  for (const object of objects) {
    const sendable = fieldsOf(object).filter(isSendable);
    object.properties = Object.fromEntries(
      sendable.map((field) => [
        field.name,
        textFormOf(field.schema).isJson ? field.schema : formWriting(field.schema).schema,
      ]),
    );
  }
  return { schema, ...(encodings.length > 0 && { encoding: Object.fromEntries(encodings) }) };
}
